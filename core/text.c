#include "core/text.h"

#include <ctype.h>
#include <string.h>

enum { BYTE_ORDER_MARK = 0xFEFF, DOS_END_OF_FILE = 0x1A, MAX_SPELLED = 64 };

/* Reads one character and returns its length in bytes, or 0 where the bytes encode none. */
typedef size_t decoder(const uint8_t *bytes, size_t size, uint32_t *code);

static bool is_surrogate(uint32_t code)
{
    return code >= 0xD800 && code <= 0xDFFF;
}

static size_t read_latin1(const uint8_t *bytes, size_t size, uint32_t *code)
{
    (void)size;
    *code = bytes[0];
    return 1;
}

size_t sw_text_read_utf8(const uint8_t *bytes, size_t size, uint32_t *code)
{
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    *code = bytes[0];
    if (*code < 0x80) {
        return 1;
    }
    size_t length = *code >= 0xF0 ? 4 : *code >= 0xE0 ? 3 : 2;
    if (*code < 0xC0 || *code > 0xF4 || length > size) {
        return 0;
    }
    *code &= 0x7FU >> length;
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xC0) != 0x80) {
            return 0;
        }
        *code = *code << 6 | (bytes[i] & 0x3FU);
    }
    return *code >= least[length] && *code <= 0x10FFFF && !is_surrogate(*code) ? length : 0;
}

/* `high` is the index of the more significant byte of a unit. */
static size_t read_utf16(const uint8_t *bytes, size_t size, size_t high, uint32_t *code)
{
    if (size < 2) {
        return 0;
    }
    *code = (uint32_t)bytes[high] << 8 | bytes[1 - high];
    if (!is_surrogate(*code)) {
        return 2;
    }
    uint32_t second = size < 4 ? 0 : (uint32_t)bytes[2 + high] << 8 | bytes[3 - high];
    if (*code >= 0xDC00 || second < 0xDC00 || !is_surrogate(second)) {
        return 0;
    }
    *code = 0x10000 + ((*code & 0x3FF) << 10 | (second & 0x3FF));
    return 4;
}

static size_t read_utf16_big(const uint8_t *bytes, size_t size, uint32_t *code)
{
    return read_utf16(bytes, size, 0, code);
}

static size_t read_utf16_little(const uint8_t *bytes, size_t size, uint32_t *code)
{
    return read_utf16(bytes, size, 1, code);
}

static bool is_utf8(const uint8_t *bytes, size_t size)
{
    uint32_t code;
    for (size_t at = 0, length; at < size; at += length) {
        length = sw_text_read_utf8(bytes + at, size - at, &code);
        if (length == 0) {
            return false;
        }
    }
    return true;
}

/* Without a mark, UTF-16 shows by the zero half of its ASCII characters. */
static bool looks_like_utf16(const uint8_t *bytes, size_t size, size_t high)
{
    if (size >= 2 && bytes[high] == 0xFE && bytes[1 - high] == 0xFF) {
        return true;
    }
    size_t ascii = 0;
    for (size_t at = 0; at + 1 < size; at += 2) {
        ascii += bytes[at + high] == 0 && bytes[at + 1 - high] != 0;
    }
    return size % 2 == 0 && ascii > size / 4;
}

static decoder *choose_decoder(const uint8_t *bytes, size_t size)
{
    if (looks_like_utf16(bytes, size, 0)) {
        return read_utf16_big;
    }
    if (looks_like_utf16(bytes, size, 1)) {
        return read_utf16_little;
    }
    bool marked = size >= 3 && memcmp(bytes, "\xEF\xBB\xBF", 3) == 0;
    return marked || is_utf8(bytes, size) ? sw_text_read_utf8 : read_latin1;
}

static void put_utf8(uint32_t code, sw_buffer *out)
{
    static const uint8_t lead[] = {0, 0, 0xC0, 0xE0, 0xF0};
    size_t length = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
    uint8_t *bytes = sw_buffer_extend(out, length);
    if (bytes == NULL) {
        return;
    }
    for (size_t i = length - 1; i > 0; i--) {
        bytes[i] = (uint8_t)(0x80 | (code & 0x3F));
        code >>= 6;
    }
    bytes[0] = (uint8_t)(lead[length] | code);
}

