#include "core/expression.h"

#include <ctype.h>
#include <string.h>

enum { MAX_DEPTH = 64, QUOTED_LENGTH = 24 };

typedef struct {
    const char *at;
    sw_resolver *resolve;
    void *context;
    sw_error *error;
    int depth;
    int unused; /* above 0 in an operand that &&, || or ?: throws away, where 1/0 is harmless */
} parser;

typedef enum {
    SHIFT_LEFT,
    SHIFT_RIGHT,
    AT_MOST,
    AT_LEAST,
    EQUAL,
    UNEQUAL,
    BOTH,
    EITHER,
    TIMES,
    DIVIDE,
    REMAINDER,
    PLUS,
    MINUS,
    LESS,
    GREATER,
    AND,
    XOR,
    OR,
    NO_OPERATOR
} binary_operator;

/* Longer spellings come first. */
static const struct {
    char text[3];
    int precedence;
} operators[NO_OPERATOR] = {
    [SHIFT_LEFT] = {"<<", 8}, [SHIFT_RIGHT] = {">>", 8}, [AT_MOST] = {"<=", 7},
    [AT_LEAST] = {">=", 7},   [EQUAL] = {"==", 6},       [UNEQUAL] = {"!=", 6},
    [BOTH] = {"&&", 2},       [EITHER] = {"||", 1},      [TIMES] = {"*", 10},
    [DIVIDE] = {"/", 10},     [REMAINDER] = {"%", 10},   [PLUS] = {"+", 9},
    [MINUS] = {"-", 9},       [LESS] = {"<", 7},         [GREATER] = {">", 7},
    [AND] = {"&", 5},         [XOR] = {"^", 4},          [OR] = {"|", 3},
};

static bool read_conditional(parser *self, int64_t *value);

static char peek(parser *self)
{
    while (*self->at == ' ' || *self->at == '\t') {
        self->at++;
    }
    return *self->at;
}

static bool fail_expecting(const parser *self, const char *wanted)
{
    size_t length = strcspn(self->at, "\n");
    if (length == 0) {
        return sw_fail(self->error, "expected %s", wanted);
    }
    return sw_fail(self->error, "expected %s, not \"%.*s\"", wanted,
                   length < QUOTED_LENGTH ? (int)length : QUOTED_LENGTH, self->at);
}

static bool is_name_part(char c)
{
    return isalnum((unsigned char)c) || c == '_' || c == '.';
}

size_t sw_expression_name_length(const char *text)
{
    if (isdigit((unsigned char)*text)) {
        return 0;
    }
    size_t length = 0;
    while (is_name_part(text[length])) {
        length++;
    }
    return length;
}

static unsigned digit_value(char c)
{
    int letter = tolower((unsigned char)c);
    return isdigit(letter)    ? (unsigned)(letter - '0')
           : isxdigit(letter) ? (unsigned)(letter - 'a' + 10)
                              : 16;
}

static bool read_number(parser *self, int64_t *value)
{
    const char *digits = self->at;
    unsigned base = 10;
    if (digits[0] == '$') {
        base = 16;
        digits++;
    } else if (digits[0] == '0' && digits[1] != '\0' && strchr("xXbB", digits[1]) != NULL) {
        base = tolower((unsigned char)digits[1]) == 'x' ? 16 : 2;
        digits += 2;
    }
    uint64_t total = 0;
    const char *end = digits;
    for (; digit_value(*end) < base || (*end == '_' && end > digits); end++) {
        if (*end != '_' && (__builtin_mul_overflow(total, base, &total) ||
                            __builtin_add_overflow(total, digit_value(*end), &total))) {
            return sw_fail(self->error, "the number does not fit in 64 bits");
        }
    }
    if (end == digits || is_name_part(*end)) {
        return fail_expecting(self, "a whole number");
    }
    self->at = end;
    *value = (int64_t)total;
    return true;
}

static bool read_character(parser *self, int64_t *value)
{
    static const char escapes[] = "0abtnvfr\\'\"";
    static const char meanings[] = "\0\a\b\t\n\v\f\r\\'\"";
    const char *last = self->at + 1;
    *value = (unsigned char)*last;
    bool valid = *value >= ' ' && *value <= '~';
    if (*last == '\\') {
        const char *escape = memchr(escapes, *++last, sizeof escapes - 1);
        valid = escape != NULL;
        *value = valid ? meanings[escape - escapes] : 0;
    }
    if (!valid || last[1] != '\'') {
        return fail_expecting(self, "one ASCII character in quotes");
    }
    self->at = last + 2;
    return true;
}

static bool read_name(parser *self, int64_t *value)
{
    size_t length = *self->at == '@' ? 1 : sw_expression_name_length(self->at);
    if (length == 0) {
        return fail_expecting(self, "a number or a name");
    }
    if (length > SW_MAX_NAME_LENGTH) {
        return sw_fail(self->error, "a name has at most %d characters", SW_MAX_NAME_LENGTH);
    }
    char name[SW_MAX_NAME_LENGTH + 1];
    memcpy(name, self->at, length);
    name[length] = '\0';
    if (self->resolve == NULL) {
        return sw_fail(self->error, "unknown name \"%s\"", name);
    }
    if (!self->resolve(self->context, name, value, self->error)) {
        return false;
    }
    self->at += length;
    return true;
}

