#include "cli/options.h"

#include "core/text.h"
#include "support/alloc.h"
#include "support/clock.h"
#include "support/file.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { CONST_OPTION, HELP_OPTION, COMMON_OPTIONS };

/* Their offsets are within `arguments`, not within a command's settings. */
static const option common[COMMON_OPTIONS] = {
    [CONST_OPTION] = {.name = "const",
                      .type = OPTION_TEXT,
                      .offset = offsetof(arguments, constants_path),
                      .argument = "FILE",
                      .help = "read a port's own protocol numbers from FILE"},
    [HELP_OPTION] = {.name = "help",
                     .letter = 'h',
                     .type = OPTION_FLAG,
                     .offset = offsetof(arguments, wants_help),
                     .help = "show this help"},
};

typedef struct {
    const command *owner;
    arguments *parsed;
    char **rest;
    char **end;
    sw_error *error;
} parser;

const option *options_first(const command *owner)
{
    return owner->options != NULL && owner->options->name != NULL ? owner->options : common;
}

const option *options_next(const option *item)
{
    if (item == &common[COMMON_OPTIONS - 1]) {
        return NULL;
    }
    return item[1].name != NULL ? item + 1 : common;
}

const char *option_argument(const option *item)
{
    return item->argument != NULL ? item->argument : "VALUE";
}

static void *member_of(arguments *parsed, const option *item)
{
    bool is_common = item == &common[CONST_OPTION] || item == &common[HELP_OPTION];
    return (char *)(is_common ? parsed : parsed->settings) + item->offset;
}

static void list_add(text_list *list, const char *text)
{
    list->items = alloc_grow(list->items, list->count, sizeof *list->items);
    list->items[list->count++] = text;
}

static bool read_number(const option *item, const char *text, uint64_t *number, sw_error *error)
{
    bool is_hex = strncmp(text, "0x", 2) == 0;
    const char *digits = is_hex ? text + 2 : text;
    size_t length = strspn(digits, is_hex ? "0123456789abcdefABCDEF" : "0123456789");
    errno = 0;
    *number = strtoull(digits, NULL, is_hex ? 16 : 10);
    if (length == 0 || digits[length] != '\0' || errno != 0 || *number < item->least ||
        *number > item->most) {
        return sw_fail(error, "\"%s\" is not a whole number from %" PRIu64 " to %" PRIu64, text,
                       item->least, item->most);
    }
    return true;
}

static bool read_duration(const option *item, const char *text, uint64_t *duration, sw_error *error)
{
    if (!duration_parse(text, duration, error)) {
        return false;
    }
    if (*duration < item->least) {
        return sw_fail(error, "\"%s\" is too short; the least is %.15gms", text,
                       (double)item->least / MILLISECOND);
    }
    return *duration <= item->most || sw_fail(error, "\"%s\" is too long; the most is %.15gs", text,
                                              (double)item->most / SECOND);
}

static bool check_output(const parser *self, const option *item, const char *path, sw_error *error)
{
    for (const option *other = options_first(self->owner); other != NULL;
         other = options_next(other)) {
        const char *taken = other != item && other->type == OPTION_OUTPUT
                                ? *(const char **)member_of(self->parsed, other)
                                : NULL;
        if (taken != NULL && strcmp(taken, path) == 0 && strcmp(path, "/dev/null") != 0) {
            return sw_fail(error, "--%s already writes to \"%s\"", other->name, path);
        }
    }
    return file_check_writable(path, error);
}

static bool store(const parser *self, const option *item, const char *value, sw_error *error)
{
    void *member = member_of(self->parsed, item);
    switch (item->type) {
    case OPTION_NUMBER:
        return read_number(item, value, member, error);
    case OPTION_DURATION:
        return read_duration(item, value, member, error);
    case OPTION_LIST:
        list_add(member, value);
        return true;
    default:
        *(const char **)member = value;
        return item->type != OPTION_OUTPUT || check_output(self, item, value, error);
    }
}

