/* The ways in which languages define a constant. Each read_ function takes the token that it is
 * tried at, and returns the one after what it read, or NULL if its syntax is not there. */
#include "core/constants/definitions.h"

#include <string.h>

enum { MAX_TYPE_TOKENS = 8, MAX_ENUM_HEAD_TOKENS = 16 };

typedef struct {
    sw_definitions *found;
    sw_definition previous; /* in a Python class, for auto() */
} finder;

/* `#define X X` and `exports.X = X` only pass a name on. */
static bool repeats_name(const sw_definition *definition, const char *name)
{
    const sw_token *value = definition->value;
    if (value == NULL || definition->addend > 0) {
        return false;
    }
    for (int i = 0;
         i < MAX_TYPE_TOKENS && value->kind == TOKEN_NAME && sw_token_is(value + 1, ". ::"); i++) {
        value += 2;
    }
    sw_spelling spelled;
    return sw_definitions_spell(value, spelled) && strcmp(spelled, name) == 0 &&
           (value[1].length == 0 || value[1].starts_line || sw_token_is(value + 1, ", ; ) }"));
}

static void add(finder *self, sw_definition definition)
{
    sw_definitions *found = self->found;
    sw_spelling name;
    if (found->failed || !sw_definitions_spell(definition.name, name) ||
        repeats_name(&definition, name)) {
        return;
    }
    uint32_t index = (uint32_t)(found->definitions.size / sizeof definition);
    sw_buffer_append(&found->definitions, &definition, sizeof definition);
    sw_entry *entry = sw_definitions_entry(found, name);
    found->failed = found->definitions.failed || index == SW_MAX_DEFINITIONS;
    if (entry == NULL) {
        const sw_entry fresh = {.first = index, .last = index, .has_strong = !definition.is_weak};
        sw_buffer_append(&found->entries, &fresh, sizeof fresh);
        found->failed |= found->entries.failed || !sw_symbol_table_add(&found->names, name);
    } else {
        ((sw_definition *)found->definitions.data)[entry->last].next = index + 1;
        entry->last = index;
        entry->has_strong |= !definition.is_weak;
    }
}

static const sw_token *read_macro(finder *self, const sw_token *at)
{
    if (at->kind != TOKEN_DEFINE) {
        return NULL;
    }
    sw_definition definition = {.name = at + 1, .value = at + 2, .in_macro = true};
    if (sw_token_is(at + 2, "(") && at[2].start == at[1].start + at[1].length) {
        definition.parameters = at + 3;
        while (definition.value->length > 0 && !sw_token_is(definition.value - 1, ")")) {
            definition.value++;
        }
    }
    add(self, definition);
    while (at->kind != TOKEN_DEFINE_END && at->kind != TOKEN_END) {
        at++;
    }
    return at;
}

/* The token after the bracket that closes the one at `at`. */
static const sw_token *skip_brackets(const sw_token *at)
{
    int depth = 0;
    do {
        depth += sw_token_nesting(at++);
    } while (depth > 0 && at->kind != TOKEN_END);
    return at;
}

/* Reads a member, and leaves in `*member` what the next one gets if it has no value of its own. */
static const sw_token *read_member(finder *self, const sw_token *at, sw_definition *member)
{
    member->name = at++;
    const sw_token *value = sw_token_is(at, "(") ? at + 1 : NULL;
    while (at->length > 0 && !sw_token_is(at, ", ; }") &&
           !(at->starts_line && sw_token_is(at, "case"))) {
        value = value == NULL && sw_token_is(at, "=") ? at + 1 : value;
        at = sw_token_nesting(at) > 0 ? skip_brackets(at) : at + 1;
    }
    if (value != NULL) {
        *member = (sw_definition){.name = member->name, .value = value};
    }
    add(self, *member);
    member->addend++;
    return at;
}

