/* Finds where a source file gives a name a value, whoever's name it is. */
#ifndef SW_CONSTANTS_DEFINITIONS_H
#define SW_CONSTANTS_DEFINITIONS_H

#include "core/constants/tokens.h"
#include "core/expression.h"
#include "core/names.h"
#include "core/symbol_table.h"

enum { SW_MAX_DEFINITIONS = 100000, SW_MAX_VALUE_TOKENS = 400 };

typedef struct {
    const sw_token *name;
    const sw_token *value;      /* the start of its expression, or NULL for zero */
    const sw_token *parameters; /* the first of a macro's, or NULL */
    uint32_t addend;            /* to the expression, for a member that counts on from another */
    uint32_t iota;
    uint32_t next;  /* one more than the index of the name's next definition, or 0 */
    bool in_macro;  /* it ends with the #define, not with a line */
    bool is_weak;   /* `NAME: value` may as well be a label, or a table that the name indexes */
    bool is_unsure; /* its value depends on an #if */
} sw_definition;

typedef enum { ENTRY_UNTRIED, ENTRY_IN_PROGRESS, ENTRY_KNOWN } sw_entry_state;

/* All that is known of one name. */
typedef struct {
    uint32_t first; /* indexes of its definitions */
    uint32_t last;
    bool has_strong;
    bool is_used; /* by an expression that was evaluated */
    sw_entry_state state;
    int64_t value;
    const sw_token *place; /* of the definition that gave the value */
} sw_entry;

/* A zeroed one is empty. */
typedef struct {
    sw_buffer definitions;
    sw_buffer entries;
    sw_symbol_table names; /* numbered as `entries` is */
    sw_symbol_table types; /* those that the file declares */
    bool is_json;
    bool is_go;
    bool zero_is_octal;    /* the file is in a language of the C family */
    bool has_signed_bytes; /* as Java has, where -1 is how one writes 0xFF */
    bool failed;           /* memory ran out, or there are too many */
} sw_definitions;

void sw_definitions_find(sw_definitions *found, const sw_token *tokens);
void sw_definitions_free(sw_definitions *found);

/* NULL for a name with no definition. */
sw_entry *sw_definitions_entry(const sw_definitions *found, const char *name);
const sw_definition *sw_definitions_at(const sw_definitions *found, size_t index);

/* The token after the expression that starts at `first`, or `first` if that is too long. `enclosed`
 * if a line end does not end it. */
const sw_token *sw_definitions_value_end(const sw_token *first, bool enclosed);

/* Copies a name or the content of a string, and gives our spelling for one of the specification's
 * other ones. False for any other token, and for one that is too long. */
typedef char sw_spelling[SW_MAX_NAME_LENGTH + 1];
bool sw_definitions_spell(const sw_token *token, sw_spelling name);

#endif
