/* An expression is rewritten as one that core/expression.h reads: its names and macro calls become
 * their values, and its casts and qualifiers go. */
#include "core/constants/values.h"

#include "core/text.h"

#include <inttypes.h>
#include <string.h>

enum {
    MAX_DEPTH = 300,
    STRING_DEPTH = 10,
    MAX_WORK = 2000000,
    MAX_ARGUMENTS = 8,
    MAX_CHARACTERS = 4
};

/* The definition that is being evaluated, with its arguments if it is a macro. */
typedef struct {
    sw_evaluator *evaluator;
    const sw_definition *definition;
    int64_t arguments[MAX_ARGUMENTS];
    size_t argument_count;
} scope;

static bool evaluate(const scope *self, const sw_token *first, bool enclosed, int64_t *value);

static sw_error *blame(sw_evaluator *self, const sw_token *token)
{
    self->fault = token;
    self->names_unknown = false;
    return &self->cause;
}

static bool value_of_name(sw_evaluator *self, const sw_token *place, const char *name,
                          int64_t *value)
{
    sw_entry *entry = sw_definitions_entry(self->found, name);
    if (entry != NULL) {
        entry->is_used = true;
        bool ok = sw_evaluator_settle(self, entry);
        *value = entry->value;
        return ok;
    }
    sw_name ours = sw_name_parse(name);
    if (ours != SW_NO_NAME) {
        *value = self->defaults->value[ours];
        return true;
    }
    sw_error_set(blame(self, place), "\"%s\" is not defined in this file", name);
    self->names_unknown = place->kind == TOKEN_NAME;
    return false;
}

typedef struct {
    sw_evaluator *evaluator;
    const sw_token *string;
    bool name_failed;
} quoted_expression;

static bool resolve_quoted(void *context, const char *name, int64_t *value, sw_error *error)
{
    (void)error;
    quoted_expression *self = context;
    self->name_failed = !value_of_name(self->evaluator, self->string, name, value);
    return !self->name_failed;
}

/* JSON has no other way to write "0x1A" or "OP_MIN + 1". In code, 'P' and 'PNG ' are numbers. */
static bool value_of_string(const scope *self, const sw_token *token, int64_t *value)
{
    sw_evaluator *evaluator = self->evaluator;
    sw_spelling text;
    if (!sw_definitions_spell(token, text)) {
        return sw_fail(blame(evaluator, token), "expected a number");
    }
    if (token->start[0] == '\'' && !self->definition->is_weak && strlen(text) <= MAX_CHARACTERS &&
        strchr(text, '\\') == NULL) {
        *value = 0;
        for (const char *at = text; *at != '\0'; at++) {
            *value = *value << 8 | (uint8_t)*at;
        }
        return true;
    }
    quoted_expression context = {evaluator, token, false};
    evaluator->depth += STRING_DEPTH;
    bool ok = sw_expression_evaluate(text, resolve_quoted, &context, value, NULL);
    evaluator->depth -= STRING_DEPTH;
    return ok || (!context.name_failed &&
                  sw_fail(blame(evaluator, token), "\"%s\" is not a number", text));
}

static bool is_type(const scope *self, const sw_token *token)
{
    sw_spelling name;
    if (token->kind != TOKEN_NAME || !sw_definitions_spell(token, name)) {
        return false;
    }
    sw_token stem = {.start = name, .length = (uint32_t)strcspn(name, "0123456789")};
    return sw_token_is(&stem, "int uint u i byte sbyte char short ushort long ulong unsigned usize "
                              "ord unchecked") ||
           sw_symbol_table_find(&self->evaluator->found->types, name) != SW_NO_SYMBOL;
}

/* The token after a cast, or a qualifier such as `Op.`, that starts here; otherwise `at`. */
static const sw_token *skip_decoration(const scope *self, const sw_token *at, const sw_token *end)
{
    if (at->kind == TOKEN_NAME && sw_token_is(at + 1, ". ::") && at[2].kind == TOKEN_NAME &&
        !sw_token_is(at + 3, "(")) {
        return at + 2;
    }
    if ((is_type(self, at) && sw_token_is(at + 1, "(")) ||
        (sw_token_is(at, "b") && at[1].kind == TOKEN_STRING)) {
        return at + 1;
    }
    if (sw_token_is(at, "as") && at + 1 < end) {
        return at + 2;
    }
    bool is_named_cast = sw_token_is(at, "static_cast") && sw_token_is(at + 1, "<");
    if (!is_named_cast && !sw_token_is(at, "(")) {
        return at;
    }
    const sw_token *first = at + 1 + is_named_cast;
    const sw_token *close = first;
    while (close < end && (close->kind == TOKEN_NAME || sw_token_is(close, "::"))) {
        close++;
    }
    if (close == first || close + 1 >= end || !sw_token_is(close, is_named_cast ? ">" : ")")) {
        return at;
    }
    bool operand_follows = close[1].kind != TOKEN_SYMBOL || sw_token_is(close + 1, "( ~");
    return (operand_follows && !sw_token_is(close + 1, "as")) || is_type(self, first) ? close + 1
                                                                                      : at;
}