static bool read_symbol(parser *self, char symbol, const char *wanted)
{
    if (peek(self) != symbol) {
        return fail_expecting(self, wanted);
    }
    self->at++;
    return true;
}

static bool read_nested(parser *self, bool (*read)(parser *, int64_t *), int64_t *value)
{
    if (self->depth == MAX_DEPTH) {
        return sw_fail(self->error, "the expression nests more than %d deep", MAX_DEPTH);
    }
    self->depth++;
    bool ok = read(self, value);
    self->depth--;
    return ok;
}

static bool read_operand(parser *self, int64_t *value)
{
    char first = peek(self);
    if (first == '(') {
        self->at++;
        return read_nested(self, read_conditional, value) && read_symbol(self, ')', "\")\"");
    }
    if (first == '-' || first == '+' || first == '~' || first == '!') {
        self->at++;
        if (!read_nested(self, read_operand, value)) {
            return false;
        }
        *value = first == '-'   ? (int64_t)(0 - (uint64_t)*value)
                 : first == '~' ? ~*value
                 : first == '!' ? !*value
                                : *value;
        return true;
    }
    if (first == '\'') {
        return read_character(self, value);
    }
    return isdigit((unsigned char)first) || first == '$' ? read_number(self, value)
                                                         : read_name(self, value);
}

static const char *why_undefined(binary_operator operation, int64_t right)
{
    if ((operation == DIVIDE || operation == REMAINDER) && right == 0) {
        return "division by zero";
    }
    if ((operation == SHIFT_LEFT || operation == SHIFT_RIGHT) && (right < 0 || right > 63)) {
        return "a shift count must be from 0 to 63";
    }
    return NULL;
}

static int64_t apply(binary_operator operation, int64_t a, int64_t b)
{
    switch (operation) {
    case SHIFT_LEFT:
        return (int64_t)((uint64_t)a << b);
    case SHIFT_RIGHT:
        return a >> b;
    case AT_MOST:
        return a <= b;
    case AT_LEAST:
        return a >= b;
    case EQUAL:
        return a == b;
    case UNEQUAL:
        return a != b;
    case BOTH:
        return a && b;
    case EITHER:
        return a || b;
    case TIMES:
        return (int64_t)((uint64_t)a * (uint64_t)b);
    case DIVIDE:
        return b == -1 ? (int64_t)(0 - (uint64_t)a) : a / b;
    case REMAINDER:
        return b == -1 ? 0 : a % b;
    case PLUS:
        return (int64_t)((uint64_t)a + (uint64_t)b);
    case MINUS:
        return (int64_t)((uint64_t)a - (uint64_t)b);
    case LESS:
        return a < b;
    case GREATER:
        return a > b;
    case AND:
        return a & b;
    case XOR:
        return a ^ b;
    default:
        return a | b;
    }
}

static binary_operator peek_operator(parser *self)
{
    char first = peek(self);
    for (binary_operator operation = 0; operation < NO_OPERATOR; operation++) {
        const char *text = operators[operation].text;
        if (text[0] == first && (text[1] == '\0' || text[1] == self->at[1])) {
            return operation;
        }
    }
    return NO_OPERATOR;
}

/* Reads operands joined by operators that bind tighter than `floor`. */
static bool read_binary(parser *self, int floor, int64_t *value)
{
    if (!read_operand(self, value)) {
        return false;
    }
    for (;;) {
        binary_operator operation = peek_operator(self);
        if (operation == NO_OPERATOR || operators[operation].precedence <= floor) {
            return true;
        }
        const char *place = self->at;
        self->at += strlen(operators[operation].text);
        bool decided = (operation == BOTH && *value == 0) || (operation == EITHER && *value != 0);
        int64_t right = 0;
        self->unused += decided;
        if (!read_binary(self, operators[operation].precedence, &right)) {
            return false;
        }
        self->unused -= decided;
        const char *fault = why_undefined(operation, right);
        if (fault != NULL && self->unused == 0) {
            self->at = place;
            return sw_fail(self->error, "%s", fault);
        }
        *value = fault == NULL ? apply(operation, *value, right) : 0;
    }
}

static bool read_choice(parser *self, bool chosen, int64_t *value)
{
    int64_t choice = 0;
    self->unused += !chosen;
    bool ok = read_nested(self, read_conditional, &choice);
    self->unused -= !chosen;
    if (chosen) {
        *value = choice;
    }
    return ok;
}

static bool read_conditional(parser *self, int64_t *value)
{
    if (!read_binary(self, 0, value)) {
        return false;
    }
    if (peek(self) != '?') {
        return true;
    }
    self->at++;
    bool condition = *value != 0;
    return read_choice(self, condition, value) && read_symbol(self, ':', "\":\"") &&
           read_choice(self, !condition, value);
}

bool sw_expression_read(const char **text, sw_resolver *resolve, void *context, int64_t *value,
                        sw_error *error)
{
    parser self = {.at = *text, .resolve = resolve, .context = context, .error = error};
    bool ok = read_conditional(&self, value);
    *text = self.at;
    return ok;
}

bool sw_expression_evaluate(const char *text, sw_resolver *resolve, void *context, int64_t *value,
                            sw_error *error)
{
    parser self = {.at = text, .resolve = resolve, .context = context, .error = error};
    return read_conditional(&self, value) &&
           (peek(&self) == '\0' || fail_expecting(&self, "an operator"));
}
