#include "conformance/script/scope.h"

#include "core/expression.h"
#include "core/text.h"
#include "support/alloc.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_SYMBOLS = 4096 };

static void free_symbols(sw_symbol *symbols, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        free((char *)symbols[i].name);
    }
    free(symbols);
}

void scope_free(scope *self)
{
    for (size_t i = 0; i < self->blob_count; i++) {
        sw_buffer_free(&self->blobs[i].bytes);
    }
    free(self->blobs);
    sw_program_free(&self->code);
    free_symbols(self->symbols, self->symbol_count);
    free_symbols(self->saved, self->saved_count);
    filled_free(&self->body);
}

static void stop(scope *self, const char *format, va_list arguments) SW_PRINTF(2, 0);
static void stop(scope *self, const char *format, va_list arguments)
{
    vsnprintf(self->reason.message, sizeof self->reason.message, format, arguments);
    self->stopped = true;
}

void scope_fail(scope *self, const json_t *where, const char *format, ...)
{
    if (self->stopped) {
        return;
    }
    va_list arguments;
    va_start(arguments, format);
    stop(self, format, arguments);
    va_end(arguments);
    /* Jansson shares true, false and null, so they have no place of their own. */
    bool placeless = where == NULL || json_is_boolean(where) || json_is_null(where);
    char *id = vector_case_id(self->shop->vector, self->index);
    document_error(self->shop->vector->file,
                   filled_origin(&self->body, placeless ? self->body.root : where), &self->reason,
                   "%s (in %s)", self->reason.message, id);
    free(id);
}

void scope_skip(scope *self, const char *format, ...)
{
    if (self->stopped) {
        return;
    }
    va_list arguments;
    va_start(arguments, format);
    stop(self, format, arguments);
    va_end(arguments);
    self->skipped = true;
}

bool scope_spend(scope *self, const json_t *where, uint64_t elements)
{
    if (elements > self->shop->elements_left) {
        scope_fail(self, where, "the vector works out more elements than the limit of 8 million");
    }
    self->shop->elements_left -= self->stopped ? 0 : (size_t)elements;
    return !self->stopped;
}

static sw_symbol *find(sw_symbol *symbols, size_t count, const char *name)
{
    for (size_t i = 0; i < count; i++) {
        if (symbols[i].name[0] == name[0] && strcmp(symbols[i].name, name) == 0) {
            return &symbols[i];
        }
    }
    return NULL;
}

static void add(scope *self, sw_symbol **symbols, size_t *count, char *name, int64_t value)
{
    if (*count >= MOST_SYMBOLS) {
        scope_fail(self, NULL, "more than %d labels, blobs or saved names", MOST_SYMBOLS);
        free(name);
        return;
    }
    *symbols = alloc_grow(*symbols, *count, sizeof **symbols);
    (*symbols)[(*count)++] = (sw_symbol){name, value};
}

void scope_define(scope *self, const char *name, const char *suffix, int64_t value)
{
    const target *client = self->shop->target;
    char *whole = alloc_printf("%s%s", name, suffix);
    if (find(client->symbols, client->symbol_count, whole) != NULL ||
        find(self->symbols, self->symbol_count, whole) != NULL ||
        sw_name_parse(whole) != SW_NO_NAME) {
        scope_fail(self, NULL, "the name %s is taken", whole);
    }
    add(self, &self->symbols, &self->symbol_count, whole, value);
}

void scope_save(scope *self, const char *name, uint32_t value)
{
    sw_symbol *old = find(self->saved, self->saved_count, name);
    if (old != NULL) {
        old->value = value;
    } else {
        add(self, &self->saved, &self->saved_count, alloc_text(name), value);
    }
}

uint32_t scope_constant(scope *self, sw_name name)
{
    self->shop->uses.has[name] = true;
    return self->constants->value[name];
}

uint32_t scope_implied_constant(scope *self, sw_name name)
{
    self->shop->implied.has[name] = true;
    return self->constants->value[name];
}

static bool fail_unknown(const scope *self, const char *name, sw_error *error)
{
    const target *client = self->shop->target;
    sw_speller speller = {.word = name};
    for (sw_name each = 0; each < SW_NAME_COUNT; each++) {
        sw_speller_offer(&speller, sw_name_text(each));
    }
    for (size_t i = 0; i < client->symbol_count; i++) {
        sw_speller_offer(&speller, client->symbols[i].name);
    }
    for (size_t i = 0; i < self->symbol_count; i++) {
        sw_speller_offer(&speller, self->symbols[i].name);
    }
    return sw_fail(error, "unknown name %s; did you mean %s?", name, speller.nearest);
}

static bool resolve(void *context, const char *name, int64_t *value, sw_error *error)
{
    scope *self = context;
    const target *client = self->shop->target;
    sw_symbol moment[] = {{"VALUE", self->value}, {"ELAPSED", (int64_t)self->elapsed}};
    const sw_symbol *symbol = find(self->symbols, self->symbol_count, name);
    symbol = symbol != NULL ? symbol : find(client->symbols, client->symbol_count, name);
    if (symbol == NULL && self->checking) {
        symbol = find(self->saved, self->saved_count, name);
        symbol = symbol != NULL ? symbol : find(moment, sizeof moment / sizeof *moment, name);
    }
    sw_name constant = symbol == NULL ? sw_name_parse(name) : SW_NO_NAME;
    if (symbol == NULL && constant == SW_NO_NAME) {
        return fail_unknown(self, name, error);
    }
    *value = symbol != NULL ? symbol->value : scope_constant(self, constant);
    return true;
}