static bool same_text(const sw_token *a, const sw_token *b)
{
    return a->length == b->length && memcmp(a->start, b->start, a->length) == 0;
}

/* Moves `*at` from the macro's name to the closing parenthesis. */
static bool value_of_call(const scope *self, const sw_token **at, const char *name, int64_t *value)
{
    sw_evaluator *evaluator = self->evaluator;
    const sw_token *place = *at;
    const sw_entry *entry = sw_definitions_entry(evaluator->found, name);
    scope inner = {evaluator,
                   entry != NULL ? sw_definitions_at(evaluator->found, entry->first) : NULL,
                   {0},
                   0};
    if (entry == NULL || entry->first != entry->last || inner.definition->parameters == NULL) {
        return sw_fail(blame(evaluator, place),
                       "%s(...) can be worked out only if this file has one #define of it", name);
    }
    const sw_token *parameter = inner.definition->parameters;
    for (++*at; !sw_token_is(*at, ")");
         *at = sw_definitions_value_end(*at + 1, true), parameter += 2) {
        if (inner.argument_count == MAX_ARGUMENTS || parameter >= inner.definition->value ||
            !sw_token_is(*at, "( ,")) {
            return sw_fail(blame(evaluator, place), "these are not the arguments that %s takes",
                           name);
        }
        if (!evaluate(self, *at + 1, true, &inner.arguments[inner.argument_count++])) {
            return false;
        }
    }
    return evaluate(&inner, inner.definition->value, true, value);
}

static bool value_of_word(const scope *self, const sw_token **at, int64_t *value)
{
    const sw_token *token = *at;
    for (size_t i = 0; i < self->argument_count; i++) {
        if (same_text(token, self->definition->parameters + 2 * i)) {
            *value = self->arguments[i];
            return true;
        }
    }
    if (sw_token_is(token, "iota")) {
        *value = self->definition->iota;
        return true;
    }
    sw_spelling name;
    if (!sw_definitions_spell(token, name)) {
        return sw_fail(blame(self->evaluator, token), "a name has at most %d characters",
                       SW_MAX_NAME_LENGTH);
    }
    return sw_token_is(token + 1, "(") && !token[1].starts_line
               ? value_of_call(self, at, name, value)
               : value_of_name(self->evaluator, token, name, value);
}

static bool value_of_operand(const scope *self, const sw_token **at, int64_t *value)
{
    const sw_token *token = *at;
    if (token->kind == TOKEN_NUMBER) {
        return sw_token_number(token, self->evaluator->found->zero_is_octal, value) ||
               sw_fail(blame(self->evaluator, token), "\"%.*s\" is not a whole number that fits",
                       (int)token->length, token->start);
    }
    return token->kind == TOKEN_STRING ? value_of_string(self, token, value)
                                       : value_of_word(self, at, value);
}

static bool rewrite(const scope *self, const sw_token *at, const sw_token *end, sw_buffer *out)
{
    for (const sw_token *first = at; at < end;) {
        const sw_token *after = skip_decoration(self, at, end);
        if (after != at) {
            at = after;
            continue;
        }
        int64_t value = 0;
        if (at == first && sw_token_is(at, "%") && at + 1 < end) {
            at++; /* an assembler's binary number */
            sw_buffer_printf(out, "0b%.*s ", (int)at->length, at->start);
        } else if (at->kind == TOKEN_SYMBOL) {
            sw_buffer_printf(out, "%.*s ", sw_token_is(at, ">>>") ? 2 : (int)at->length, at->start);
        } else if (value_of_operand(self, &at, &value)) {
            sw_buffer_printf(out, "%" PRIu64 " ", (uint64_t)value);
        } else {
            return false;
        }
        at++;
    }
    return true;
}

