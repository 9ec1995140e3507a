#include "harness/demo/art.h"

#include "harness/demo/font.h"
#include "harness/demo/layout.h"
#include "support/random.h"

#include <string.h>

#define CLEAR 0U
#define OPAQUE 0xFF000000U
enum { GRASS = 0x6CBF4F, SAND = 0xF0DCA0, PATH = 0xC9A66B, SEA = 0x2F8FD8, FOAM = 0xD8F3FF };
enum { INK = 0x22203A, PAPER = 0xFFFFFF, SPECKLE = 0x0C0C0C, SPECKLE_RARITY = 9 };

typedef enum { TUFTS, FLOWERS, TREE, ROCK, HUT, PLAYER } sprite;
enum { SPRITES_PER_BLOCK = 3 };

/* A letter is a colour of the palette, X is the player's own, and a dot lets the ground show. */
static const char *const sprites[] = {
    "................ ................ .....dddddd.....",
    "................ ...w............ ...ddllllggdd...",
    "...g.g.......... ..wyw........... ..dllllllggggd..",
    "...ggg.......... ...w.......p.... .dlllllggggggd..",
    "................ ...g......pyp... .dllllgggglgggd.",
    "................ ...........p.... dgllgggggllgggd.",
    "..........g.g... ...........g.... dgggggggggggggdd",
    "..........ggg... ................ dgggllggggggdgdd",
    "................ ................ dggglggggdggdddd",
    "................ ......p......... .dgggggdggdgddd.",
    "................ .....pyp.....w.. .ddgdgggdgddddd.",
    "....g.g......... ......p.....wyw. ..dddddddddddd..",
    "....ggg......... ......g......w.. ....dddbkddd....",
    "................ .............g.. ...ggggbkgggg...",
    "................ ................ ...gggbbbkggg...",
    "................ ................ .....gggggg.....",

    "................ .......kk..kkk.. .....kkkkkk.....",
    "................ ......krrk.kSk.. ....kXXXXXXk....",
    "................ .....krrrRkkSk.. ...kXXwXXXXXk...",
    "................ ....krrrrRRkSk.. ...kXXXXXXXXk...",
    "......kkkk...... ...krrrrrRRRkk.. ...kkkkkkkkkk...",
    "....kkwwssk..... ..krrrrrrRRRRk.. ...kcwckkcwck...",
    "...kwwsssssk.... .krrrrrrrRRRRRk. ...kfccffccfk...",
    "..kwsssssssSk... kRRRRRRRRRRRRRRk ...kffffffffk...",
    "..ksssssssSSkk.. .kkkkkkkkkkkkkk. ....kffRRffk....",
    ".kssssSssSSSSSk. .kwwwwwwwwwwwsk. ...kkXkkkkXkk...",
    ".ksssSssSSkssSk. .kwcckwwkkkwwsk. ..kfkXXXXXXkfk..",
    ".kSSSSSSSSksSSk. .kwcckwkbbbkwsk. ..kfkXXwwXXkfk..",
    "..kkkkkkkkkkkk.. .kwkkkwkbbbkwsk. ...kkXXXXXXkk...",
    "................ .kwwwwwkbbykwsk. ....kXXkkXXk....",
    "................ .kssssskbbbkssk. ....kffkkffk....",
    "................ .kkkkkkkkkkkkkk. .....kk..kk.....",
};

static const char letters[] = "kwypgldbsSrRcf";
static const uint32_t palette[] = {INK,      0xFFF8E8, 0xFFD23F, 0xF78FB3, 0x3E9444,
                                   0x8FDC6A, 0x235C3A, 0x8A5A33, 0xB8BCC8, 0x7C8296,
                                   0xE0563F, 0xA83232, 0x7FD8F5, 0xFFCFA3};

uint32_t demo_art_player_colour(size_t seat)
{
    static const uint32_t colours[DEMO_SEAT_COUNT] = {0xE8384F, 0x3B6FF0, 0xFFC61A, 0xA34FE0,
                                                      0xFF8426, 0x14C8B4, 0xFF7AC8, 0xEDEDF5};
    return colours[seat];
}

