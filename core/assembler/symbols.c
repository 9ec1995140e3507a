#include "core/assembler/symbols.h"

#include "core/expression.h"
#include "core/text.h"
#include "core/wire.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_FORMULA_DEPTH = 32, FULL_NAME_SIZE = 2 * SW_MAX_NAME_LENGTH + 1 };

typedef struct {
    sw_assembly *assembly;
    uint32_t statement;
    uint32_t scope;
    int depth;
    bool too_early;
} evaluation;

/* `length` is at most SW_MAX_NAME_LENGTH. */
static void qualify(const sw_assembly *self, uint32_t scope, const char *name, size_t length,
                    char full[FULL_NAME_SIZE])
{
    if (name[0] == '.' && scope != ASM_NOWHERE) {
        full = stpcpy(full, sw_symbol_table_name(&self->names, scope));
    }
    memcpy(full, name, length);
    full[length] = '\0';
}

static asm_symbol *find(const sw_assembly *self, const char *full)
{
    size_t number = sw_symbol_table_find(&self->names, full);
    return number != SW_NO_SYMBOL ? asm_symbol_at(self, number) : NULL;
}

const asm_symbol *sw_assembly_find(const sw_assembly *self, uint32_t scope, const char *name,
                                   size_t length)
{
    if (length == 0 || length > SW_MAX_NAME_LENGTH) {
        return NULL;
    }
    char full[FULL_NAME_SIZE];
    qualify(self, scope, name, length, full);
    return find(self, full);
}

static bool is_numbered_register(const char *name, size_t length)
{
    return length > 1 && tolower((unsigned char)name[0]) == 'r' &&
           strspn(name + 1, "0123456789") == length - 1;
}

int sw_assembly_register(const sw_assembly *self, const char *name, size_t length)
{
    if (is_numbered_register(name, length)) {
        unsigned long number = strtoul(name + 1, NULL, 10);
        return number < SW_REGISTER_COUNT ? (int)number : -1;
    }
    const asm_symbol *symbol = sw_assembly_find(self, ASM_NOWHERE, name, length);
    return symbol != NULL && symbol->kind == SYMBOL_REGISTER ? (int)symbol->value : -1;
}

static bool redefine(sw_assembly *self, const char *full, asm_symbol *old, const asm_symbol *symbol)
{
    if (symbol->place == NULL ||
        (old->kind == SYMBOL_REGISTER && symbol->kind == SYMBOL_REGISTER)) {
        *old = *symbol;
        return true;
    }
    if (old->place == NULL) {
        return sw_assembly_fail(self, symbol->place, "\"%s\" is already defined outside the file",
                                full);
    }
    return sw_assembly_fail(self, symbol->place, "\"%s\" is already defined on line %zu", full,
                            sw_text_place(self->text, (size_t)(old->place - self->text)).line);
}

bool sw_assembly_define(sw_assembly *self, const char *name, size_t length,
                        const asm_symbol *symbol)
{
    const char *place = symbol->place != NULL ? symbol->place : self->text;
    if (length > SW_MAX_NAME_LENGTH) {
        return sw_assembly_fail(self, place, "a name has at most %d characters",
                                SW_MAX_NAME_LENGTH);
    }
    char full[FULL_NAME_SIZE];
    qualify(self, symbol->scope, name, length, full);
    if (is_numbered_register(full, strlen(full)) || sw_name_parse(full) != SW_NO_NAME) {
        return sw_assembly_fail(
            self, place, "\"%s\" names a register or a protocol constant, and cannot be defined",
            full);
    }
    asm_symbol *old = find(self, full);
    if (old != NULL) {
        return redefine(self, full, old, symbol);
    }
    return sw_assembly_append(self, place, &self->symbols, symbol, sizeof *symbol) &&
           (sw_symbol_table_add(&self->names, full) ||
            sw_assembly_fail(self, place, "out of memory"));
}

static bool fail_unknown(const sw_assembly *self, const char *name, const char *full,
                         sw_error *error)
{
    if (is_numbered_register(name, strlen(name)) &&
        sw_assembly_register(self, name, strlen(name)) < 0) {
        return sw_fail(error, "there is no register %s; they run from r0 to r255", name);
    }
    if (sw_assembly_register(self, name, strlen(name)) >= 0) {
        return sw_fail(error, "the register %s cannot be part of an expression%s", name,
                       find(self, name) != NULL ? ", or come before its @defreg" : "");
    }
    sw_speller speller = {.word = full};
    for (size_t i = 0; i < self->names.count; i++) {
        sw_speller_offer(&speller, sw_symbol_table_name(&self->names, i));
    }
    for (sw_name constant = 0; constant < SW_NAME_COUNT; constant++) {
        sw_speller_offer(&speller, sw_name_text(constant));
    }
    if (name[0] == '.' || 2 * speller.distance <= strlen(full)) {
        return sw_fail(error, "unknown name \"%s\"; did you mean \"%s\"?", name, speller.nearest);
    }
    return sw_fail(error, "unknown name \"%s\"; define it with @equ or -D (the nearest is \"%s\")",
                   name, speller.nearest);
}

