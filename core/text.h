/* Text as people save it, and text that is safe to show. */
#ifndef SW_TEXT_H
#define SW_TEXT_H

#include "core/buffer.h"

/* Appends the bytes as UTF-8 with LF line ends and no byte-order mark. They may be UTF-8, UTF-16
 * or Latin-1. Fails on what is not text; the message starts with "LINE: ". */
bool sw_text_decode(const uint8_t *bytes, size_t size, sw_buffer *out, sw_error *error);

/* Reads the character at the start of at least one byte. Returns its length, or 0 if it is not
 * valid UTF-8. */
size_t sw_text_read_utf8(const uint8_t *bytes, size_t size, uint32_t *code);

/* Appends the bytes as valid UTF-8 on one line, with \xNN for control characters and bad bytes. */
void sw_text_escape(const void *bytes, size_t size, sw_buffer *out);

/* Both count from 1, and a column counts characters. */
typedef struct {
    size_t line;
    size_t column;
} sw_place;

/* Where a byte of UTF-8 text lies. */
sw_place sw_text_place(const char *text, size_t offset);

/* Finds the spelling nearest to a wrong word. Set `word`, zero the rest, and offer candidates. */
typedef struct {
    const char *word;
    const char *nearest; /* NULL until a candidate is offered */
    size_t distance;     /* in slips of the keyboard; case does not count */
} sw_speller;

void sw_speller_offer(sw_speller *speller, const char *candidate);

/* The same, but passes over a candidate that is more than `most` slips away, and does so quickly.
 */
void sw_speller_offer_within(sw_speller *speller, const char *candidate, size_t most);

#endif
