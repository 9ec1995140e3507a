#include "harness/demo/island.h"

#include <string.h>

/* A tile's number is its place in this list. */
static const char legend[] = ".,*=-:TrHo_~";

/* The edge is solid all round, so the client's code needs no bounds check. */
static const char map[DEMO_ROWS][DEMO_COLUMNS + 1] = {
    "TTTTTTTTTTTTTTTTTTTT", //
    "TTT,.*H.TT,.H*.,.TTT", //
    "TT.,..=.,...=..r.,TT", //
    "T.*...=...*.=.,....T", //
    "T,..==========...H.T", //
    "T.r.=..,.**..=====*T", //
    "T...=.*.,TT.,=..,..T", //
    "TT,.=...*r.*.=.*..TT", //
    "T.*.==========...r.T", //
    "T..,..*..=.,...,..*T", //
    "o------------------o", //
    "o::o::::::::::::o::o", //
    "____________________", //
    "~~~~~~~~~~~~~~~~~~~~", //
};

uint8_t demo_island_tile(demo_cell cell)
{
    return (uint8_t)(strchr(legend, map[cell.y][cell.x]) - legend);
}

bool demo_island_is_open(uint32_t x, uint32_t y)
{
    return x < DEMO_COLUMNS && y < DEMO_ROWS &&
           demo_island_tile((demo_cell){(uint8_t)x, (uint8_t)y}) < DEMO_TILE_SOLID;
}

demo_cell demo_island_start(size_t seat)
{
    static const demo_cell starts[DEMO_SEAT_COUNT] = {{9, 4},   {4, 6}, {13, 6}, {7, 8},
                                                      {12, 10}, {4, 3}, {14, 3}, {5, 10}};
    return starts[seat];
}
