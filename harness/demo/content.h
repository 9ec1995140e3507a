/* What the server sends to every client: made once, under the constants in force. */
#ifndef HARNESS_DEMO_CONTENT_H
#define HARNESS_DEMO_CONTENT_H

#include "core/assembler.h"
#include "harness/demo/layout.h"

enum { DEMO_SHEET_TILES = 10, DEMO_SHEET_SIZE = DEMO_SHEET_TILES * DEMO_TILE_SIZE };
enum { DEMO_BINDING_COUNT = 8 };

/* An entry of the vector table. */
typedef struct {
    uint32_t index;
    uint32_t target;
} demo_binding;

typedef struct {
    sw_constants constants;
    sw_program program;
    demo_binding bindings[DEMO_BINDING_COUNT]; /* the program's, with the frame handler last */
    sw_buffer tiles;                           /* a square PNG file */
    uint8_t tiles_hash[SW_HASH_SIZE];
    uint8_t map[DEMO_ROWS * DEMO_COLUMNS];
} demo_content;

/* A failure leaves nothing to free. */
bool demo_content_init(demo_content *content, const sw_constants *constants, sw_error *error);
void demo_content_free(demo_content *content);

#endif