/* Go binds shifts and & as tightly as *, so there 1<<4 + 1 is not what C makes of it. */
static bool differs_in_go(const sw_token *first, const sw_token *end)
{
    for (const sw_token *shift = first; shift < end; shift++) {
        for (int step = -1; step <= 1 && sw_token_is(shift, "<< >> &"); step += 2) {
            int depth = 0;
            for (const sw_token *at = shift; at >= first && at < end && depth >= 0; at += step) {
                depth += step * sw_token_nesting(at);
                if (depth == 0 && sw_token_is(at, "+ - * / %")) {
                    return true;
                }
            }
        }
    }
    return false;
}

static bool evaluate(const scope *self, const sw_token *first, bool enclosed, int64_t *value)
{
    sw_evaluator *evaluator = self->evaluator;
    const sw_token *end = sw_definitions_value_end(first, enclosed);
    evaluator->work += (size_t)(end - first) + 1;
    if (evaluator->depth >= MAX_DEPTH || evaluator->work > MAX_WORK) {
        evaluator->is_fatal = true;
        return sw_fail(blame(evaluator, first),
                       "the definitions nest too deep, or take too long to work out");
    }
    if (end == first || (first->starts_line && sw_token_is(first + 1, "= :"))) {
        return sw_fail(blame(evaluator, first - 1),
                       "expected a value after this, of at most %d tokens", SW_MAX_VALUE_TOKENS);
    }
    if (evaluator->found->is_go && differs_in_go(first, end)) {
        return sw_fail(blame(evaluator, first),
                       "add parentheses; Go and C group these operators differently");
    }
    sw_buffer text = {0};
    evaluator->depth++;
    bool ok = rewrite(self, first, end, &text);
    evaluator->depth--;
    if (ok &&
        !sw_expression_evaluate(sw_buffer_text(&text), NULL, NULL, value, &evaluator->cause)) {
        ok = sw_fail(blame(evaluator, first), "cannot work out this value: %s",
                     evaluator->cause.message);
    }
    sw_buffer_free(&text);
    return ok;
}

static bool value_of_definition(sw_evaluator *self, const sw_definition *definition, int64_t *value)
{
    if (definition->is_unsure) {
        return sw_fail(blame(self, definition->name),
                       "this member's value depends on an #if; give it a value, or run the file "
                       "through the preprocessor");
    }
    const scope outer = {.evaluator = self, .definition = definition};
    *value = 0;
    if (definition->value != NULL &&
        !evaluate(&outer, definition->value, definition->in_macro, value)) {
        return false;
    }
    *value = (int64_t)((uint64_t)*value + definition->addend);
    return true;
}

static bool fail_conflict(sw_evaluator *self, const sw_entry *entry, const sw_token *name,
                          int64_t value)
{
    self->is_fatal = true;
    return sw_fail(
        blame(self, name), "%.*s is %" PRId64 " here, but %.*s is %" PRId64 " on line %zu",
        (int)name->length, name->start, value, (int)entry->place->length, entry->place->start,
        entry->value, sw_text_place(self->text, (size_t)(entry->place->start - self->text)).line);
}

/* Weak definitions count only where there is no other kind, and only those that are numbers. */
static bool settle(sw_evaluator *self, sw_entry *entry)
{
    entry->place = NULL;
    for (uint32_t link = entry->first + 1; link != 0;) {
        const sw_definition *definition = sw_definitions_at(self->found, link - 1);
        link = definition->next;
        self->work++;
        int64_t value;
        if (definition->is_weak && entry->has_strong) {
            continue;
        }
        if (!value_of_definition(self, definition, &value)) {
            if (!definition->is_weak || self->is_fatal) {
                return false;
            }
        } else if (entry->place == NULL) {
            entry->place = definition->name;
            entry->value = value;
        } else if (value != entry->value) {
            return fail_conflict(self, entry, definition->name, value);
        }
    }
    return entry->place != NULL;
}

bool sw_evaluator_settle(sw_evaluator *self, sw_entry *entry)
{
    if (entry->state == ENTRY_IN_PROGRESS) {
        const sw_token *name = sw_definitions_at(self->found, entry->first)->name;
        return sw_fail(blame(self, name), "%.*s depends on itself", (int)name->length, name->start);
    }
    if (entry->state == ENTRY_UNTRIED) {
        entry->state = ENTRY_IN_PROGRESS;
        entry->state = settle(self, entry) ? ENTRY_KNOWN : ENTRY_UNTRIED;
    }
    return entry->state == ENTRY_KNOWN;
}
