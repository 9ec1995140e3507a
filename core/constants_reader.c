#include "core/constants_reader.h"

#include "core/constants/rules.h"
#include "core/constants/values.h"
#include "core/text.h"

#include <inttypes.h>
#include <string.h>

enum { MAX_LISTED_STRANGERS = 10, MAX_SLIPS = 2, LONG_NAME = 10 };

typedef struct {
    const char *file;
    sw_constants *constants;
    sw_buffer *warnings;
    sw_error *error;
    sw_evaluator evaluator;
    const sw_token *places[SW_NAME_COUNT]; /* NULL for a name that is left at our default */
    size_t strangers;                      /* names that look like ours, and are not */
} reader;

static sw_place place_of(const reader *self, const char *at)
{
    return sw_text_place(self->evaluator.text, (size_t)(at - self->evaluator.text));
}

static bool fail_at(const reader *self, const char *at, const char *message)
{
    sw_place place = place_of(self, at);
    return sw_fail(self->error, "%s:%zu:%zu: %s", self->file, place.line, place.column, message);
}

static size_t name_count(const reader *self)
{
    return self->evaluator.found->names.count;
}

static const char *name_at(const reader *self, size_t index)
{
    return sw_symbol_table_name(&self->evaluator.found->names, index);
}

static sw_entry *entry_of(const reader *self, const char *name)
{
    return sw_definitions_entry(self->evaluator.found, name);
}

static sw_speller spell_among_ours(const char *word)
{
    sw_speller speller = {.word = word};
    for (sw_name name = 0; name < SW_NAME_COUNT; name++) {
        sw_speller_offer(&speller, sw_name_text(name));
    }
    return speller;
}

static bool fail_evaluation(const reader *self, const char *name)
{
    const sw_evaluator *evaluator = &self->evaluator;
    sw_error cause;
    sw_error_set(&cause, "%s: %s", name, evaluator->cause.message);
    sw_spelling unknown;
    if (evaluator->names_unknown && sw_definitions_spell(evaluator->fault, unknown)) {
        sw_speller speller = spell_among_ours(unknown);
        for (size_t i = 0; i < name_count(self); i++) {
            sw_speller_offer(&speller, name_at(self, i));
        }
        sw_error_set(&cause, "%s; the nearest name is %s", cause.message, speller.nearest);
    }
    return fail_at(self, evaluator->fault->start, cause.message);
}

static bool store(reader *self, sw_name name, const sw_entry *entry)
{
    int64_t largest = sw_constants_largest(name);
    bool may_be_signed =
        largest == UINT32_MAX || (largest == UINT8_MAX && self->evaluator.found->has_signed_bytes);
    if (entry->value > largest || entry->value < (may_be_signed ? -(largest + 1) / 2 : 0)) {
        sw_error cause;
        sw_error_set(&cause, "%s is %" PRId64 ", but its field holds 0 to %" PRId64,
                     sw_name_text(name), entry->value, largest);
        return fail_at(self, entry->place->start, cause.message);
    }
    self->constants->value[name] =
        (uint32_t)(entry->value < 0 ? entry->value + largest + 1 : entry->value);
    self->places[name] = entry->place;
    return true;
}

/* Where a file defines our names outright, a `NAME: ...` that is no number is just code. */
static bool take_values(reader *self)
{
    bool is_code = false;
    for (sw_name name = 0; name < SW_NAME_COUNT; name++) {
        const sw_entry *entry = entry_of(self, sw_name_text(name));
        is_code |= entry != NULL && entry->has_strong;
    }
    for (size_t i = 0; i < name_count(self); i++) {
        sw_name name = sw_name_parse(name_at(self, i));
        sw_entry *entry = entry_of(self, name_at(self, i));
        if (name == SW_NO_NAME) {
            continue;
        }
        if (sw_evaluator_settle(&self->evaluator, entry)) {
            if (!store(self, name, entry)) {
                return false;
            }
        } else if (entry->has_strong || self->evaluator.is_fatal || !is_code ||
                   self->evaluator.fault->kind == TOKEN_NUMBER) {
            return fail_evaluation(self, sw_name_text(name));
        }
    }
    return true;
}