static bool read_address(evaluation *self, uint32_t statement, int64_t *value)
{
    self->too_early = statement >= self->assembly->placed;
    if (!self->too_early) {
        *value = asm_statement_at(self->assembly, statement)->address;
    }
    return !self->too_early;
}

static asm_outcome evaluate(evaluation *self, const asm_operand *operand, int64_t *value);

static asm_outcome settle(sw_assembly *self, asm_symbol *formula, int depth)
{
    if (formula->needs_addresses && self->placed == 0) {
        return VALUE_TOO_EARLY;
    }
    if (formula->epoch == self->epoch) {
        return VALUE_READY;
    }
    if (depth > MAX_FORMULA_DEPTH) {
        sw_assembly_error(self, formula->place,
                          "this @equ depends on itself, or on a chain of more than %d later ones",
                          MAX_FORMULA_DEPTH);
        return VALUE_FAILED;
    }
    evaluation inner = {self, formula->statement, formula->scope, depth, false};
    asm_outcome outcome = evaluate(&inner, asm_operand_at(self, formula->operand), &formula->value);
    formula->needs_addresses |= outcome == VALUE_TOO_EARLY;
    if (outcome == VALUE_READY) {
        formula->epoch = self->epoch;
        formula->kind = formula->needs_addresses ? SYMBOL_FORMULA : SYMBOL_NUMBER;
    }
    return outcome;
}

static bool resolve(void *context, const char *name, int64_t *value, sw_error *error)
{
    evaluation *self = context;
    if (name[0] == '@') {
        return read_address(self, self->statement, value);
    }
    char full[FULL_NAME_SIZE];
    qualify(self->assembly, self->scope, name, strlen(name), full);
    asm_symbol *symbol = find(self->assembly, full);
    if (symbol == NULL || symbol->kind == SYMBOL_REGISTER) {
        sw_name constant = sw_name_parse(name);
        if (constant == SW_NO_NAME) {
            return fail_unknown(self->assembly, name, full, error);
        }
        *value = self->assembly->options->constants->value[constant];
        return true;
    }
    if (symbol->kind == SYMBOL_LABEL) {
        return read_address(self, symbol->statement, value);
    }
    asm_outcome outcome = symbol->kind == SYMBOL_FORMULA
                              ? settle(self->assembly, symbol, self->depth + 1)
                              : VALUE_READY;
    self->too_early = outcome == VALUE_TOO_EARLY;
    *value = symbol->value;
    return outcome == VALUE_READY;
}

static asm_outcome evaluate(evaluation *self, const asm_operand *operand, int64_t *value)
{
    if (operand->known) {
        *value = operand->value;
        return VALUE_READY;
    }
    const char *at = operand->start;
    sw_error cause;
    cause.message[0] = '\0';
    if (!sw_expression_read(&at, resolve, self, value, &cause)) {
        if (self->too_early) {
            return VALUE_TOO_EARLY;
        }
        sw_assembly_error(self->assembly, at, "%s", cause.message);
        return VALUE_FAILED;
    }
    if (at < operand->end) {
        sw_assembly_error(self->assembly, at, "expected an operator or a comma");
        return VALUE_FAILED;
    }
    return VALUE_READY;
}

asm_outcome sw_assembly_try(sw_assembly *self, uint32_t statement, uint32_t scope,
                            const asm_operand *operand, int64_t *value)
{
    evaluation outer = {self, statement, scope, 0, false};
    return evaluate(&outer, operand, value);
}

bool sw_assembly_value(sw_assembly *self, const asm_statement *owner, const asm_operand *operand,
                       int64_t least, int64_t most, int64_t *value)
{
    uint32_t index = (uint32_t)(owner - asm_statement_at(self, 0));
    if (sw_assembly_try(self, index, owner->scope, operand, value) != VALUE_READY) {
        return sw_assembly_fail(self, operand->start,
                                "this value decides where labels lie, so it cannot depend on %s",
                                self->placed > 0 ? "a later one" : "one");
    }
    return (*value >= least && *value <= most) ||
           sw_assembly_fail(self, operand->start,
                            "%" PRId64 " is out of range; it must be from %" PRId64 " to %" PRId64,
                            *value, least, most);
}

bool sw_assembly_settle_formulas(sw_assembly *self)
{
    for (size_t i = 0; i < self->names.count; i++) {
        asm_symbol *symbol = asm_symbol_at(self, i);
        if (symbol->kind == SYMBOL_FORMULA && settle(self, symbol, 0) == VALUE_FAILED) {
            return false;
        }
    }
    return true;
}
