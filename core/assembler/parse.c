/* Splits the text into labels, statements and operands. Expressions wait until all names exist. */
#include "core/assembler/symbols.h"

#include "core/expression.h"
#include "core/text.h"
#include "core/wire.h"

#include <string.h>
#include <strings.h>

typedef struct {
    sw_assembly *assembly;
    const char *at;
    uint32_t line;
    uint32_t scope;
    bool labelled; /* a label waits for the next statement */
} parser;

static bool is_blank(char c)
{
    return c == ' ' || c == '\t' || c == '\r' || c == '\f';
}

static char peek(parser *self)
{
    while (is_blank(*self->at)) {
        self->at++;
    }
    return *self->at;
}

static bool accept(parser *self, char wanted)
{
    bool found = peek(self) == wanted;
    self->at += found;
    return found;
}

static bool at_line_end(parser *self)
{
    return strchr(";\n", peek(self)) != NULL;
}

static bool expect(parser *self, char wanted)
{
    return accept(self, wanted) ||
           sw_assembly_fail(self->assembly, self->at, "expected \"%c\"", wanted);
}

static bool expect_line_end(parser *self)
{
    return at_line_end(self) ||
           sw_assembly_fail(self->assembly, self->at, "expected a comma or the end of the line");
}

/* Marks where an expression starts and ends. A quoted character may be a comma or a semicolon. */
static bool skip_expression(parser *self, asm_operand *operand)
{
    peek(self);
    operand->start = operand->end = self->at;
    while (strchr(",];\n", *self->at) == NULL) {
        const char *at = self->at;
        size_t inner = at[0] == '\'' && at[1] == '\\' ? 2 : 1;
        bool quoted =
            at[0] == '\'' && at[inner] != '\0' && at[inner] != '\n' && at[inner + 1] == '\'';
        self->at += quoted ? inner + 2 : 1;
        operand->end = is_blank(*at) ? operand->end : self->at;
    }
    return operand->end > operand->start ||
           sw_assembly_fail(self->assembly, self->at, "expected an operand");
}

/* Takes a register that is followed by one of `followers`. */
static bool accept_register(parser *self, const char *followers, uint8_t *reg)
{
    peek(self);
    size_t length = sw_expression_name_length(self->at);
    int number = sw_assembly_register(self->assembly, self->at, length);
    parser after = *self;
    after.at += length;
    if (number < 0 || (!at_line_end(&after) && strchr(followers, *after.at) == NULL)) {
        return false;
    }
    *reg = (uint8_t)number;
    *self = after;
    return true;
}

static bool parse_bracketed(parser *self, asm_operand *operand)
{
    if (!accept_register(self, ",]+-", &operand->reg)) {
        operand->shape = SHAPE_ZERO_PAGE;
        return skip_expression(self, operand) && expect(self, ']');
    }
    if (accept(self, ']')) {
        operand->shape = accept(self, '+') ? SHAPE_ADVANCING : SHAPE_POINTER;
        return true;
    }
    if (peek(self) != '-' && !accept(self, ',') && !accept(self, '+')) {
        return expect(self, ']');
    }
    operand->shape = accept_register(self, "]", &operand->index) ? SHAPE_INDEXED : SHAPE_OFFSET;
    return (operand->shape == SHAPE_INDEXED || skip_expression(self, operand)) && expect(self, ']');
}

static bool parse_operand(parser *self, asm_operand *operand)
{
    peek(self);
    *operand = (asm_operand){.start = self->at, .shape = SHAPE_REGISTER};
    if (accept(self, '[')) {
        return parse_bracketed(self, operand);
    }
    if (accept_register(self, ",", &operand->reg)) {
        return true;
    }
    operand->shape = SHAPE_VALUE;
    return skip_expression(self, operand);
}

static bool add_operand(parser *self, const asm_operand *operand)
{
    return sw_assembly_append(self->assembly, operand->start, &self->assembly->operands, operand,
                              sizeof *operand);
}

/* Reads the operands that follow, and adds the statement that starts at `start`. */
static bool parse_statement(parser *self, const char *start, asm_statement_kind kind)
{
    asm_statement statement = {.start = start,
                               .kind = kind,
                               .line = self->line,
                               .scope = self->scope,
                               .first_operand = asm_operand_count(self->assembly),
                               .target = ASM_NOWHERE,
                               .is_target = self->labelled};
    for (bool more = !at_line_end(self); more; more = accept(self, ',')) {
        asm_operand operand;
        if (!parse_operand(self, &operand) || !add_operand(self, &operand)) {
            return false;
        }
        statement.operand_count++;
    }
    self->labelled = false;
    return expect_line_end(self) &&
           sw_assembly_append(self->assembly, start, &self->assembly->statements, &statement,
                              sizeof statement);
}

static asm_symbol symbol_here(const parser *self, asm_symbol_kind kind)
{
    return (asm_symbol){.kind = kind,
                        .place = self->at,
                        .statement = asm_statement_count(self->assembly),
                        .scope = self->scope};
}