static bool has_our_prefix(const char *word)
{
    size_t length = strcspn(word, "_") + 1;
    for (sw_name name = 0; word[length - 1] == '_' && name < SW_NAME_COUNT; name++) {
        if (strncmp(sw_name_text(name), word, length) == 0) {
            return true;
        }
    }
    return false;
}

/* The name of ours that `word` is a slip of the keyboard away from, or NULL. */
static const char *find_slip(const reader *self, const char *word, bool among_defaults)
{
    size_t length = strlen(word);
    sw_speller speller = {.word = word};
    for (sw_name name = 0; name < SW_NAME_COUNT; name++) {
        if ((self->places[name] == NULL) == among_defaults) {
            sw_speller_offer_within(&speller, sw_name_text(name),
                                    length >= LONG_NAME ? MAX_SLIPS : 1);
        }
    }
    return speller.nearest;
}

static bool is_number(reader *self, sw_entry *entry)
{
    self->evaluator.is_fatal = false;
    return sw_evaluator_settle(&self->evaluator, entry);
}

/* A port has names of its own, so one that is not ours stops the run only if it is plainly meant as
 * ours. Others that resemble ours get a warning. */
static bool check_stranger(reader *self, const char *word, sw_entry *entry)
{
    const sw_definition *first = sw_definitions_at(self->evaluator.found, entry->first);
    bool is_json = self->evaluator.found->is_json;
    if (is_json && (strcmp(word, "format") == 0 || sw_token_is(first->value, "{"))) {
        return true;
    }
    const char *missing = find_slip(self, word, true);
    bool resembles =
        missing != NULL || has_our_prefix(word) || find_slip(self, word, false) != NULL;
    if (!resembles && !is_json) {
        return true;
    }
    bool is_constant =
        entry->has_strong && missing != NULL && strpbrk(word, "abcdefghijklmnopqrstuvwxyz") == NULL;
    bool is_candidate =
        is_json ? resembles : first->parameters == NULL && (is_constant || is_number(self, entry));
    sw_error cause;
    if (is_candidate && (missing != NULL || is_json)) {
        sw_error_set(&cause, "unknown name %s; did you mean %s?", word,
                     missing != NULL ? missing : spell_among_ours(word).nearest);
        return fail_at(self, first->name->start, cause.message);
    }
    if ((is_candidate || (is_json && is_number(self, entry))) &&
        ++self->strangers <= MAX_LISTED_STRANGERS) {
        sw_place place = place_of(self, first->name->start);
        sw_buffer_printf(
            self->warnings,
            "%s:%zu:%zu: %s is not a name of the protocol and has no effect; the nearest is %s\n",
            self->file, place.line, place.column, word, spell_among_ours(word).nearest);
    }
    return true;
}

static bool check_strangers(reader *self)
{
    /* Trying a stranger marks the names that it uses, so those that ours use are noted first. */
    sw_buffer helpers = {0};
    for (size_t i = 0; i < name_count(self); i++) {
        sw_buffer_append(&helpers, &entry_of(self, name_at(self, i))->is_used, sizeof(bool));
    }
    bool ok = !helpers.failed || sw_fail(self->error, "%s: out of memory", self->file);
    for (size_t i = 0; ok && i < name_count(self); i++) {
        const char *word = name_at(self, i);
        ok = helpers.data[i] || sw_name_parse(word) != SW_NO_NAME ||
             check_stranger(self, word, entry_of(self, word));
    }
    sw_buffer_free(&helpers);
    if (self->strangers > MAX_LISTED_STRANGERS) {
        sw_buffer_printf(self->warnings, "%s: %zu more such names have no effect\n", self->file,
                         self->strangers - MAX_LISTED_STRANGERS);
    }
    return ok;
}

