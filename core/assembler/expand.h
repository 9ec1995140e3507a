/* The instructions that a mnemonic stands for. */
#ifndef SW_ASSEMBLER_EXPAND_H
#define SW_ASSEMBLER_EXPAND_H

#include "core/assembler/assembly.h"

/* Adds the instructions of a statement whose mnemonic, in lower case, is given. Sets no error, and
 * adds nothing, if no form of the mnemonic takes such operands. */
bool sw_assembly_expand(sw_assembly *self, asm_statement *statement, const char *mnemonic);

/* The mnemonics that no opcode has, ended by NULL. */
extern const char *const sw_assembly_pseudo_mnemonics[];

#endif
