#include "device/action.h"

#include "core/text.h"
#include "support/clock.h"
#include "support/controls.h"

#include <string.h>
#include <strings.h>

#define BLANKS " \t"

typedef struct {
    const char *name;
    action_kind kind;
    size_t least;
    size_t most;
    const char *usage;
} verb;

static const verb verbs[] = {
    {"key", ACTION_KEY, 1, 1, "key KEY"},
    {"press", ACTION_PRESS, 1, 1, "press KEY"},
    {"release", ACTION_RELEASE, 1, 1, "release KEY"},
    {"click", ACTION_CLICK, 2, 2, "click X Y"},
    {"gamepad", ACTION_GAMEPAD, 0, SIZE_MAX, "gamepad [BUTTON]..."},
    {"text", ACTION_TEXT, 0, 0, "text [LINE]"},
    {"external", ACTION_EXTERNAL, 0, ACTION_MAX_VALUES, "external [A [B [C]]]"},
    {"wait", ACTION_WAIT, 1, 1, "wait DURATION"},
    {"until", ACTION_UNTIL, 2, 2, "until ADDRESS VALUE"},
    {"quit", ACTION_QUIT, 0, 0, "quit"},
};

/* Cuts the next word off `*rest`. NULL at the end. */
static char *take_word(char **rest)
{
    char *word = *rest + strspn(*rest, BLANKS);
    char *end = word + strcspn(word, BLANKS);
    *rest = *end == '\0' ? end : end + 1;
    *end = '\0';
    return *word == '\0' ? NULL : word;
}

static const verb *find_verb(const char *word, sw_error *error)
{
    sw_speller speller = {.word = word};
    for (size_t i = 0; i < sizeof verbs / sizeof *verbs; i++) {
        if (strcasecmp(word, verbs[i].name) == 0) {
            return &verbs[i];
        }
        sw_speller_offer(&speller, verbs[i].name);
    }
    sw_error_set(error, "unknown action \"%s\"; did you mean %s?", word, speller.nearest);
    return NULL;
}

static bool add_button(const char *word, const sw_constants *constants, uint32_t *buttons,
                       sw_error *error)
{
    uint32_t bit = 0;
    if (strcasecmp(word, "none") != 0 && !button_parse(word, constants, &bit, error)) {
        return false;
    }
    *buttons |= bit;
    return true;
}

static bool parse_argument(const char *word, size_t index, const sw_constants *constants,
                           action *parsed, sw_error *error)
{
    switch (parsed->kind) {
    case ACTION_KEY:
    case ACTION_PRESS:
    case ACTION_RELEASE:
        return key_parse(word, constants, &parsed->values[0], error);
    case ACTION_GAMEPAD:
        return add_button(word, constants, &parsed->values[0], error);
    case ACTION_WAIT:
        return duration_parse(word, &parsed->duration, error);
    default:
        return word_parse(word, &parsed->values[index], error);
    }
}

bool action_parse(char *line, const sw_constants *constants, action *parsed, sw_error *error)
{
    *parsed = (action){.kind = ACTION_NONE};
    const char *word = take_word(&line);
    if (word == NULL || word[0] == '#') {
        return true;
    }
    const verb *found = find_verb(word, error);
    if (found == NULL) {
        return false;
    }
    parsed->kind = found->kind;
    if (found->kind == ACTION_TEXT) {
        parsed->text = line;
        return true;
    }
    size_t count = 0;
    for (; (word = take_word(&line)) != NULL && count < found->most; count++) {
        if (!parse_argument(word, count, constants, parsed, error)) {
            return false;
        }
    }
    if (word != NULL || count < found->least) {
        return sw_fail(error, "write it as: %s", found->usage);
    }
    return true;
}
