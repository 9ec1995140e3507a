/* Source text in any of the usual languages as tokens, without comments. */
#ifndef SW_CONSTANTS_TOKENS_H
#define SW_CONSTANTS_TOKENS_H

#include "core/buffer.h"

typedef enum {
    TOKEN_END,
    TOKEN_NAME,
    TOKEN_NUMBER,
    TOKEN_STRING, /* with its quotes, single or double */
    TOKEN_SYMBOL,
    TOKEN_DEFINE,
    TOKEN_DEFINE_END,
    TOKEN_CONDITION /* an #if, #else or #endif whose outcome the file does not give */
} sw_token_kind;

typedef struct {
    const char *start;
    uint32_t length;
    uint8_t kind;
    bool starts_line;
} sw_token;

/* Fills `tokens` with an array of them. It has TOKEN_MARGIN of TOKEN_END at either end, so that a
 * token's neighbours can be looked at freely. The name of the `file` tells Python, where //
 * divides, and C. Returns NULL, or the start of a comment that never ends. */
enum { TOKEN_MARGIN = 4 };
const char *sw_tokens_read(const char *text, const char *file, sw_buffer *tokens);

/* Whether the token is one of the words, which are set apart by spaces. Case does not count. */
bool sw_token_is(const sw_token *token, const char *words);

/* 1 for an opening bracket of any kind, -1 for a closing one, and 0 otherwise. */
int sw_token_nesting(const sw_token *token);

/* Reads a number in the notation of any of the languages. */
bool sw_token_number(const sw_token *token, bool zero_is_octal, int64_t *value);

#endif
