#include "conformance/suite/vector.h"

#include "core/names.h"
#include "core/text.h"
#include "support/alloc.h"

#include <stdlib.h>
#include <string.h>

#define ID_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789/-_.+"
enum { LONGEST_ID = 200, LONGEST_LIST = 512 };

#define VECTOR_KEYS                                                                                \
    "id", "why", "spec", "covers", "rulings", "needs", "provides", "requires", "banks", "blobs",   \
        "code", "steps", "columns", "cases", "each", "setup", "may_close", "wipes", "strict_only", \
        "format"
#define STEP_KEYS                                                                                  \
    "note", "given", "run", "call", "event", "args", "watch", "unwatch", "send", "frames",         \
        "pause", "app", "disconnect", "restore", "repeat", "split", "trickle", "session", "plain", \
        "ask", "confirm", "expect", "raises", "keep_exception", "result", "results", "events",     \
        "more_events", "no_events", "data", "no_data", "payload", "features", "assert", "wait",    \
        "then", "forget"

const char *const step_keys[] = {STEP_KEYS, NULL};

#define fail_at(self, value, error, ...)                                                           \
    document_fail((self)->file, filled_origin(&(self)->body, value), error, __VA_ARGS__)

static bool is_id(const char *text)
{
    size_t length = strspn(text, ID_CHARACTERS);
    return length > 0 && length <= LONGEST_ID && text[length] == '\0' && text[0] != '-';
}

/* A list of texts, or one text. */
static bool read_list(vector *self, const char *key, string_list *list, sw_error *error)
{
    const json_t *value = json_object_get(self->body.root, key);
    size_t count = json_is_array(value) ? json_array_size(value) : value != NULL;
    for (size_t i = 0; i < count; i++) {
        const json_t *item = json_is_array(value) ? json_array_get(value, i) : value;
        if (!json_is_string(item) || count > LONGEST_LIST) {
            return fail_at(self, value, error, "\"%s\" must list up to %d texts", key,
                           LONGEST_LIST);
        }
        string_list_add_once(list, json_string_value(item));
    }
    return true;
}

static bool check_names(const vector *self, sw_error *error)
{
    for (size_t i = 0; i < self->covers.count; i++) {
        sw_speller speller = {.word = self->covers.items[i]};
        if (sw_name_parse(speller.word) != SW_NO_NAME) {
            continue;
        }
        for (sw_name name = 0; name < SW_NAME_COUNT; name++) {
            sw_speller_offer(&speller, sw_name_text(name));
        }
        return fail_at(self, json_object_get(self->body.root, "covers"), error,
                       "unknown name \"%s\"; did you mean %s?", speller.word, speller.nearest);
    }
    for (size_t i = 0; i < self->rulings.count; i++) {
        const char *ruling = self->rulings.items[i];
        char *end = NULL;
        long number = ruling[0] == 'O' && ruling[1] > '0' ? strtol(ruling + 1, &end, 10) : 0;
        if (number < 1 || number > OPEN_POINT_COUNT || *end != '\0') {
            return fail_at(self, json_object_get(self->body.root, "rulings"), error,
                           "\"%s\" is not an open point, O1 to O%d; name others in \"spec\"",
                           ruling, OPEN_POINT_COUNT);
        }
    }
    return true;
}

static bool add_case(vector *self, const char *name, json_t *row, sw_error *error)
{
    size_t width = json_array_size(json_object_get(self->body.root, "columns"));
    if (!is_id(name)) {
        return fail_at(self, row, error, "a case's name takes letters, digits and / - _ . +");
    }
    if (!json_is_array(row) || json_array_size(row) != width) {
        return fail_at(self, row, error, "case %s must be a list of %zu cells, one for each column",
                       name, width);
    }
    string_list_add(&self->case_names, name);
    json_array_append(self->rows, row);
    return true;
}

static bool read_table(vector *self, sw_error *error)
{
    json_t *cases = json_object_get(self->body.root, "cases");
    const json_t *columns = json_object_get(self->body.root, "columns");
    if (cases == NULL && columns == NULL) {
        return true;
    }
    string_list names = {0};
    bool good = read_list(self, "columns", &names, error);
    size_t count = json_array_size(cases) + json_object_size(cases);
    if (good && (names.count == 0 || names.count != json_array_size(columns) || count == 0 ||
                 count > MAX_CASES)) {
        good = fail_at(self, self->body.root, error,
                       "a table needs distinct \"columns\" and 1 to %d \"cases\"", MAX_CASES);
    }
    string_list_free(&names);
    self->rows = json_array();
    for (size_t i = 0; good && i < json_array_size(cases); i++) {
        char *number = alloc_printf("%zu", i + 1);
        good = add_case(self, number, json_array_get(cases, i), error);
        free(number);
    }
    const char *name = NULL;
    json_t *row = NULL;
    json_object_foreach (cases, name, row) {
        good = good && add_case(self, name, row, error);
    }
    return good;
}

static void add_width_need(vector *self, int width)
{
    if (!string_list_has(&self->rulings, "O41")) {
        string_list_add_once(&self->needs, width == 8 ? "8-bit banks" : "16-bit banks");
    }
}