/* The option that an argument of the form "--name" or "--name=value" names, or NULL. */
static const option *find_long(const command *owner, const char *argument)
{
    if (strncmp(argument, "--", 2) != 0) {
        return NULL;
    }
    size_t length = strcspn(argument + 2, "=");
    const option *item = options_first(owner);
    while (item != NULL &&
           (strlen(item->name) != length || strncmp(item->name, argument + 2, length) != 0)) {
        item = options_next(item);
    }
    return item;
}

/* `value` is what was joined to the option, or NULL. */
static bool read_option(parser *self, const option *item, const char *value)
{
    if (item->type == OPTION_FLAG) {
        *(bool *)member_of(self->parsed, item) = true;
        return value == NULL || sw_fail(self->error, "--%s takes no value", item->name);
    }
    if (value == NULL) {
        if (self->rest == self->end || find_long(self->owner, *self->rest) != NULL) {
            return sw_fail(self->error, "--%s needs a value: --%s %s", item->name, item->name,
                           option_argument(item));
        }
        value = *self->rest++;
    }
    sw_error cause;
    return store(self, item, value, &cause) ||
           sw_fail(self->error, "--%s: %s", item->name, cause.message);
}

static bool fail_unknown(const parser *self, const char *argument)
{
    char *spelled = alloc_printf("%.*s", (int)strcspn(argument, "="), argument);
    sw_speller speller = {.word = spelled + strspn(spelled, "-")};
    const char *completed = NULL;
    for (const option *item = options_first(self->owner); item != NULL; item = options_next(item)) {
        sw_speller_offer(&speller, item->name);
        if (completed == NULL && strncmp(item->name, speller.word, strlen(speller.word)) == 0) {
            completed = item->name;
        }
    }
    sw_error_set(self->error, "%s has no option \"%.100s\"; did you mean \"--%s\"?",
                 self->owner->name, spelled, completed != NULL ? completed : speller.nearest);
    free(spelled);
    return false;
}

static bool read_long(parser *self, const char *argument)
{
    const option *item = find_long(self->owner, argument);
    const char *equals = strchr(argument, '=');
    return item != NULL ? read_option(self, item, equals != NULL ? equals + 1 : NULL)
                        : fail_unknown(self, argument);
}

static bool read_short(parser *self, const char *argument)
{
    const option *item = options_first(self->owner);
    while (item != NULL && item->letter != argument[1]) {
        item = options_next(item);
    }
    const char *joined = argument[2] != '\0' ? argument + 2 + (argument[2] == '=') : NULL;
    if (item == NULL || (item->type == OPTION_FLAG && joined != NULL)) {
        return fail_unknown(self, argument);
    }
    return read_option(self, item, joined);
}

static bool check_operands(const command *owner, const text_list *operands, sw_error *error)
{
    if (operands->count < owner->least_operands) {
        return sw_fail(error, "%s needs %s; see swimtest %s --help", owner->name, owner->operands,
                       owner->name);
    }
    return operands->count <= owner->most_operands ||
           sw_fail(error, "unexpected argument \"%s\"; see swimtest %s --help",
                   operands->items[owner->most_operands], owner->name);
}

bool arguments_parse(arguments *parsed, const command *owner, int argc, char **argv,
                     sw_error *error)
{
    *parsed = (arguments){.settings = alloc_array(owner->settings_size, 1)};
    if (owner->defaults != NULL) {
        memcpy(parsed->settings, owner->defaults, owner->settings_size);
    }
    parser self = {owner, parsed, argv + 2, argv + argc, error};
    bool options_ended = false;
    while (self.rest < self.end && !parsed->wants_help) {
        const char *argument = *self.rest++;
        if (options_ended || argument[0] != '-' || argument[1] == '\0') {
            list_add(&parsed->operands, argument);
        } else if (strcmp(argument, "--") == 0) {
            options_ended = true;
        } else if (!(argument[1] == '-' ? read_long : read_short)(&self, argument)) {
            return false;
        }
    }
    return parsed->wants_help || check_operands(owner, &parsed->operands, error);
}

void arguments_free(arguments *parsed, const command *owner)
{
    for (const option *item = options_first(owner); item != NULL; item = options_next(item)) {
        if (item->type == OPTION_LIST) {
            free(((text_list *)member_of(parsed, item))->items);
        }
    }
    free(parsed->operands.items);
    free(parsed->settings);
}