static void describe(const reader *self, sw_name name, sw_buffer *out)
{
    sw_buffer_printf(out, "%s (0x%02" PRIX32 ", ", sw_name_text(name),
                     self->constants->value[name]);
    if (self->places[name] != NULL) {
        sw_buffer_printf(out, "line %zu) ", place_of(self, self->places[name]->start).line);
    } else {
        sw_buffer_puts(out, "our default) ");
    }
}

static bool check_rules(const reader *self)
{
    sw_breach breach;
    if (sw_constants_check(self->constants, &breach)) {
        return true;
    }
    sw_buffer message = {0};
    const sw_token *place = self->places[breach.name];
    describe(self, breach.name, &message);
    if (breach.other != SW_NO_NAME) {
        const sw_token *other = self->places[breach.other];
        place = place == NULL || (other != NULL && other > place) ? other : place;
        sw_buffer_puts(&message, "and ");
        describe(self, breach.other, &message);
    }
    sw_buffer_puts(&message, breach.reason);
    fail_at(self, place != NULL ? place->start : self->evaluator.text, sw_buffer_text(&message));
    sw_buffer_free(&message);
    return false;
}

static bool list_defaults(const reader *self)
{
    size_t count = 0;
    for (sw_name name = 0; name < SW_NAME_COUNT; name++) {
        count += self->places[name] == NULL;
    }
    if (count == SW_NAME_COUNT) {
        return fail_at(self, self->evaluator.text,
                       "the file defines none of the protocol's names; expected lines such as "
                       "\"OP_MIN = 0x1A\"");
    }
    if (count == 0) {
        return true;
    }
    sw_buffer_printf(self->warnings, "%s: %zu name%s left at our default:", self->file, count,
                     count == 1 ? " is" : "s are");
    for (sw_name name = 0; name < SW_NAME_COUNT; name++) {
        if (self->places[name] == NULL) {
            sw_buffer_printf(self->warnings, " %s", sw_name_text(name));
        }
    }
    sw_buffer_puts(self->warnings, "\n");
    return true;
}

/* JSON is read as loosely as any source, but a file that was cut short must not pass. */
static bool check_closed(const reader *self, const sw_token *first)
{
    const sw_token *at = first;
    int depth = 0;
    for (; at->kind != TOKEN_END; at++) {
        depth += sw_token_nesting(at);
    }
    return depth == 0 || fail_at(self, at[-1].start, "the JSON ends with its brackets unbalanced");
}

static bool read_tokens(reader *self, const sw_buffer *tokens)
{
    sw_definitions *found = self->evaluator.found;
    const sw_token *first = (const sw_token *)tokens->data + TOKEN_MARGIN;
    if (!tokens->failed) {
        sw_definitions_find(found, first);
    }
    if (tokens->failed || found->failed) {
        return sw_fail(self->error,
                       "%s: the file has more definitions than memory or the limit of %d allows",
                       self->file, SW_MAX_DEFINITIONS);
    }
    return (!found->is_json || check_closed(self, first)) && take_values(self) &&
           check_strangers(self) && list_defaults(self) && check_rules(self);
}

bool sw_constants_read(const char *text, const char *file, sw_constants *constants,
                       sw_buffer *warnings, sw_error *error)
{
    if (strlen(text) > SW_MAX_CONSTANTS_SIZE) {
        return sw_fail(error, "%s: the file is larger than the limit of %d bytes", file,
                       SW_MAX_CONSTANTS_SIZE);
    }
    sw_constants defaults;
    sw_constants_init(&defaults);
    *constants = defaults;
    sw_definitions found = {0};
    reader self = {.file = file,
                   .constants = constants,
                   .warnings = warnings,
                   .error = error,
                   .evaluator = {.text = text, .found = &found, .defaults = &defaults}};

    sw_buffer tokens = {0};
    const char *unclosed = sw_tokens_read(text, file, &tokens);
    bool ok = unclosed != NULL ? fail_at(&self, unclosed, "this comment never ends")
                               : read_tokens(&self, &tokens);
    sw_definitions_free(&found);
    sw_buffer_free(&tokens);
    return ok;
}