static uint32_t narrow(scope *self, int64_t value, const json_t *where)
{
    /* What a check works out from the client's answers may be anything, and wraps. */
    if (!self->checking && (value < INT32_MIN || value > UINT32_MAX)) {
        scope_fail(self, where, "%lld does not fit in 32 bits", (long long)value);
    }
    return self->stopped ? 0 : (uint32_t)value;
}

uint32_t scope_expression(scope *self, const char *expression, const json_t *where)
{
    int64_t value = 0;
    sw_error error;
    if (scope_spend(self, where, strlen(expression) / 8) &&
        !sw_expression_evaluate(expression, resolve, self, &value, &error)) {
        scope_fail(self, where, "%s", error.message);
    }
    return narrow(self, value, where);
}

uint32_t scope_number(scope *self, const json_t *value)
{
    if (json_is_string(value)) {
        return scope_expression(self, json_string_value(value), value);
    }
    int64_t whole = 0;
    if (!document_read_whole(value, &whole)) {
        scope_fail(self, value, "expected a whole number or an expression");
    }
    return narrow(self, whole, value);
}

uint32_t scope_get_number(scope *self, const json_t *object, const char *key, uint32_t otherwise)
{
    const json_t *value = json_object_get(object, key);
    return value != NULL ? scope_number(self, value) : otherwise;
}

uint32_t scope_need_number(scope *self, const json_t *object, const char *key)
{
    if (json_object_get(object, key) == NULL) {
        scope_fail(self, object, "\"%s\" is missing", key);
    }
    return scope_get_number(self, object, key, 0);
}

static const json_t *get_typed(scope *self, const json_t *object, const char *key, json_type type,
                               const char *kind)
{
    const json_t *value = json_object_get(object, key);
    if (value == NULL || (type == JSON_TRUE && json_is_false(value))) {
        return NULL;
    }
    if (json_typeof(value) != type) {
        scope_fail(self, json_is_boolean(value) || json_is_null(value) ? object : value,
                   "\"%s\" must be %s", key, kind);
    }
    return self->stopped ? NULL : value;
}

bool scope_get_flag(scope *self, const json_t *object, const char *key)
{
    return get_typed(self, object, key, JSON_TRUE, "true or false") != NULL;
}

const char *scope_get_text(scope *self, const json_t *object, const char *key)
{
    return json_string_value(get_typed(self, object, key, JSON_STRING, "text"));
}

const json_t *scope_get_list(scope *self, const json_t *object, const char *key)
{
    return get_typed(self, object, key, JSON_ARRAY, "a list");
}

const json_t *scope_get_object(scope *self, const json_t *object, const char *key)
{
    return get_typed(self, object, key, JSON_OBJECT, "an object");
}

size_t scope_choose(scope *self, const json_t *where, const char *word, const char *const *choices)
{
    sw_speller speller = {.word = word != NULL ? word : ""};
    for (size_t i = 0; choices[i] != NULL; i++) {
        if (strcmp(choices[i], speller.word) == 0) {
            return i;
        }
    }
    for (size_t i = 0; choices[i] != NULL; i++) {
        sw_speller_offer(&speller, choices[i]);
    }
    scope_fail(self, where, "\"%s\" is unknown here; did you mean \"%s\"?", speller.word,
               speller.nearest);
    return 0;
}

bool scope_check_keys(scope *self, const json_t *object, const char *const *keys)
{
    if (!json_is_object(object)) {
        scope_fail(self, object, "expected an object");
    }
    const char *key = NULL;
    json_t *member = NULL;
    json_object_foreach ((json_t *)object, key, member) {
        scope_choose(self, json_is_boolean(member) || json_is_null(member) ? object : member, key,
                     keys);
    }
    return !self->stopped;
}

static place bracketed_place(scope *self, const char *text, const json_t *where)
{
    static const char *const words[] = {"",         "program",  "vector", "io",
                                        "resource", "register", NULL};
    static const sw_name memories[] = {SW_DATA_MEM, SW_PROGRAM_MEM,  SW_VECTOR_MEM,
                                       SW_IO_MEM,   SW_RESOURCE_MEM, SW_REGISTER_MEM};
    char *word = alloc_text(text);
    char *index = strchr(word, '[');
    *index++ = '\0';
    index[strlen(index) - 1] = '\0';
    place at = {memories[scope_choose(self, where, word, words)], 0};
    at.offset = scope_expression(self, index, where);
    free(word);
    return at;
}

place scope_place(scope *self, const char *text, const json_t *where)
{
    size_t length = strlen(text);
    if (strchr(text, '[') != NULL && text[length - 1] == ']') {
        return bracketed_place(self, text, where);
    }
    if (strncmp(text, "IO_", strlen("IO_")) == 0) {
        return (place){SW_IO_MEM, scope_expression(self, text, where)};
    }
    bool numbered = length > 1 && strspn(text + 1, "0123456789") == length - 1;
    unsigned long number = numbered ? strtoul(text + 1, NULL, 10) : SW_REGISTER_COUNT;
    if ((text[0] != 'r' && text[0] != 'R') || number >= SW_REGISTER_COUNT) {
        scope_fail(self, where,
                   "\"%s\" is no place; write r0 to r255, IO_x, [address], program[n], vector[n] "
                   "or io[n]",
                   text);
    }
    return (place){SW_REGISTER_MEM, (uint32_t)number};
}
