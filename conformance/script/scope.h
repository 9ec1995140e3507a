/* One case of a vector, and the names that its expressions may use.
 *
 * The first fault sticks: after it, every function here does nothing and gives 0 or NULL, so code
 * that reads a case runs straight through and looks at `stopped` once. */
#ifndef CONFORMANCE_SCRIPT_SCOPE_H
#define CONFORMANCE_SCRIPT_SCOPE_H

#include "conformance/script/target.h"
#include "conformance/suite/vector.h"

typedef struct {
    bool has[SW_NAME_COUNT];
} name_set;

typedef struct {
    const char *name;
    sw_buffer bytes;
    uint32_t address;
    enum { BLOB_CONTENT, BLOB_HASH, BLOB_NAME } role;
} blob;

/* What the cases of one vector share. */
typedef struct {
    const target *target;
    const vector *vector;
    uint64_t random;
    size_t elements_left;
    name_set uses;    /* the specification's names that the vector mentions */
    name_set implied; /* and those that the harness uses on its behalf */
} workshop;

typedef struct {
    workshop *shop;
    const sw_constants *constants;
    size_t index; /* of the case */
    filled body;
    sw_symbol *symbols;
    size_t symbol_count;
    blob *blobs;
    size_t blob_count;
    sw_program code;

    /* The names that exist only while a check is judged. */
    sw_symbol *saved;
    size_t saved_count;
    bool checking;
    uint32_t value;
    uint64_t elapsed;

    bool stopped;
    bool skipped; /* it stopped because the client lacks something, not because of the file */
    sw_error reason;
} scope;

void scope_free(scope *self);

/* Stops with "file:line:column: message" for a value of the case. */
void scope_fail(scope *self, const json_t *where, const char *format, ...) SW_PRINTF(3, 4);
void scope_skip(scope *self, const char *format, ...) SW_PRINTF(2, 3);

/* Takes from the vector's allowance of elements. False once stopped. */
bool scope_spend(scope *self, const json_t *where, uint64_t elements);

void scope_define(scope *self, const char *name, const char *suffix, int64_t value);
void scope_save(scope *self, const char *name, uint32_t value);

/* A name's number. This notes that the vector uses it. */
uint32_t scope_constant(scope *self, sw_name name);
uint32_t scope_implied_constant(scope *self, sw_name name);

/* `where` is only for messages. */
uint32_t scope_expression(scope *self, const char *expression, const json_t *where);
uint32_t scope_number(scope *self, const json_t *value);

/* Members of an object. An absent one gives `otherwise`, false or NULL. */
uint32_t scope_get_number(scope *self, const json_t *object, const char *key, uint32_t otherwise);
bool scope_get_flag(scope *self, const json_t *object, const char *key);
const char *scope_get_text(scope *self, const json_t *object, const char *key);
const json_t *scope_get_list(scope *self, const json_t *object, const char *key);
const json_t *scope_get_object(scope *self, const json_t *object, const char *key);

/* The same as a number, but it must be there. */
uint32_t scope_need_number(scope *self, const json_t *object, const char *key);

/* The position of a word in a NULL-ended list, or 0 after naming the nearest. */
size_t scope_choose(scope *self, const json_t *where, const char *word, const char *const *choices);
bool scope_check_keys(scope *self, const json_t *object, const char *const *keys);

/* Reads "r17", "IO_TIMER", "vector[…]", "[…]" and so on. */
place scope_place(scope *self, const char *text, const json_t *where);

#endif
