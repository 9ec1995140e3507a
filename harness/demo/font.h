/* The demo's letters. */
#ifndef HARNESS_DEMO_FONT_H
#define HARNESS_DEMO_FONT_H

#include <stdbool.h>

/* Whether a pixel of a 5 by 7 glyph is set. False outside it, and for a character with no glyph. */
bool demo_font_pixel(char character, int x, int y);

/* The character that shows in place of a byte of text. */
char demo_font_character(unsigned char byte);

#endif
