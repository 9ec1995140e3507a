/* Where things are in a client's memory and in the tile set. game.asm is assembled with each of
 * these names, without its DEMO_ prefix, so the two ends cannot disagree. */
#ifndef HARNESS_DEMO_LAYOUT_H
#define HARNESS_DEMO_LAYOUT_H

#include "core/wire.h"

/* clang-format off */
#define DEMO_LAYOUT(X)                                                                             \
    X(COLUMNS, 20)                                                                                 \
    X(ROWS, 14)                                                                                    \
    X(SEAT_COUNT, 8)                                                                               \
    X(TILE_SIZE, 16)                                                                               \
    X(GLYPH_WIDTH, 6)                                                                              \
    X(GLYPH_HEIGHT, 9)                                                                             \
    X(BAR_HEIGHT, 16)                                                                              \
    X(BAR_COLOUR, 0x22203A)                                                                        \
    X(STEP_FRAMES, 4)       /* that a step takes */                                                \
    X(IO_BANK, SW_IO_BANK << SW_BANK_SHIFT)                                                        \
    X(IMAGE, 0)                                                                                    \
    X(STACK_WORDS, 8)                                                                              \
    /* Zero page words. Scenarios await those up to WORD_Y, so their numbers never change. */      \
    X(WORD_READY, 0)                                                                               \
    X(WORD_KEYS, 1)                                                                                \
    X(WORD_LAST_KEY, 2)                                                                            \
    X(WORD_CLICKS, 3)                                                                              \
    X(WORD_LOGGED_IN, 4)                                                                           \
    X(WORD_MOVES, 5)                                                                               \
    X(WORD_PLAYERS, 6)                                                                             \
    X(WORD_REDRAW, 7)                                                                              \
    X(WORD_X, 8)                                                                                   \
    X(WORD_Y, 9)                                                                                   \
    X(WORD_SEAT, 10)                                                                               \
    X(WORD_WIDTH, 11)       /* of the screen; 0 for none */                                        \
    X(WORD_HEIGHT, 12)                                                                             \
    X(WORD_POSE, 13)        /* x, y << 8 and a step count << 16: the one word that is sent back */ \
    X(WORD_SPRITES, 16)     /* x and y in pixels, for each seat */                                 \
    /* A seat's record. */                                                                         \
    X(SEAT_X, 0)                                                                                   \
    X(SEAT_Y, 1)                                                                                   \
    X(SEAT_NAME_LENGTH, 2)  /* 0 for an empty seat */                                              \
    X(SEAT_NAME, 3)                                                                                \
    X(SEAT_SIZE, 16)                                                                               \
    X(NAME_SIZE, DEMO_SEAT_SIZE - DEMO_SEAT_NAME)                                                  \
    /* The 8-bit bank. */                                                                          \
    X(BANK, 1)                                                                                     \
    X(LABEL_SIZE, 16)                                                                              \
    X(STATUS_SIZE, 48)                                                                             \
    X(AT_SEATS, DEMO_BANK << SW_BANK_SHIFT)                                                        \
    X(AT_MAP, DEMO_AT_SEATS + DEMO_SEAT_COUNT * DEMO_SEAT_SIZE)                                    \
    X(AT_STATUS, DEMO_AT_MAP + DEMO_COLUMNS * DEMO_ROWS)                                           \
    X(AT_TYPED, DEMO_AT_STATUS + DEMO_STATUS_SIZE)                                                 \
    X(AT_PROMPT, DEMO_AT_TYPED + DEMO_NAME_SIZE)                                                   \
    X(AT_RESOURCE_NAME, DEMO_AT_PROMPT + DEMO_LABEL_SIZE)                                          \
    X(AT_HASH, DEMO_AT_RESOURCE_NAME + DEMO_LABEL_SIZE)                                            \
    X(BANK_SIZE, DEMO_AT_HASH + SW_HASH_SIZE - DEMO_AT_SEATS)                                      \
    /* Where the digits go in DEMO_STATUS_TEXT. */                                                 \
    X(STATUS_PLAYERS, 33)                                                                          \
    X(STATUS_KEYS, 43)                                                                             \
    X(STATUS_KEY_DIGITS, 5)                                                                        \
    /* Tiles. Those from TILE_SOLID on cannot be walked on, and a glyph's is its ASCII code. */    \
    X(TILE_GRASS, 0)                                                                               \
    X(TILE_TUFTS, 1)                                                                               \
    X(TILE_FLOWERS, 2)                                                                             \
    X(TILE_PATH, 3)                                                                                \
    X(TILE_DUNE, 4)                                                                                \
    X(TILE_SAND, 5)                                                                                \
    X(TILE_SOLID, 6)                                                                               \
    X(TILE_TREE, 6)                                                                                \
    X(TILE_ROCK, 7)                                                                                \
    X(TILE_HUT, 8)                                                                                 \
    X(TILE_BOULDER, 9)                                                                             \
    X(TILE_SHORE, 10)                                                                              \
    X(TILE_SEA, 11)                                                                                \
    X(SEA_PHASES, 4)                                                                               \
    X(TILE_PLAYER, 24)      /* one for each seat */                                                \
    X(TILE_GLYPHS, ' ')                                                                            \
    X(TILE_COUNT, 'Z' + 1)
/* clang-format on */

#define DEMO_STATUS_TEXT "SWIMMER ISLAND           PLAYERS 0    KEYS 00000"

#define DEMO_ENUMERATOR(name, value) DEMO_##name = (value),
enum { DEMO_LAYOUT(DEMO_ENUMERATOR) };
#undef DEMO_ENUMERATOR

#endif