/* How narrow elements travel is an open point, so whatever sends them needs it. */
static void add_implied_needs(vector *self)
{
    if (json_object_get(self->body.root, "blobs") != NULL) {
        add_width_need(self, 8);
    }
    const char *key = NULL;
    json_t *bank = NULL;
    json_object_foreach (json_object_get(self->body.root, "banks"), key, bank) {
        const json_t *width = json_object_get(bank, "width");
        for (int narrow = 8; narrow <= 16; narrow += 8) {
            if (json_is_string(width) || json_integer_value(width) == narrow) {
                add_width_need(self, narrow);
            }
        }
    }
}

static bool asks_a_person(const json_t *step)
{
    return json_object_get(step, "ask") != NULL || json_object_get(step, "confirm") != NULL;
}

static bool read_heading(vector *self, const json_t *source, sw_error *error)
{
    static const char *const inline_keys[] = {VECTOR_KEYS, STEP_KEYS, NULL};
    static const char *const stepped_keys[] = {VECTOR_KEYS, "note", "given", NULL};
    static const char *const setups[] = {"known", "none", "fresh", NULL};
    const document *file = self->file;
    const json_t *steps = json_object_get(source, "steps");
    int setup = SETUP_KNOWN;
    /* The source is checked, since it has places in the file; texts are then taken as filled in. */
    if (!document_check_keys(file, source, steps != NULL ? stepped_keys : inline_keys, error) ||
        !document_require(file, source, "id", error) ||
        !document_get_text(file, source, "id", &self->id, error) ||
        !document_get_text(file, source, "why", &self->why, error) ||
        !document_get_text(file, source, "spec", &self->spec, error) ||
        !document_get_choice(file, source, "setup", setups, &setup, error) ||
        !document_get_bool(file, source, "may_close", &self->may_close, error) ||
        !document_get_bool(file, source, "wipes", &self->wipes, error) ||
        !document_get_bool(file, source, "strict_only", &self->strict_only, error)) {
        return false;
    }
    self->setup = (setup_kind)setup;
    self->attended = asks_a_person(source);
    for (size_t i = 0; i < json_array_size(steps); i++) {
        self->attended = self->attended || asks_a_person(json_array_get(steps, i));
    }
    return true;
}

bool vector_read(vector *self, const document *file, const json_t *source, const json_t *values,
                 size_t *budget, sw_error *error)
{
    static const char *const dropped[] = {"each", NULL};
    *self = (vector){.file = file};
    if (!read_heading(self, source, error)) {
        return false;
    }
    if (values == NULL) {
        self->body.root = json_incref((json_t *)source);
    } else if (!template_fill(&self->body, source, NULL, values, dropped, budget, error)) {
        return document_fail(file, source, error, "%s", error->message);
    }
    self->id = json_string_value(json_object_get(self->body.root, "id"));
    self->why = json_string_value(json_object_get(self->body.root, "why"));
    self->spec = json_string_value(json_object_get(self->body.root, "spec"));
    if (self->id == NULL || !is_id(self->id)) {
        return document_member_fail(file, source, "id", error,
                                    "an id takes up to %d letters, digits and / - _ . +",
                                    LONGEST_ID);
    }
    if (!read_list(self, "covers", &self->covers, error) ||
        !read_list(self, "rulings", &self->rulings, error) ||
        !read_list(self, "needs", &self->needs, error) ||
        !read_list(self, "provides", &self->provides, error)) {
        return false;
    }
    add_implied_needs(self);
    return check_names(self, error) && read_table(self, error);
}

void vector_free(vector *self)
{
    filled_free(&self->body);
    string_list_free(&self->covers);
    string_list_free(&self->rulings);
    string_list_free(&self->needs);
    string_list_free(&self->provides);
    string_list_free(&self->case_names);
    json_decref(self->rows);
    free(self->case_selected);
}

size_t vector_case_count(const vector *self)
{
    return self->case_names.count > 0 ? self->case_names.count : 1;
}

char *vector_case_id(const vector *self, size_t index)
{
    return self->case_names.count > 0
               ? alloc_printf("%s#%s", self->id, self->case_names.items[index])
               : alloc_text(self->id);
}

bool vector_fill_case(const vector *self, size_t index, filled *out, size_t *budget,
                      sw_error *error)
{
    static const char *const dropped[] = {"columns", "cases", "why", NULL};
    const json_t *columns = json_object_get(self->body.root, "columns");
    json_t *values = json_object();
    for (size_t i = 0; i < json_array_size(columns); i++) {
        json_object_set(values, json_string_value(json_array_get(columns, i)),
                        json_array_get(json_array_get(self->rows, index), i));
    }
    bool good = template_fill(out, self->body.root, &self->body, values, dropped, budget, error);
    json_decref(values);
    return good || fail_at(self, self->body.root, error, "%s", error->message);
}

bool vector_is_basic(const vector *self)
{
    return strncmp(self->id, "basics/", strlen("basics/")) == 0;
}
