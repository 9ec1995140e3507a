/* What the assembler's passes share. They run in the order in which they are declared below. */
#ifndef SW_ASSEMBLER_ASSEMBLY_H
#define SW_ASSEMBLER_ASSEMBLY_H

#include "core/assembler.h"
#include "core/instruction.h"
#include "core/symbol_table.h"

#define ASM_NOWHERE UINT32_MAX

typedef enum {
    SHAPE_REGISTER,
    SHAPE_VALUE,
    SHAPE_ZERO_PAGE,
    SHAPE_POINTER,
    SHAPE_ADVANCING,
    SHAPE_OFFSET,
    SHAPE_INDEXED
} asm_shape;

typedef struct {
    const char *start; /* of its expression if it has one, in the source */
    const char *end;
    int64_t value; /* the expression's, if `known` */
    uint32_t slot; /* the address of its word in a pool */
    asm_shape shape;
    uint8_t reg;
    uint8_t index; /* the second register of SHAPE_INDEXED */
    bool known;    /* it does not depend on where anything lies */
    bool negated;  /* what is wanted is minus the expression */
} asm_operand;

/* Its operands are those of the opcode's syntax, and then the rest of a run of constants. */
typedef struct {
    sw_name opcode;
    uint32_t first_operand;
    uint32_t operand_count;
} asm_instruction;

typedef enum {
    STATEMENT_MNEMONIC,
    STATEMENT_EXACT,
    STATEMENT_WORDS,
    STATEMENT_FILL,
    STATEMENT_ORIGIN,
    STATEMENT_POOL /* one of these also ends every program */
} asm_statement_kind;

/* How a branch gets to its target. */
typedef enum {
    REACH_NO_BRANCH,
    REACH_DIRECT, /* by its own field */
    REACH_FAR,    /* through a bra */
    REACH_ANY     /* through r0, which a landing near the target restores */
} asm_reach;

typedef struct {
    const char *start;
    asm_statement_kind kind;
    uint32_t line;
    uint32_t scope;         /* the label that its local labels belong to, or ASM_NOWHERE */
    uint32_t first_operand; /* as written */
    uint32_t operand_count;
    uint32_t first_instruction;
    uint32_t instruction_count;
    uint32_t address;
    uint32_t size;
    asm_reach reach;
    uint32_t target;  /* the statement that a branch names, or ASM_NOWHERE for an expression */
    uint32_t landing; /* the address of its landing, if it `needs_landing` */
    bool needs_landing;
    bool is_target; /* of a label or an @+N */
} asm_statement;

typedef enum { SYMBOL_NUMBER, SYMBOL_REGISTER, SYMBOL_LABEL, SYMBOL_FORMULA } asm_symbol_kind;

typedef struct {
    asm_symbol_kind kind;
    int64_t value;
    const char *place;  /* of its definition; NULL for one from the options */
    uint32_t statement; /* the one that follows it */
    uint32_t scope;
    uint32_t operand; /* a formula's expression */
    uint32_t epoch;   /* in which a formula's value was worked out, or 0 */
    bool needs_addresses;
} asm_symbol;

/* A bra over a pool. */
typedef struct {
    uint32_t address;
    uint32_t distance;
} asm_bypass;

typedef struct {
    const char *text;
    const sw_assembly_options *options;
    sw_error *error;
    bool failed;          /* the first error stands */
    sw_buffer statements; /* these five are arrays of the types above */
    sw_buffer operands;
    sw_buffer instructions;
    sw_buffer bypasses;
    sw_buffer symbols;
    sw_symbol_table names; /* numbered as `symbols` is */
    uint32_t placed;       /* how many statements have an address */
    uint32_t epoch;        /* changes when addresses do */
    uint32_t end;          /* the address after the last word */
} sw_assembly;

/* Text to statements and symbols. */
bool sw_assembly_parse(sw_assembly *self);

/* Mnemonics to instructions. */
bool sw_assembly_lower(sw_assembly *self);

/* Gives addresses to statements and pools, and a reach to branches. */
bool sw_assembly_lay_out(sw_assembly *self);

/* Fills in the words and lines, which are zeroed and of the right size. */
bool sw_assembly_emit(sw_assembly *self, sw_program *program);

/* `place` points into the text. */
void sw_assembly_error(sw_assembly *self, const char *place, const char *format, ...)
    SW_PRINTF(3, 4);
#define sw_assembly_fail(...) (sw_assembly_error(__VA_ARGS__), false)

/* Adds an item to one of the arrays, within the limit on size. */
bool sw_assembly_append(sw_assembly *self, const char *place, sw_buffer *array, const void *item,
                        size_t size);

/* The words that a branch takes, and the words that the jump at its end takes. */
uint32_t sw_assembly_branch_size(const sw_assembly *self, const asm_statement *branch);
uint32_t sw_assembly_jump_size(const asm_statement *branch);

/* The address that a branch goes to. */
bool sw_assembly_target(sw_assembly *self, const asm_statement *branch, int64_t *address);

static inline asm_statement *asm_statement_at(const sw_assembly *self, size_t index)
{
    return (asm_statement *)self->statements.data + index;
}

static inline uint32_t asm_statement_count(const sw_assembly *self)
{
    return (uint32_t)(self->statements.size / sizeof(asm_statement));
}

static inline asm_operand *asm_operand_at(const sw_assembly *self, size_t index)
{
    return (asm_operand *)self->operands.data + index;
}

static inline uint32_t asm_operand_count(const sw_assembly *self)
{
    return (uint32_t)(self->operands.size / sizeof(asm_operand));
}

static inline asm_instruction *asm_instruction_at(const sw_assembly *self, size_t index)
{
    return (asm_instruction *)self->instructions.data + index;
}

static inline asm_symbol *asm_symbol_at(const sw_assembly *self, size_t index)
{
    return (asm_symbol *)self->symbols.data + index;
}

/* The last operand of a branch's instruction. */
static inline asm_operand *asm_target_operand(const sw_assembly *self, const asm_statement *branch)
{
    const asm_instruction *instruction = asm_instruction_at(self, branch->first_instruction);
    return asm_operand_at(self, instruction->first_operand + instruction->operand_count - 1);
}

#endif
