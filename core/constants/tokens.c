#include "core/constants/tokens.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

enum { MAX_KNOWN_DEPTH = 64 };

typedef struct {
    const char *at;
    bool is_python;
    bool is_c;
    sw_buffer *tokens;
    bool starts_line;
    bool in_define;
    bool in_equ;           /* a line of assembly, where ; starts a comment */
    size_t depth;          /* of #if */
    size_t skipping_depth; /* that of the #if whose branch is being left out, or 0 */
    uint64_t literal;      /* a bit for each depth: its condition was a plain 0 or 1 */
    uint64_t taken;        /* and a branch of it has been read */
} lexer;

static bool starts_with(const char *text, const char *prefix)
{
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

bool sw_token_is(const sw_token *token, const char *words)
{
    while (*words != '\0') {
        size_t length = 0;
        while (words[length] != ' ' && words[length] != '\0') {
            length++;
        }
        if (length == token->length && strncasecmp(token->start, words, length) == 0) {
            return true;
        }
        words += length + (words[length] == ' ');
    }
    return false;
}

int sw_token_nesting(const sw_token *token)
{
    return sw_token_is(token, "( [ {") - sw_token_is(token, ") ] }");
}

static void add(lexer *self, sw_token_kind kind, size_t length)
{
    bool is_mark = kind == TOKEN_END || kind >= TOKEN_DEFINE;
    sw_token token = {self->at, is_mark ? 0 : (uint32_t)length, (uint8_t)kind, self->starts_line};
    if (self->skipping_depth == 0) {
        sw_buffer_append(self->tokens, &token, sizeof token);
    }
    self->in_equ |= kind == TOKEN_NAME && sw_token_is(&token, "equ");
    self->at += length;
    self->starts_line = false;
}

static bool is_name_part(char c)
{
    return isalnum((unsigned char)c) || c == '_' || (unsigned char)c >= 0x80;
}

static size_t name_length(const char *text)
{
    size_t length = 0;
    while (is_name_part(text[length]) && !starts_with(text + length, "\xC2\xA0")) {
        length++;
    }
    return length;
}

/* Takes in the point of a fraction, and the digit separators of C++. */
static size_t number_length(const char *text)
{
    size_t length = 1 + name_length(text + 1);
    while ((text[length] == '.' && isdigit((unsigned char)text[length + 1])) ||
           (text[length] == '\'' && isxdigit((unsigned char)text[length + 1]))) {
        length += 1 + name_length(text + length + 1);
    }
    return length;
}

/* 0 if the line ends first. */
static size_t string_length(const char *text)
{
    size_t length = 1;
    for (; text[length] != text[0]; length++) {
        length += text[length] == '\\' && text[length + 1] != '\0';
        if (text[length] == '\0' || (text[length] == '\n' && text[length - 1] != '\\')) {
            return 0;
        }
    }
    return length + 1;
}

static size_t symbol_length(const char *text)
{
    if (starts_with(text, ">>>")) {
        return 3;
    }
    bool doubled = text[1] == text[0] && strchr("<>=:&|*", text[0]) != NULL;
    bool compound = text[1] == '=' && strchr("<>!:+-*/%&|^", text[0]) != NULL;
    return doubled || compound || starts_with(text, "=>") ? 2 : 1;
}

static void skip_line(lexer *self)
{
    self->at += strcspn(self->at, "\n");
}

/* Only a condition that is a plain 0 or 1 is followed. Both branches of any other are read. */
static void follow_condition(lexer *self, const sw_token *word)
{
    const char *rest = word->start + word->length;
    rest += strspn(rest, " \t");
    bool opens = sw_token_is(word, "if ifdef ifndef");
    bool is_literal = (rest[0] == '0' || rest[0] == '1') &&
                      strchr("\n/", rest[1 + strspn(rest + 1, " \t")]) != NULL;
    self->depth += opens;
    uint64_t bit = self->depth < MAX_KNOWN_DEPTH ? UINT64_C(1) << self->depth : 0;
    if (self->skipping_depth == self->depth) {
        self->skipping_depth = 0;
    }
    if (opens) {
        self->literal = is_literal ? self->literal | bit : self->literal & ~bit;
        self->taken &= ~bit;
    } else if (!is_literal && (self->taken & bit) == 0 && sw_token_is(word, "elif")) {
        self->literal &= ~bit;
    }
    if ((self->literal & bit) == 0) {
        add(self, TOKEN_CONDITION, 0);
    } else if (self->skipping_depth == 0 && !sw_token_is(word, "endif")) {
        bool wanted = (self->taken & bit) == 0 && !(is_literal && rest[0] == '0');
        self->skipping_depth = wanted ? 0 : self->depth;
        self->taken |= wanted ? bit : 0;
    }
    self->depth -= sw_token_is(word, "endif");
}

/* "# define ..." is more likely a comment, except within an #if or a file that is named as C. */
static void read_directive(lexer *self)
{
    size_t gap = strspn(self->at + 1, " \t");
    const sw_token word = {.start = self->at + 1 + gap,
                           .length = (uint32_t)name_length(self->at + 1 + gap)};
    bool is_directive = self->starts_line && !self->is_python &&
                        (gap == 0 || self->depth > 0 || self->is_c) &&
                        islower((unsigned char)*word.start);
    if (is_directive && sw_token_is(&word, "define")) {
        add(self, TOKEN_DEFINE, 1 + gap + word.length);
        self->in_define = true;
        return;
    }
    if (is_directive && (sw_token_is(&word, "if ifdef ifndef") ||
                         (self->depth > 0 && sw_token_is(&word, "elif else endif")))) {
        follow_condition(self, &word);
    }
    /* A block comment may start on the line and go on past it. */
    while (*self->at != '\0' && *self->at != '\n' &&
           !(is_directive && starts_with(self->at, " /*"))) {
        self->at++;
    }
}

static void end_line(lexer *self)
{
    if (self->in_define) {
        add(self, TOKEN_DEFINE_END, 0);
    }
    self->in_define = self->in_equ = false;
    self->starts_line = true;
}

static bool starts_line_comment(const lexer *self)
{
    const char *at = self->at;
    return (starts_with(at, "//") && !self->is_python) ||
           (at[0] == ';' && (self->starts_line || self->in_equ)) ||
           (starts_with(at, "--") && (self->starts_line || (isblank((unsigned char)at[-1]) &&
                                                            isspace((unsigned char)at[2]))));
}

/* What closes the block comment or long string that starts here, or NULL. */
static const char *closer_of(const lexer *self)
{
    if (starts_with(self->at, "/*") && !self->is_python) {
        return "*/";
    }
    return starts_with(self->at, "\"\"\"") ? "\"\"\"" : starts_with(self->at, "'''") ? "'''" : NULL;
}

static bool is_dollar_number(const char *text)
{
    return text[0] == '$' && isxdigit((unsigned char)text[1]);
}

static void read_token(lexer *self)
{
    const char *at = self->at;
    if (isdigit((unsigned char)*at) || is_dollar_number(at)) {
        add(self, TOKEN_NUMBER, number_length(at));
    } else if (is_name_part(*at)) {
        add(self, TOKEN_NAME, name_length(at));
    } else if (*at == '/' && at[1] == '/') {
        add(self, TOKEN_SYMBOL, 1);
        self->at++;
    } else if (*at == ';' && isblank((unsigned char)at[-1]) &&
               at[1 + strcspn(at + 1, ";\n")] != ';' && !self->is_c) {
        add(self, TOKEN_SYMBOL, 1);
        skip_line(self); /* set apart so, it starts a comment, as in an INI file */
    } else if (*at != '"' && *at != '\'') {
        add(self, TOKEN_SYMBOL, symbol_length(at));
    } else if (string_length(at) > 0) {
        add(self, TOKEN_STRING, string_length(at));
    } else {
        skip_line(self); /* an apostrophe in prose, or a comment in Basic */
    }
}

static void add_margin(lexer *self)
{
    self->skipping_depth = 0;
    for (int i = 0; i < TOKEN_MARGIN; i++) {
        self->starts_line = true;
        add(self, TOKEN_END, 0);
    }
    self->starts_line = true;
}

const char *sw_tokens_read(const char *text, const char *file, sw_buffer *tokens)
{
    const char *dot = strrchr(file, '.');
    const sw_token extension = {.start = dot, .length = dot != NULL ? (uint32_t)strlen(dot) : 0};
    lexer self = {.at = text,
                  .is_python = sw_token_is(&extension, ".py"),
                  .is_c = sw_token_is(&extension, ".h .hh .hpp .c .cc .cpp"),
                  .tokens = tokens};
    add_margin(&self);
    while (*self.at != '\0') {
        const char *closer = closer_of(&self);
        if (closer != NULL) {
            const char *end = strstr(self.at + strlen(closer), closer);
            if (end == NULL) {
                return self.at;
            }
            self.at = end + strlen(closer);
        } else if (*self.at == '\n') {
            end_line(&self);
            self.at++;
        } else if (*self.at == '\\' && self.at[1 + strspn(self.at + 1, " \t")] == '\n') {
            self.at = strchr(self.at, '\n') + 1;
        } else if (isspace((unsigned char)*self.at) || starts_with(self.at, "\xC2\xA0")) {
            self.at += isspace((unsigned char)*self.at) ? 1 : 2;
        } else if (*self.at == '#') {
            read_directive(&self);
        } else if (starts_line_comment(&self)) {
            skip_line(&self);
        } else {
            read_token(&self);
        }
    }
    end_line(&self);
    add_margin(&self);
    return NULL;
}

static unsigned read_base(const char **at, const char *end, bool zero_is_octal)
{
    const char *text = *at;
    if (text[0] == '$') {
        ++*at;
        return 16;
    }
    if (tolower((unsigned char)end[-1]) == 'h') {
        return 16;
    }
    if (text[0] != '0' || end - text < 2) {
        return 10;
    }
    int letter = tolower((unsigned char)text[1]);
    if (letter == 'x' || letter == 'b' || letter == 'o') {
        *at += 2;
        return letter == 'x' ? 16 : letter == 'b' ? 2 : 8;
    }
    return zero_is_octal ? 8 : 10;
}

bool sw_token_number(const sw_token *token, bool zero_is_octal, int64_t *value)
{
    static const char digits[] = "0123456789abcdef";
    const char *at = token->start;
    const char *end = at + token->length;
    unsigned base = read_base(&at, end, zero_is_octal);
    const char *first = at;
    *value = 0;
    for (; at < end; at++) {
        const char *digit = memchr(digits, tolower((unsigned char)*at), base);
        if (digit == NULL && *at != '_' && *at != '\'') {
            break;
        }
        if (digit != NULL && (__builtin_mul_overflow(*value, base, value) ||
                              __builtin_add_overflow(*value, digit - digits, value))) {
            return false;
        }
    }
    const sw_token suffix = {.start = at, .length = (uint32_t)(end - at)};
    return at > first &&
           (at == end ||
            sw_token_is(&suffix,
                        ".0 u l ul lu ll ull llu n h u8 u16 u32 u64 usize i8 i16 i32 i64 isize"));
}
