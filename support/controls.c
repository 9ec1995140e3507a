#include "support/controls.h"

#include "core/expression.h"
#include "core/text.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

enum { LONGEST_NAME = 63 };

/* "FV_HAS_EU" gives "HAS_EU", and with `bare` "EU". */
static const char *without_prefix(sw_name name, bool bare)
{
    const char *rest = strchr(sw_name_text(name), '_') + 1;
    return bare && strncmp(rest, "HAS_", 4) == 0 ? rest + 4 : rest;
}

bool short_name_parse(const char *text, sw_group group, const char *what, sw_name *name,
                      sw_error *error)
{
    char word[LONGEST_NAME + 1] = "";
    for (size_t i = 0; i < LONGEST_NAME && text[i] != '\0'; i++) {
        word[i] = (char)(text[i] == '-' ? '_' : toupper((unsigned char)text[i]));
    }
    sw_speller speller = {.word = word};
    for (*name = 0; *name < SW_NAME_COUNT; (*name)++) {
        if (sw_name_group(*name) != group) {
            continue;
        }
        const char *spellings[] = {sw_name_text(*name), without_prefix(*name, false),
                                   without_prefix(*name, true)};
        for (size_t i = 0; i < sizeof spellings / sizeof *spellings; i++) {
            if (strcmp(word, spellings[i]) == 0) {
                return true;
            }
            sw_speller_offer(&speller, spellings[i]);
        }
    }
    return sw_fail(error, "unknown %s \"%s\"; did you mean %s?", what, text, speller.nearest);
}

static bool refuse_name(void *context, const char *name, int64_t *value, sw_error *error)
{
    (void)context;
    *value = 0;
    return sw_fail(error, "\"%s\" is not a number", name);
}

bool word_parse(const char *text, uint32_t *word, sw_error *error)
{
    int64_t value = 0;
    if (!sw_expression_evaluate(text, refuse_name, NULL, &value, error)) {
        return false;
    }
    if (value < INT32_MIN || value > UINT32_MAX) {
        return sw_fail(error, "%s does not fit 32 bits", text);
    }
    *word = (uint32_t)value;
    return true;
}

/* The code of a text that is one UTF-8 character that a key can have, or else 0. */
static uint32_t lone_character(const char *text)
{
    size_t size = strlen(text);
    uint32_t code = 0;
    bool alone = size > 0 && sw_text_read_utf8((const uint8_t *)text, size, &code) == size;
    return alone && code >= ' ' && code <= UINT16_MAX ? code : 0;
}

bool key_parse(const char *text, const sw_constants *constants, uint32_t *key, sw_error *error)
{
    *key = strcasecmp(text, "space") == 0 ? ' ' : lone_character(text);
    if (*key != 0) {
        return true;
    }
    if (isdigit((unsigned char)text[0])) {
        return word_parse(text, key, error);
    }
    sw_name name = SW_NO_NAME;
    if (!short_name_parse(text, SW_GROUP_KEY, "key", &name, error)) {
        return sw_fail(error, "%s A key is one character, space, a KEY_ name or a code",
                       error->message);
    }
    *key = constants->value[name];
    return true;
}

bool button_parse(const char *text, const sw_constants *constants, uint32_t *bit, sw_error *error)
{
    sw_name name = SW_NO_NAME;
    if (!short_name_parse(text, SW_GROUP_GAMEPAD, "gamepad button", &name, error)) {
        return false;
    }
    *bit = constants->value[name];
    return true;
}
