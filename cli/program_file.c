#include "cli/program_file.h"

#include "core/assembler.h"
#include "core/disassembler.h"
#include "core/text.h"
#include "core/wire.h"
#include "support/file.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { WORD_SIZE = 4, WORD_DIGITS = 8, MAX_FILE_SIZE = 64 << 20 };

static const char SEPARATORS[] = " \t\n,";

bool program_form_parse(const char *endian, program_form *form, sw_error *error)
{
    if (endian == NULL) {
        return true;
    }
    *form = strcmp(endian, "big") == 0 ? PROGRAM_BIG_ENDIAN : PROGRAM_LITTLE_ENDIAN;
    return *form == PROGRAM_BIG_ENDIAN || strcmp(endian, "little") == 0 ||
           sw_fail(error, "--endian is little or big, not \"%s\"", endian);
}

static sw_order order_of(program_form form)
{
    return form == PROGRAM_BIG_ENDIAN ? SW_BIG_ENDIAN : SW_LITTLE_ENDIAN;
}

bool program_file_write(const char *path, program_form form, const uint32_t *words, size_t count,
                        sw_error *error)
{
    sw_buffer out = {0};
    for (size_t i = 0; i < count; i++) {
        if (form == PROGRAM_HEX) {
            sw_buffer_printf(&out, "%08" PRIx32 "\n", words[i]);
        } else {
            sw_wire_append(&out, WORD_SIZE, order_of(form), words[i]);
        }
    }
    bool ok =
        out.failed ? sw_fail(error, "out of memory") : file_write(path, out.data, out.size, error);
    sw_buffer_free(&out);
    return ok;
}

static bool read_hex(const char *path, const char *text, sw_buffer *words, sw_error *error)
{
    for (const char *at = text; *(at += strspn(at, SEPARATORS)) != '\0';) {
        if (*at == ';' || *at == '#') {
            at += strcspn(at, "\n");
            continue;
        }
        const char *digits = at + (strncasecmp(at, "0x", 2) == 0 ? 2 : 0);
        if (strspn(digits, "0123456789abcdefABCDEF") != WORD_DIGITS ||
            strchr(" \t\n,;#", digits[WORD_DIGITS]) == NULL) {
            sw_place place = sw_text_place(text, (size_t)(at - text));
            return sw_fail(error,
                           "%s:%zu:%zu: expected a word of 8 hexadecimal digits (if the file is "
                           "binary, give --endian)",
                           path, place.line, place.column);
        }
        uint32_t word = (uint32_t)strtoul(digits, NULL, 16);
        sw_buffer_append(words, &word, sizeof word);
        at = digits + WORD_DIGITS;
    }
    return true;
}

static void read_binary(const sw_buffer *bytes, sw_order order, sw_buffer *words)
{
    sw_buffer_truncate(words, 0);
    for (size_t at = 0; at < bytes->size; at += WORD_SIZE) {
        uint32_t word = sw_wire_get(bytes->data + at, WORD_SIZE, order);
        sw_buffer_append(words, &word, sizeof word);
    }
}

static size_t score_as(const sw_buffer *bytes, sw_order order, const sw_constants *constants,
                       sw_buffer *words)
{
    read_binary(bytes, order, words);
    return sw_code_score(constants, (const uint32_t *)words->data, words->size / WORD_SIZE);
}

/* Code is full of small numbers, which are control characters. */
static bool is_plain_text(const char *text)
{
    for (; *text != '\0'; text++) {
        if ((unsigned char)*text < ' ' && *text != '\n' && *text != '\t') {
            return false;
        }
    }
    return true;
}

static bool read_words(const char *path, const sw_buffer *bytes, program_form form,
                       const sw_constants *constants, sw_buffer *words, sw_error *error)
{
    sw_buffer text = {0};
    bool is_text = form == PROGRAM_ANY && sw_text_decode(bytes->data, bytes->size, &text, NULL) &&
                   is_plain_text(sw_buffer_text(&text));
    bool ok = is_text && read_hex(path, sw_buffer_text(&text), words, error);
    sw_buffer_free(&text);
    if (is_text) {
        return ok;
    }
    if (bytes->size % WORD_SIZE != 0) {
        return sw_fail(error, "%s: %zu bytes are not a whole number of 4-byte words", path,
                       bytes->size);
    }
    if (form == PROGRAM_ANY && score_as(bytes, SW_BIG_ENDIAN, constants, words) >
                                   score_as(bytes, SW_LITTLE_ENDIAN, constants, words)) {
        form = PROGRAM_BIG_ENDIAN;
    }
    read_binary(bytes, order_of(form), words);
    return true;
}

bool program_file_read(const char *path, program_form form, const sw_constants *constants,
                       sw_buffer *words, sw_error *error)
{
    sw_buffer bytes = {0};
    bool ok = file_read(path, MAX_FILE_SIZE, &bytes, error) &&
              read_words(path, &bytes, form, constants, words, error);
    sw_buffer_free(&bytes);
    if (ok && words->size / WORD_SIZE > SW_MAX_PROGRAM_WORDS) {
        return sw_fail(error, "%s: the program passes the limit of %d words", path,
                       SW_MAX_PROGRAM_WORDS);
    }
    return ok && (!words->failed || sw_fail(error, "%s: out of memory", path));
}
