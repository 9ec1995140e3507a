#include "core/constants/definitions.h"

#include <string.h>

void sw_definitions_free(sw_definitions *found)
{
    sw_buffer_free(&found->definitions);
    sw_buffer_free(&found->entries);
    sw_symbol_table_free(&found->names);
    sw_symbol_table_free(&found->types);
}

sw_entry *sw_definitions_entry(const sw_definitions *found, const char *name)
{
    size_t number = sw_symbol_table_find(&found->names, name);
    return number != SW_NO_SYMBOL ? (sw_entry *)found->entries.data + number : NULL;
}

const sw_definition *sw_definitions_at(const sw_definitions *found, size_t index)
{
    return (const sw_definition *)found->definitions.data + index;
}

bool sw_definitions_spell(const sw_token *token, sw_spelling name)
{
    /* Ruling E8. */
    static const struct {
        const char *text;
        sw_name name;
    } others[] = {{"CMD_WRITEMEM", SW_CMD_DATA},
                  {"IO_TTRIGGER", SW_IO_TIMER_TRIGGER},
                  {"TIMER_EVENT", SW_VEC_TIMER},
                  {"VEC_ENTER_TEXTMODE", SW_CALL_ENTER_LINEMODE},
                  {"CALL_DEBUG_OUTPUT", SW_CALL_DEBUG_PRINT}};
    size_t quotes = token->kind == TOKEN_STRING ? 1 : 0;
    size_t length = token->length - 2 * quotes;
    if ((token->kind != TOKEN_NAME && token->kind != TOKEN_STRING) || length > SW_MAX_NAME_LENGTH) {
        return false;
    }
    memcpy(name, token->start + quotes, length);
    name[length] = '\0';
    for (size_t i = 0; i < sizeof others / sizeof *others; i++) {
        if (strcmp(name, others[i].text) == 0) {
            const char *ours = sw_name_text(others[i].name);
            memcpy(name, ours, strlen(ours) + 1);
        }
    }
    return true;
}

static bool is_operator(const sw_token *token)
{
    return sw_token_is(token, "+ - * / % << >> >>> & | ^ ~");
}

/* A line that starts with an operator carries on the one before, but only in a statement that has
 * its own end. Otherwise it may be a list item in prose. */
const sw_token *sw_definitions_value_end(const sw_token *first, bool enclosed)
{
    const sw_token *line_end = NULL;
    const sw_token *at = first;
    for (int depth = 0; at->length > 0 && at < first + SW_MAX_VALUE_TOKENS; at++) {
        if (depth == 0 && (sw_token_is(at, ", ;") || sw_token_nesting(at) < 0)) {
            return at;
        }
        if (depth == 0 && at->starts_line && !enclosed && at > first && !is_operator(at - 1)) {
            line_end = line_end != NULL ? line_end : at;
            if (!is_operator(at)) {
                break;
            }
        }
        depth += sw_token_nesting(at);
    }
    if (at == first + SW_MAX_VALUE_TOKENS) {
        return first;
    }
    return line_end != NULL ? line_end : at;
}