uint32_t demo_art_plain_colour(size_t tile)
{
    static const uint32_t colours[] = {
        [DEMO_TILE_GRASS] = GRASS,      [DEMO_TILE_TUFTS] = GRASS,   [DEMO_TILE_FLOWERS] = GRASS,
        [DEMO_TILE_PATH] = PATH,        [DEMO_TILE_DUNE] = SAND,     [DEMO_TILE_SAND] = SAND,
        [DEMO_TILE_TREE] = 0x235C3A,    [DEMO_TILE_ROCK] = 0x7C8296, [DEMO_TILE_HUT] = 0xA83232,
        [DEMO_TILE_BOULDER] = 0x7C8296, [DEMO_TILE_SHORE] = SEA,     [DEMO_TILE_SEA] = SEA};
    return colours[tile];
}

static uint32_t over(uint32_t ground, sprite which, int x, int y, uint32_t own_colour)
{
    int block = (int)which / SPRITES_PER_BLOCK;
    int column = (int)which % SPRITES_PER_BLOCK;
    char letter = sprites[block * DEMO_TILE_SIZE + y][column * (DEMO_TILE_SIZE + 1) + x];
    if (letter == '.') {
        return ground;
    }
    return OPAQUE | (letter == 'X' ? own_colour : palette[strchr(letters, letter) - letters]);
}

static uint32_t speckled(uint32_t colour, int x, int y)
{
    uint64_t seed = (uint64_t)colour + (uint64_t)(y * DEMO_TILE_SIZE + x);
    return OPAQUE | (random_below(&seed, SPECKLE_RARITY) == 0 ? colour - SPECKLE : colour);
}

/* A wavy line that joins up from tile to tile. */
static int wave(int x)
{
    static const int heights[DEMO_TILE_SIZE] = {1, 1, 2, 2, 3, 3, 3, 2, 2, 1, 1, 0, 0, 0, 0, 1};
    return heights[x % DEMO_TILE_SIZE];
}

static uint32_t shore(int x, int y)
{
    int depth = y - wave(x);
    if (depth < 3) {
        return depth < 1 ? speckled(SAND, x, y) : OPAQUE | (SAND - 2 * SPECKLE);
    }
    return OPAQUE | (depth < 5 ? FOAM : depth < 10 ? 0x5CC0EC : SEA);
}

static uint32_t sea(int x, int y, int phase)
{
    int along = (x + phase * DEMO_TILE_SIZE / DEMO_SEA_PHASES + y / 8 * 7) % DEMO_TILE_SIZE;
    return OPAQUE | (along > 1 && along < 9 && y % 8 == wave(along) ? FOAM : SEA);
}

static uint32_t terrain(int tile, int x, int y)
{
    uint32_t grass = speckled(GRASS, x, y);
    uint32_t sand = speckled(SAND, x, y);
    switch (tile) {
    case DEMO_TILE_GRASS:
        return grass;
    case DEMO_TILE_TUFTS:
        return over(grass, TUFTS, x, y, 0);
    case DEMO_TILE_FLOWERS:
        return over(grass, FLOWERS, x, y, 0);
    case DEMO_TILE_PATH:
        return speckled(PATH, x, y);
    case DEMO_TILE_DUNE:
        return y <= wave(x) ? grass : sand;
    case DEMO_TILE_SAND:
        return sand;
    case DEMO_TILE_TREE:
        return over(grass, TREE, x, y, 0);
    case DEMO_TILE_ROCK:
        return over(grass, ROCK, x, y, 0);
    case DEMO_TILE_HUT:
        return over(grass, HUT, x, y, 0);
    case DEMO_TILE_BOULDER:
        return over(sand, ROCK, x, y, 0);
    case DEMO_TILE_SHORE:
        return shore(x, y);
    default:
        return sea(x, y, tile - DEMO_TILE_SEA);
    }
}

/* White with a dark outline, so that it reads on any ground. */
static uint32_t glyph(char character, int x, int y)
{
    if (demo_font_pixel(character, x - 1, y - 1)) {
        return OPAQUE | PAPER;
    }
    for (int near = 0; near < 9; near++) {
        if (demo_font_pixel(character, x - near % 3, y - near / 3)) {
            return OPAQUE | INK;
        }
    }
    return CLEAR;
}

uint32_t demo_art_pixel(int tile, int x, int y)
{
    if (tile >= DEMO_TILE_GLYPHS) {
        return glyph((char)tile, x, y);
    }
    if (tile >= DEMO_TILE_PLAYER) {
        return over(CLEAR, PLAYER, x, y, demo_art_player_colour((size_t)tile - DEMO_TILE_PLAYER));
    }
    return tile < DEMO_TILE_SEA + DEMO_SEA_PHASES ? terrain(tile, x, y) : CLEAR;
}