/* Reads `NAME, operand`, where the name may be in quotes. */
static bool parse_definition(parser *self, asm_symbol *symbol, size_t *length, asm_operand *operand)
{
    bool quoted = accept(self, '"');
    *symbol = symbol_here(self, SYMBOL_FORMULA);
    *length = sw_expression_name_length(self->at);
    if (*length == 0) {
        return sw_assembly_fail(self->assembly, self->at, "expected a name");
    }
    self->at += *length;
    return (!quoted || expect(self, '"')) && expect(self, ',') && parse_operand(self, operand) &&
           expect_line_end(self);
}

static bool parse_equ(parser *self)
{
    asm_symbol symbol;
    size_t length;
    asm_operand operand;
    if (!parse_definition(self, &symbol, &length, &operand)) {
        return false;
    }
    if (operand.shape != SHAPE_VALUE) {
        return sw_assembly_fail(self->assembly, operand.start,
                                "@equ names a number; @defreg names a register");
    }
    symbol.operand = asm_operand_count(self->assembly);
    return add_operand(self, &operand) &&
           sw_assembly_define(self->assembly, symbol.place, length, &symbol);
}

static bool parse_defreg(parser *self)
{
    asm_symbol symbol;
    size_t length;
    asm_operand operand;
    if (!parse_definition(self, &symbol, &length, &operand)) {
        return false;
    }
    symbol.kind = SYMBOL_REGISTER;
    symbol.value = operand.reg;
    bool is_number = operand.shape == SHAPE_VALUE &&
                     sw_assembly_try(self->assembly, symbol.statement, self->scope, &operand,
                                     &symbol.value) == VALUE_READY;
    if ((!is_number && operand.shape != SHAPE_REGISTER) || symbol.value < 0 ||
        symbol.value >= SW_REGISTER_COUNT) {
        return sw_assembly_fail(self->assembly, operand.start,
                                "expected a register, or a number from 0 to 255");
    }
    symbol.scope = ASM_NOWHERE;
    return sw_assembly_define(self->assembly, symbol.place, length, &symbol);
}

static bool parse_directive(parser *self)
{
    static const struct {
        const char *name;
        asm_statement_kind kind;
        bool (*parse)(parser *self); /* for those that make no statement */
    } directives[] = {{"@word", STATEMENT_WORDS, NULL}, {"@fill", STATEMENT_FILL, NULL},
                      {"@org", STATEMENT_ORIGIN, NULL}, {"@pool", STATEMENT_POOL, NULL},
                      {"@equ", .parse = parse_equ},     {"@defreg", .parse = parse_defreg}};
    const char *start = self->at;
    size_t length = 1 + sw_expression_name_length(start + 1);
    self->at += length;
    char word[SW_MAX_NAME_LENGTH + 1] = "";
    memcpy(word, start, length < sizeof word ? length : sizeof word - 1);
    for (size_t i = 0; i < sizeof directives / sizeof *directives; i++) {
        if (strcasecmp(word, directives[i].name) == 0) {
            return directives[i].parse != NULL ? directives[i].parse(self)
                                               : parse_statement(self, start, directives[i].kind);
        }
    }
    sw_speller speller = {.word = word};
    for (size_t i = 0; i < sizeof directives / sizeof *directives; i++) {
        sw_speller_offer(&speller, directives[i].name);
    }
    return sw_assembly_fail(self->assembly, start, "unknown directive \"%s\"; did you mean \"%s\"?",
                            word, speller.nearest);
}

static bool define_label(parser *self, const asm_symbol *label, size_t length)
{
    if (!sw_assembly_define(self->assembly, label->place, length, label)) {
        return false;
    }
    if (label->place[0] != '.') {
        self->scope = (uint32_t)self->assembly->names.count - 1;
    }
    self->labelled = true;
    return true;
}

static bool parse_line(parser *self)
{
    while (!at_line_end(self)) {
        if (*self->at == '@') {
            return parse_directive(self);
        }
        asm_symbol label = symbol_here(self, SYMBOL_LABEL);
        const char *start = self->at;
        size_t length = sw_expression_name_length(start);
        if (length == 0) {
            return sw_assembly_fail(
                self->assembly, start,
                "expected a label, an instruction or a directive; a comment starts with \";\"");
        }
        self->at += length;
        if (!accept(self, ':') && start[0] != '.') {
            return parse_statement(self, start,
                                   strncasecmp(start, "OP_", 3) == 0 ? STATEMENT_EXACT
                                                                     : STATEMENT_MNEMONIC);
        }
        if (!define_label(self, &label, length)) {
            return false;
        }
    }
    return true;
}

bool sw_assembly_parse(sw_assembly *self)
{
    for (size_t i = 0; i < self->options->symbol_count; i++) {
        const sw_symbol *given = &self->options->symbols[i];
        asm_symbol symbol = {.kind = SYMBOL_NUMBER, .value = given->value, .scope = ASM_NOWHERE};
        if (!sw_assembly_define(self, given->name, strlen(given->name), &symbol)) {
            return false;
        }
    }
    parser reader = {.assembly = self, .at = self->text, .line = 1, .scope = ASM_NOWHERE};
    for (;; reader.at++, reader.line++) {
        if (!parse_line(&reader)) {
            return false;
        }
        reader.at += strcspn(reader.at, "\n");
        if (*reader.at == '\0') {
            return parse_statement(&reader, reader.at, STATEMENT_POOL);
        }
    }
}
