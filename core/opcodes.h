/* The one list of opcodes. It feeds the constants, the decoder, the assembler, the disassembler and
 * coverage. */
#ifndef SW_OPCODES_H
#define SW_OPCODES_H

/* X(name, group, mnemonic, operands...). The operands are in the order of assembly text, each with
 * its kind and field from core/instruction.h. A backward branch follows its forward twin. */
#define SW_OPCODES(X)                                                                              \
    X(OP_LOADZ, OPCODE, "load", ZERO_PAGE(B0), REGISTER(N2))                                       \
    X(OP_STOREZ, OPCODE, "store", ZERO_PAGE(B0), REGISTER(N2))                                     \
    X(OP_ADDZ, OPCODE, "add", REGISTER(N2), ZERO_PAGE(B0))                                         \
    X(OP_ANDZ, OPCODE, "and", REGISTER(N2), ZERO_PAGE(B0))                                         \
    X(OP_ORZ, OPCODE, "or", REGISTER(N2), ZERO_PAGE(B0))                                           \
    X(OP_XORZ, OPCODE, "xor", REGISTER(N2), ZERO_PAGE(B0))                                         \
    X(OP_MULZ, OPCODE, "mul", REGISTER(N2), ZERO_PAGE(B0))                                         \
    X(OP_DIVZ, OPCODE, "div", REGISTER(N2), ZERO_PAGE(B0))                                         \
    X(OP_BRAR, OPCODE, "bra", POINTER(N0))                                                         \
    X(OP_BSRR, OPCODE, "bsr", POINTER(N0))                                                         \
    X(OP_RET, OPCODE, "ret", NO_OPERAND)                                                           \
    X(OP_BRAF, OPCODE, "bra", AHEAD(B0))                                                           \
    X(OP_BRAB, OPCODE, "bra", BEHIND(B0))                                                          \
    X(OP_BSRF, OPCODE, "bsr", AHEAD(B0))                                                           \
    X(OP_BSRB, OPCODE, "bsr", BEHIND(B0))                                                          \
    X(OP_BRAZ, OPCODE, "bra", ZERO_PAGE(B0))                                                       \
    X(OP_CALL, OPCODE, "call", VECTOR(B0))                                                         \
    X(OP_PUSH, OPCODE, "push", REGISTER(N1), RANGE_END(N0))                                        \
    X(OP_POP, OPCODE, "pop", REGISTER(N1), RANGE_END(N0))                                          \
    X(OP_TRUNC, OPCODE, "trunc", REGISTER(N2), CONSTANT(N1), CONSTANT(N0))                         \
    X(OP_DBGTF, OPCODE, "dbgt", REGISTER(N2), CONSTANT(N1), AHEAD(N0))                             \
    X(OP_DBGTB, OPCODE, "dbgt", REGISTER(N2), CONSTANT(N1), BEHIND(N0))                            \
    X(OP_BLEDF, OPCODE, "bled", REGISTER(N2), CONSTANT(N1), AHEAD(N0))                             \
    X(OP_BLEDB, OPCODE, "bled", REGISTER(N2), CONSTANT(N1), BEHIND(N0))                            \
    X(OP_SWAP, OPCODE, "swap", REGISTER(N1), REGISTER(N0))                                         \
    X(OP_MIN, OPCODE, "min", REGISTER(N2), REGISTER(N1), REGISTER(N0))                             \
    X(OP_MAX, OPCODE, "max", REGISTER(N2), REGISTER(N1), REGISTER(N0))                             \
    X(OP_LOAD, OPCODE, "load", POINTER(N2), REGISTER(N1), RANGE_END(N0))                           \
    X(OP_STORE, OPCODE, "store", POINTER(N2), REGISTER(N1), RANGE_END(N0))                         \
    X(OP_LOADP, OPCODE, "load", ADVANCING(N2), REGISTER(N1), RANGE_END(N0))                        \
    X(OP_STOREP, OPCODE, "store", ADVANCING(N2), REGISTER(N1), RANGE_END(N0))                      \
    X(OP_LOAD2B, OPCODE, "load2b", POINTER(N0), REGISTER(N1))                                      \
    X(OP_LOAD4B, OPCODE, "load4b", POINTER(N0), REGISTER(N1))                                      \
    X(OP_LOAD2W, OPCODE, "load2w", POINTER(N0), REGISTER(N1))                                      \
    X(OP_LOAD2BP, OPCODE, "load2b", ADVANCING(N0), REGISTER(N1))                                   \
    X(OP_LOAD4BP, OPCODE, "load4b", ADVANCING(N0), REGISTER(N1))                                   \
    X(OP_LOAD2WP, OPCODE, "load2w", ADVANCING(N0), REGISTER(N1))                                   \
    X(OP_LDFFS, OPCODE, "load", OFFSET(N2), REGISTER(N0))                                          \
    X(OP_STOFFS, OPCODE, "store", OFFSET(N2), REGISTER(N0))                                        \
    X(OP_LDFFSR, OPCODE, "load", INDEXED(N2), REGISTER(N0))                                        \
    X(OP_STOFFSR, OPCODE, "store", INDEXED(N2), REGISTER(N0))                                      \
    X(OP_MOVE3C, OPCODE, "move", REGISTER(N2), RANGE_END(N1), CONSTANTS(N0))                       \
    X(OP_ADD3C, OPCODE, "add", REGISTER(N2), REGISTER(N1), CONSTANT(N0))                           \
    X(OP_AND3C, OPCODE, "and", REGISTER(N2), REGISTER(N1), CONSTANT(N0))                           \
    X(OP_OR3C, OPCODE, "or", REGISTER(N2), REGISTER(N1), CONSTANT(N0))                             \
    X(OP_XOR3C, OPCODE, "xor", REGISTER(N2), REGISTER(N1), CONSTANT(N0))                           \
    X(OP_MUL3C, OPCODE, "mul", REGISTER(N2), REGISTER(N1), CONSTANT(N0))                           \
    X(OP_DIV3C, OPCODE, "div", REGISTER(N2), REGISTER(N1), CONSTANT(N0))                           \
    X(OP_RSUB2C, OPCODE, "sub", REGISTER(N2), CONSTANT(N0), REGISTER(N1))                          \
    X(OP_MOD3C, OPCODE, "mod", REGISTER(N2), REGISTER(N1), CONSTANT(N0))                           \
    X(OP_ADD3, OPCODE, "add", REGISTER(N2), REGISTER(N1), REGISTER(N0))                            \
    X(OP_AND3, OPCODE, "and", REGISTER(N2), REGISTER(N1), REGISTER(N0))                            \
    X(OP_OR3, OPCODE, "or", REGISTER(N2), REGISTER(N1), REGISTER(N0))                              \
    X(OP_MUL3, OPCODE, "mul", REGISTER(N2), REGISTER(N1), REGISTER(N0))                            \
    X(OP_DIV3, OPCODE, "div", REGISTER(N2), REGISTER(N1), REGISTER(N0))                            \
    X(OP_SUB3, OPCODE, "sub", REGISTER(N2), REGISTER(N1), REGISTER(N0))                            \
    X(OP_MOD3, OPCODE, "mod", REGISTER(N2), REGISTER(N1), REGISTER(N0))                            \
    X(OP_LSHIFT3, OPCODE, "asl", REGISTER(N2), REGISTER(N1), REGISTER(N0))                         \
    X(OP_RSHIFT3, OPCODE, "asr", REGISTER(N2), REGISTER(N1), REGISTER(N0))                         \
    X(OP_FIXMUL, OPCODE, "fmul", REGISTER(N2), CONSTANT(N1), LITERAL(N0))                          \
    X(OP_FIXMULR, OPCODE, "fmul", REGISTER(N2), REGISTER(N1), LITERAL(N0))                         \
    X(OP_RDIV3C, OPCODE, "div", REGISTER(N2), CONSTANT(N0), REGISTER(N1))                          \
    X(OP_RMOD3C, OPCODE, "mod", REGISTER(N2), CONSTANT(N0), REGISTER(N1))                          \
    X(OP_MADD3, OPCODE, "madd", REGISTER(N2), REGISTER(N1), REGISTER(N0))                          \
    X(OP_MADD3C, OPCODE, "madd", REGISTER(N2), REGISTER(N1), CONSTANT(N0))                         \
    X(OP_JEQF, OPCODE, "beq", REGISTER(N2), CONSTANT(N1), AHEAD(N0))                               \
    X(OP_JEQB, OPCODE, "beq", REGISTER(N2), CONSTANT(N1), BEHIND(N0))                              \
    X(OP_JNEF, OPCODE, "bne", REGISTER(N2), CONSTANT(N1), AHEAD(N0))                               \
    X(OP_JNEB, OPCODE, "bne", REGISTER(N2), CONSTANT(N1), BEHIND(N0))                              \
    X(OP_JLTF, OPCODE, "blt", REGISTER(N2), CONSTANT(N1), AHEAD(N0))                               \
    X(OP_JLTB, OPCODE, "blt", REGISTER(N2), CONSTANT(N1), BEHIND(N0))                              \
    X(OP_JGEF, OPCODE, "bge", REGISTER(N2), CONSTANT(N1), AHEAD(N0))                               \
    X(OP_JGEB, OPCODE, "bge", REGISTER(N2), CONSTANT(N1), BEHIND(N0))                              \
    X(OP_JLEF, OPCODE, "ble", REGISTER(N2), CONSTANT(N1), AHEAD(N0))                               \
    X(OP_JLEB, OPCODE, "ble", REGISTER(N2), CONSTANT(N1), BEHIND(N0))                              \
    X(OP_JGTF, OPCODE, "bgt", REGISTER(N2), CONSTANT(N1), AHEAD(N0))                               \
    X(OP_JGTB, OPCODE, "bgt", REGISTER(N2), CONSTANT(N1), BEHIND(N0))                              \
    X(OP_JMCF, OPCODE, "bmc", REGISTER(N2), CONSTANT(N1), AHEAD(N0))                               \
    X(OP_JMCB, OPCODE, "bmc", REGISTER(N2), CONSTANT(N1), BEHIND(N0))                              \
    X(OP_JMSF, OPCODE, "bms", REGISTER(N2), CONSTANT(N1), AHEAD(N0))                               \
    X(OP_JMSB, OPCODE, "bms", REGISTER(N2), CONSTANT(N1), BEHIND(N0))                              \
    X(OP_JEQFR, OPCODE, "beq", REGISTER(N2), REGISTER(N1), AHEAD(N0))                              \
    X(OP_JEQBR, OPCODE, "beq", REGISTER(N2), REGISTER(N1), BEHIND(N0))                             \
    X(OP_JNEFR, OPCODE, "bne", REGISTER(N2), REGISTER(N1), AHEAD(N0))                              \
    X(OP_JNEBR, OPCODE, "bne", REGISTER(N2), REGISTER(N1), BEHIND(N0))                             \
    X(OP_JLTFR, OPCODE, "blt", REGISTER(N2), REGISTER(N1), AHEAD(N0))                              \
    X(OP_JLTBR, OPCODE, "blt", REGISTER(N2), REGISTER(N1), BEHIND(N0))                             \
    X(OP_JGEFR, OPCODE, "bge", REGISTER(N2), REGISTER(N1), AHEAD(N0))                              \
    X(OP_JGEBR, OPCODE, "bge", REGISTER(N2), REGISTER(N1), BEHIND(N0))                             \
    X(OP_JLEFR, OPCODE, "ble", REGISTER(N2), REGISTER(N1), AHEAD(N0))                              \
    X(OP_JLEBR, OPCODE, "ble", REGISTER(N2), REGISTER(N1), BEHIND(N0))                             \
    X(OP_JGTFR, OPCODE, "bgt", REGISTER(N2), REGISTER(N1), AHEAD(N0))                              \
    X(OP_JGTBR, OPCODE, "bgt", REGISTER(N2), REGISTER(N1), BEHIND(N0))                             \
    X(OP_JMCFR, OPCODE, "bmc", REGISTER(N2), REGISTER(N1), AHEAD(N0))                              \
    X(OP_JMCBR, OPCODE, "bmc", REGISTER(N2), REGISTER(N1), BEHIND(N0))                             \
    X(OP_JMSFR, OPCODE, "bms", REGISTER(N2), REGISTER(N1), AHEAD(N0))                              \
    X(OP_JMSBR, OPCODE, "bms", REGISTER(N2), REGISTER(N1), BEHIND(N0))

#endif