/* C, C++, C#, Java, Rust, Swift and TypeScript. */
static const sw_token *read_enum(finder *self, const sw_token *at)
{
    if (!sw_token_is(at, "enum")) {
        return NULL;
    }
    const sw_token *limit = at + MAX_ENUM_HEAD_TOKENS;
    for (at++; !sw_token_is(at, "{"); at++) {
        bool is_attribute = sw_token_is(at, "( )") &&
                            (sw_token_is(at - 1, "__attribute__ ( )") || sw_token_is(at - 2, "("));
        if (at == limit || (at->kind != TOKEN_NAME && !sw_token_is(at, ": ::") && !is_attribute)) {
            return NULL;
        }
    }
    sw_definition member = {0};
    for (at++; at->kind != TOKEN_END && !sw_token_is(at, "} ;");) {
        member.is_unsure |= at->kind == TOKEN_CONDITION;
        if (at->kind == TOKEN_DEFINE) {
            at = read_macro(self, at);
        } else if (at->kind == TOKEN_NAME && !sw_token_is(at, "case") &&
                   !sw_token_is(at - 1, "@")) {
            at = read_member(self, at, &member);
        } else {
            at = sw_token_nesting(at) > 0 ? skip_brackets(at) : at + 1;
        }
    }
    return at;
}

/* The token after the = that follows a type on the same line, or NULL. */
static const sw_token *skip_type(const sw_token *at)
{
    for (int i = 0; i < MAX_TYPE_TOKENS && !at->starts_line; i++, at++) {
        if (sw_token_is(at, "=")) {
            return at + 1;
        }
        if (at->kind != TOKEN_NAME && !sw_token_is(at, ". :: [ ] < >")) {
            break;
        }
    }
    return NULL;
}

/* Go's `const ( ... )`, where a line without a value repeats the last one with the next iota. */
static const sw_token *read_const_block(finder *self, const sw_token *at)
{
    if (!sw_token_is(at, "const") || !at->starts_line || !sw_token_is(at + 1, "(")) {
        return NULL;
    }
    sw_definition line = {0};
    for (at += 2; at->kind == TOKEN_NAME; line.iota++) {
        line.name = at++;
        const sw_token *value = skip_type(at);
        if (value != NULL) {
            line.value = value;
            at = sw_definitions_value_end(value, false);
        }
        if (line.value != NULL && !sw_token_is(at, ",")) {
            add(self, line);
        }
        at += sw_token_is(at, ";");
    }
    return at;
}

/* Python's `A, B, C = 1, 2, 3` and `A, B, C = range(3)`. */
static const sw_token *read_tuple(finder *self, const sw_token *at)
{
    const sw_token *first = at + sw_token_is(at, "(");
    if (!at->starts_line || first->kind != TOKEN_NAME || !sw_token_is(first + 1, ",") ||
        sw_token_is(at - 1, ",")) {
        return NULL;
    }
    const sw_token *end = first;
    while (end->kind == TOKEN_NAME) {
        end += sw_token_is(end + 1, ",") ? 2 : 1;
        if (end[-1].kind == TOKEN_NAME) {
            break;
        }
    }
    const sw_token *equals = end + (first != at && sw_token_is(end, ")"));
    if (!sw_token_is(equals, "=")) {
        return NULL;
    }
    sw_definition item = {.value = equals + 1};
    bool counts = false;
    if (sw_token_is(item.value, "range") && sw_token_is(item.value + 1, "(")) {
        const sw_token *second = sw_definitions_value_end(item.value + 2, true);
        bool has_start = sw_token_is(second, ",");
        counts = !has_start || sw_token_is(sw_definitions_value_end(second + 1, true), ")");
        item.value = !counts ? item.value : has_start ? item.value + 2 : NULL;
    }
    for (item.name = first; item.name < end; item.name += 2) {
        add(self, item);
        if (counts) {
            item.addend++;
        } else {
            item.value = sw_definitions_value_end(item.value, false);
            item.value += sw_token_is(item.value, ",");
        }
    }
    return equals;
}

