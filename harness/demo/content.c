#include "harness/demo/content.h"

#include "core/media/png.h"
#include "harness/demo/art.h"
#include "harness/demo/island.h"
#include "support/alloc.h"
#include "support/embedded.h"

#include <nettle/md5.h>
#include <stdlib.h>
#include <string.h>

static const embedded_file sources[] = {
#include "demo_files.inc"
};
_Static_assert(sizeof sources / sizeof *sources == 1, "the program is one file");

#define SYMBOL(name, value) {#name, DEMO_##name},
static const sw_symbol layout[] = {DEMO_LAYOUT(SYMBOL)};
#undef SYMBOL

/* The program calls these through vectors of its own, since the start-up table is an open point. */
static const struct {
    const char *symbol;
    sw_name native;
} imports[] = {
    {"SEND_EVENT", SW_CALL_SEND_EVENT},     {"CLEAR_AREA", SW_CALL_CLEAR_AREA},
    {"RENDER_IMAGE", SW_CALL_RENDER_IMAGE}, {"SET_MULTICALL", SW_CALL_SET_MULTICALL},
    {"DO_MULTICALL", SW_CALL_DO_MULTICALL},
};

static const struct {
    const char *label;
    sw_name event;
} handlers[] = {
    {"on_key", SW_VEC_KEYPRESS}, {"on_click", SW_VEC_SCREENCLICK}, {"on_frame", SW_VEC_VBLANK}};

enum {
    LAYOUT_COUNT = sizeof layout / sizeof *layout,
    IMPORT_COUNT = sizeof imports / sizeof *imports,
    HANDLER_COUNT = sizeof handlers / sizeof *handlers
};
_Static_assert(IMPORT_COUNT + HANDLER_COUNT == DEMO_BINDING_COUNT, "each has a binding");
_Static_assert(DEMO_TILE_COUNT <= DEMO_SHEET_TILES * DEMO_SHEET_TILES, "the sheet holds them all");

static uint32_t free_vector_below(const sw_constants *constants, uint32_t index)
{
    do {
        index--;
    } while (sw_constants_find(constants, SW_GROUP_EVENT, index) != SW_NO_NAME);
    return index;
}

static bool make_program(demo_content *content, sw_error *error)
{
    const sw_constants *constants = &content->constants;
    sw_symbol symbols[LAYOUT_COUNT + IMPORT_COUNT];
    memcpy(symbols, layout, sizeof layout);
    uint32_t vector = SW_VECTOR_COUNT;
    for (size_t i = 0; i < IMPORT_COUNT; i++) {
        vector = free_vector_below(constants, vector);
        symbols[LAYOUT_COUNT + i] = (sw_symbol){imports[i].symbol, vector};
        content->bindings[i] =
            (demo_binding){vector, SW_NATIVE_BIT | constants->value[imports[i].native]};
    }
    sw_assembly_options options = {sources[0].path, constants, symbols, LAYOUT_COUNT + IMPORT_COUNT,
                                   0};
    if (!sw_assemble(sources[0].text, &options, &content->program, error)) {
        return false;
    }
    for (size_t i = 0; i < HANDLER_COUNT; i++) {
        demo_binding *binding = &content->bindings[IMPORT_COUNT + i];
        binding->index = constants->value[handlers[i].event];
        if (!sw_program_label(&content->program, handlers[i].label, &binding->target)) {
            return sw_fail(error, "%s has no label %s", sources[0].path, handlers[i].label);
        }
    }
    return true;
}

static bool make_tiles(demo_content *content, sw_error *error)
{
    uint32_t *pixels = alloc_array(DEMO_SHEET_SIZE * DEMO_SHEET_SIZE, sizeof *pixels);
    for (int y = 0; y < DEMO_SHEET_SIZE; y++) {
        for (int x = 0; x < DEMO_SHEET_SIZE; x++) {
            int tile = y / DEMO_TILE_SIZE * DEMO_SHEET_TILES + x / DEMO_TILE_SIZE;
            pixels[y * DEMO_SHEET_SIZE + x] =
                demo_art_pixel(tile, x % DEMO_TILE_SIZE, y % DEMO_TILE_SIZE);
        }
    }
    bool encoded = sw_png_encode(pixels, DEMO_SHEET_SIZE, DEMO_SHEET_SIZE, &content->tiles, error);
    free(pixels);
    if (encoded) {
        struct md5_ctx md5;
        md5_init(&md5);
        md5_update(&md5, content->tiles.size, content->tiles.data);
        md5_digest(&md5, sizeof content->tiles_hash, content->tiles_hash);
    }
    return encoded;
}

bool demo_content_init(demo_content *content, const sw_constants *constants, sw_error *error)
{
    *content = (demo_content){.constants = *constants};
    for (size_t i = 0; i < sizeof content->map; i++) {
        content->map[i] =
            demo_island_tile((demo_cell){(uint8_t)(i % DEMO_COLUMNS), (uint8_t)(i / DEMO_COLUMNS)});
    }
    if (!make_program(content, error) || !make_tiles(content, error)) {
        demo_content_free(content);
        return false;
    }
    return true;
}

void demo_content_free(demo_content *content)
{
    sw_program_free(&content->program);
    sw_buffer_free(&content->tiles);
}