bool sw_text_decode(const uint8_t *bytes, size_t size, sw_buffer *out, sw_error *error)
{
    decoder *read = choose_decoder(bytes, size);
    size_t line = 1;
    uint32_t previous = 0;
    for (size_t at = 0; at < size;) {
        uint32_t code = 0;
        size_t length = read(bytes + at, size - at, &code);
        if (length == 0) {
            return sw_fail(error, "%zu: this is not valid %s text", line,
                           read == sw_text_read_utf8 ? "UTF-8" : "UTF-16");
        }
        if (code == 0) {
            return sw_fail(error, "%zu: this is not text: it holds a zero byte", line);
        }
        at += length;
        /* Files that were joined have a mark at the start of a later line. */
        bool starts_line = previous == 0 || previous == '\n' || previous == BYTE_ORDER_MARK;
        bool dropped = (code == BYTE_ORDER_MARK && starts_line) ||
                       (code == '\n' && previous == '\r') ||
                       (code == DOS_END_OF_FILE && at == size);
        if (!dropped) {
            line += code == '\r' || code == '\n';
            put_utf8(code == '\r' ? '\n' : code, out);
        }
        previous = code;
    }
    return sw_buffer_extend(out, 0) != NULL || sw_fail(error, "%zu: out of memory", line);
}

/* Besides control characters: those that break or reorder a line, and two that XML forbids. */
static bool is_safe(uint32_t code)
{
    return code >= 0x20 && !(code >= 0x7F && code < 0xA0) && !(code >= 0x2028 && code <= 0x202E) &&
           !(code >= 0x2066 && code <= 0x2069) && code != 0xFFFE && code != 0xFFFF;
}

void sw_text_escape(const void *bytes, size_t size, sw_buffer *out)
{
    const uint8_t *text = bytes;
    for (size_t at = 0; at < size;) {
        uint32_t code;
        size_t length = sw_text_read_utf8(text + at, size - at, &code);
        if (length > 0 && is_safe(code)) {
            sw_buffer_append(out, text + at, length);
            at += length;
        } else {
            sw_buffer_printf(out, "\\x%02X", text[at++]);
        }
    }
}

sw_place sw_text_place(const char *text, size_t offset)
{
    sw_place place = {1, 1};
    for (size_t at = 0; at < offset; at++) {
        if (text[at] == '\n') {
            place = (sw_place){place.line + 1, 1};
        } else if (((uint8_t)text[at] & 0xC0) != 0x80) {
            place.column++;
        }
    }
    return place;
}

static size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

static bool same_letter(char a, char b)
{
    return tolower((unsigned char)a) == tolower((unsigned char)b);
}

/* Insertions, deletions, changes and swaps of neighbours, whatever the case. Gives up, with a
 * larger result, once that must be more than `most`. */
static size_t edit_distance(const char *a, const char *b, size_t most)
{
    while (*a != '\0' && same_letter(*a, *b)) {
        a++;
        b++;
    }
    size_t rows = strnlen(a, MAX_SPELLED);
    size_t columns = strnlen(b, MAX_SPELLED);
    size_t at_least = rows > columns ? rows - columns : columns - rows;
    uint8_t cost[MAX_SPELLED + 1][MAX_SPELLED + 1];
    for (size_t i = 0; i <= rows; i++) {
        if (at_least > most) {
            return at_least;
        }
        at_least = SIZE_MAX;
        for (size_t j = 0; j <= columns; j++) {
            size_t best = i + j;
            if (i > 0 && j > 0) {
                size_t change = same_letter(a[i - 1], b[j - 1]) ? 0 : 1;
                best = smaller(smaller(cost[i - 1][j], cost[i][j - 1]) + 1,
                               cost[i - 1][j - 1] + change);
            }
            if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) &&
                same_letter(a[i - 2], b[j - 1])) {
                best = smaller(best, cost[i - 2][j - 2] + 1U);
            }
            cost[i][j] = (uint8_t)best;
            at_least = smaller(at_least, best);
        }
    }
    return cost[rows][columns];
}

void sw_speller_offer_within(sw_speller *speller, const char *candidate, size_t most)
{
    size_t distance = edit_distance(speller->word, candidate, most);
    if (distance <= most && (speller->nearest == NULL || distance < speller->distance)) {
        speller->nearest = candidate;
        speller->distance = distance;
    }
}

void sw_speller_offer(sw_speller *speller, const char *candidate)
{
    sw_speller_offer_within(speller, candidate,
                            speller->nearest != NULL ? speller->distance : SIZE_MAX);
}