/* The value of `NAME = 1`, `NAME equ 1`, `.equ NAME, 1`, `const NAME type = 1` or `int NAME{1}`. */
static const sw_token *assigned_value(const sw_token *name)
{
    const sw_token *next = name + 1 + sw_token_is(name + 1, ":");
    next += sw_token_is(next, ".");
    if (sw_token_is(next, "equ") && !next->starts_line) {
        return next + 1;
    }
    if (sw_token_is(name + 1, "= :=")) {
        return name + 2;
    }
    if (sw_token_is(name - 1, "equ set define") && sw_token_is(name - 2, ". @ %") &&
        name[-2].starts_line) {
        return name + 1 + sw_token_is(name + 1, ",");
    }
    if (sw_token_is(name + 1, "{") && name[-1].kind == TOKEN_NAME && !name->starts_line &&
        name[2].kind == TOKEN_NUMBER && sw_token_is(name + 3, "}")) {
        return name + 2;
    }
    bool is_declared = sw_token_is(name - 1, "const static let var val readonly");
    bool is_annotated = name->starts_line && sw_token_is(name + 1, ":") &&
                        sw_token_is(name + 2, "int Final ClassVar typing number");
    return is_declared || is_annotated ? skip_type(name + 1 + sw_token_is(name + 1, ":")) : NULL;
}

static const sw_token *read_assignment(finder *self, const sw_token *at)
{
    const sw_token *value = at->kind == TOKEN_NAME ? assigned_value(at) : NULL;
    if (value == NULL) {
        return NULL;
    }
    sw_definition definition = {.name = at, .value = value};
    const sw_token *call =
        sw_token_is(value, "enum") && sw_token_is(value + 1, ".") ? value + 2 : value;
    if (sw_token_is(call, "auto") && sw_token_is(call + 1, "(")) {
        definition.value = self->previous.value;
        definition.addend = self->previous.addend + 1;
    }
    self->previous = definition;
    add(self, definition);
    return at + 1;
}

/* `NAME: 1`, `"NAME": 1` and `'NAME' => 1` in an object, and `NAME 1` on a line of its own. */
static const sw_token *read_pair(finder *self, const sw_token *at)
{
    if ((at->kind != TOKEN_NAME && at->kind != TOKEN_STRING) ||
        !(at->starts_line || sw_token_is(at - 1, "{ [ ,"))) {
        return NULL;
    }
    sw_definition definition = {.name = at, .is_weak = !self->found->is_json};
    if (sw_token_is(at + 1, ":") || (at->kind == TOKEN_STRING && sw_token_is(at + 1, "=> ="))) {
        const sw_token *typed =
            at[2].kind == TOKEN_NAME && sw_token_is(at + 3, "=") ? at + 4 : NULL;
        definition.value = typed != NULL ? typed : at + 2;
    } else if (at->starts_line && at[1].kind == TOKEN_NUMBER && !at[1].starts_line &&
               at[2].starts_line) {
        definition.value = at + 1;
    } else {
        return NULL;
    }
    add(self, definition);
    return at + 1;
}

static void note_language(sw_definitions *found, const sw_token *at)
{
    found->zero_is_octal |=
        at->kind == TOKEN_DEFINE || sw_token_is(at, "enum final constexpr package") ||
        (sw_token_is(at, "const") && at[2].kind == TOKEN_NAME && !sw_token_is(at + 2, "as"));
    found->has_signed_bytes |= sw_token_is(at, "byte sbyte int8 int8_t i8");
    sw_spelling type;
    if (sw_token_is(at, "type using enum") && sw_definitions_spell(at + 1, type) &&
        sw_symbol_table_find(&found->types, type) == SW_NO_SYMBOL) {
        found->failed |= !sw_symbol_table_add(&found->types, type);
    }
}

void sw_definitions_find(sw_definitions *found, const sw_token *tokens)
{
    static const sw_token *(*const readers[])(finder *, const sw_token *) = {
        read_macro, read_enum, read_const_block, read_tuple, read_assignment, read_pair};
    finder self = {.found = found};
    found->is_go = sw_token_is(tokens, "package") && tokens[2].starts_line;
    found->is_json = sw_token_is(tokens, "{") && tokens[1].kind == TOKEN_STRING;
    for (const sw_token *at = tokens; at->kind != TOKEN_END; at++) {
        note_language(found, at);
    }
    for (const sw_token *at = tokens; at->kind != TOKEN_END && !found->failed;) {
        if (sw_token_is(at, "class")) {
            self.previous = (sw_definition){0};
        }
        const sw_token *next = NULL;
        for (size_t i = 0; next == NULL && i < sizeof readers / sizeof *readers; i++) {
            next = readers[i](&self, at);
        }
        at = next != NULL ? next : at + 1;
    }
}
