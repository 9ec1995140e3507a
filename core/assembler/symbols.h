/* The assembler's names, and the expressions that use them. */
#ifndef SW_ASSEMBLER_SYMBOLS_H
#define SW_ASSEMBLER_SYMBOLS_H

#include "core/assembler/assembly.h"

typedef enum {
    VALUE_READY,
    VALUE_TOO_EARLY, /* it needs an address that is not settled; no error is set */
    VALUE_FAILED
} asm_outcome;

/* Defines the name that is `length` long at `name`. Only a register, and a symbol from the options,
 * can be defined again. A name that starts with a dot belongs to `symbol->scope`. */
bool sw_assembly_define(sw_assembly *self, const char *name, size_t length,
                        const asm_symbol *symbol);

/* NULL if there is none. */
const asm_symbol *sw_assembly_find(const sw_assembly *self, uint32_t scope, const char *name,
                                   size_t length);

/* The number of the register that is named so, or -1. */
int sw_assembly_register(const sw_assembly *self, const char *name, size_t length);

/* Evaluates an operand as it reads just before a statement, which need not exist yet. */
asm_outcome sw_assembly_try(sw_assembly *self, uint32_t statement, uint32_t scope,
                            const asm_operand *operand, int64_t *value);

/* Evaluates an operand of a statement. It is an error if that is too early, or out of range. */
bool sw_assembly_value(sw_assembly *self, const asm_statement *owner, const asm_operand *operand,
                       int64_t least, int64_t most, int64_t *value);

/* Evaluates every @equ that can be, in order, so that a chain of them needs no deep recursion. */
bool sw_assembly_settle_formulas(sw_assembly *self);

#endif
