#include "tests/kit/random_program.h"

#include "core/wire.h"
#include "support/random.h"
#include "tests/kit/kit.h"

/* A program is a run of blocks: instructions, a branch, and the constants that it skips. */
enum { BLOCK = 32, CODE = 27, CONSTANTS = BLOCK - CODE - 1, BLOCKS = RANDOM_PROGRAM_SIZE / BLOCK };

/* What the registers are used for. The numbers straddle 127 on purpose. */
enum {
    FIRST_VALUE = 124,
    VALUES = 8,
    FIRST_POINTER = 200,
    POINTERS = 16,
    INDEX = 230,
    TARGET = 231,
    INSTRUCTION = 232
};

typedef struct {
    uint64_t *seed;
    uint32_t pc;
} writer;

static writer writer_for(uint64_t *seed)
{
    writer w = {.pc = 0};
    w.seed = seed;
    return w;
}

static uint32_t below(const writer *w, uint32_t bound)
{
    return random_below(w->seed, bound);
}

static bool one_in(const writer *w, uint32_t odds)
{
    return below(w, odds) == 0;
}

static uint32_t random_value(const writer *w)
{
    static const uint32_t edges[] = {0,    UINT32_MAX, 0x80000000, 0x7FFFFFFF, 31,        32,
                                     0xFF, 0x100,      0xFFFF,     0x10000,    0xFFFFFFF9};
    switch (below(w, 4)) {
    case 0:
        return edges[below(w, COUNT(edges))];
    case 1:
        return (uint32_t)random_next(w->seed);
    default:
        return 1 + below(w, 8);
    }
}

static uint32_t value_register(const writer *w)
{
    return FIRST_VALUE + below(w, VALUES);
}

static uint32_t pointer_register(const writer *w)
{
    return FIRST_POINTER + below(w, POINTERS);
}

static uint32_t stored_register(const writer *w)
{
    return one_in(w, 2) ? INSTRUCTION : value_register(w);
}

static uint32_t constant_index(const writer *w)
{
    uint32_t block = w->pc / BLOCK + below(w, 7);
    block = block < BLOCKS || one_in(w, 50) ? block : BLOCKS - 1;
    return block * BLOCK + CODE + 1 + below(w, CONSTANTS) - (w->pc + 1);
}

/* The distance to some instruction, mostly a near one. */
static uint32_t distance(const writer *w, bool forward, uint32_t reach)
{
    for (;;) {
        uint32_t span = below(w, one_in(w, 6) ? reach : 12);
        uint32_t target = forward ? w->pc + 1 + span : w->pc + 1 - span;
        if (target < RANDOM_PROGRAM_SIZE && target % BLOCK <= CODE) {
            return span;
        }
    }
}

static uint32_t fields(uint32_t n2, uint32_t n1, uint32_t n0)
{
    return (n2 & 0xFF) << 16 | (n1 & 0xFF) << 8 | (n0 & 0xFF);
}

static uint32_t range_end(const writer *w, uint32_t first)
{
    return one_in(w, 2) ? first : first + below(w, one_in(w, 4) ? 14 : 4) - 1;
}

static uint32_t memory_operands(const writer *w, sw_name op)
{
    bool stores =
        op == SW_OP_STORE || op == SW_OP_STOREP || op == SW_OP_STOFFS || op == SW_OP_STOFFSR;
    uint32_t pointer = pointer_register(w);
    uint32_t data = one_in(w, 30) ? pointer : value_register(w);
    data = stores ? stored_register(w) : data;
    if (op <= SW_OP_STOREP) {
        return fields(pointer, data, range_end(w, data));
    }
    if (op <= SW_OP_LOAD2WP) {
        return fields(0, data, pointer);
    }
    return fields(pointer, op <= SW_OP_STOFFS ? below(w, 7) - 3 : INDEX, data);
}

static uint32_t flow_operands(const writer *w, sw_name op)
{
    if (op <= SW_OP_RET) {
        return TARGET;
    }
    if (op <= SW_OP_BSRB) {
        return distance(w, op == SW_OP_BRAF || op == SW_OP_BSRF, RANDOM_PROGRAM_SIZE);
    }
    return below(w, SW_VECTOR_COUNT + 2);
}

static uint32_t operands(const writer *w, sw_name op)
{
    uint32_t a = value_register(w);
    uint32_t b = value_register(w);
    uint32_t c = value_register(w);
    uint32_t k = constant_index(w);
    if (op <= SW_OP_DIVZ) {
        return a << 16 | below(w, SW_ZERO_PAGE_WORDS + 1);
    }
    if (op <= SW_OP_CALL) {
        return flow_operands(w, op);
    }
    if (op >= SW_OP_LOAD && op <= SW_OP_STOFFSR) {
        return memory_operands(w, op);
    }
    if (op >= SW_OP_JEQF || (op >= SW_OP_DBGTF && op <= SW_OP_BLEDB)) {
        bool forward = (op - (op >= SW_OP_JEQF ? SW_OP_JEQF : SW_OP_DBGTF)) % 2 == 0;
        return fields(a, op >= SW_OP_JEQFR ? b : k, distance(w, forward, 256));
    }
    bool takes_constant = (op >= SW_OP_ADD3C && op <= SW_OP_MOD3C) || op == SW_OP_RDIV3C ||
                          op == SW_OP_RMOD3C || op == SW_OP_MADD3C;
    switch (op) {
    case SW_OP_PUSH:
    case SW_OP_POP:
        return fields(0, a, range_end(w, a));
    case SW_OP_TRUNC:
        return fields(a, k, constant_index(w));
    case SW_OP_MOVE3C:
        return fields(a, range_end(w, a), k);
    case SW_OP_FIXMUL:
    case SW_OP_FIXMULR:
        return fields(a, op == SW_OP_FIXMUL ? k : b, below(w, one_in(w, 4) ? 256 : 8));
    default:
        return fields(a, b, takes_constant ? k : c);
    }
}

static bool often_ends_the_run(sw_name op)
{
    return op == SW_OP_RET || op == SW_OP_POP || op == SW_OP_BRAZ || op == SW_OP_DIV3 ||
           op == SW_OP_MOD3 || op == SW_OP_RDIV3C || op == SW_OP_RMOD3C || op == SW_OP_BRAB;
}

static sw_name random_opcode(const writer *w)
{
    for (;;) {
        sw_name op = SW_OP_LOADZ + below(w, SW_OP_JMSBR - SW_OP_LOADZ + 1);
        if (often_ends_the_run(op) ? one_in(w, 4) : op < SW_OP_JEQF || one_in(w, 2)) {
            return op;
        }
    }
}

void random_program(uint64_t *seed, const sw_constants *constants, uint32_t *words)
{
    writer w = writer_for(seed);
    for (; w.pc < RANDOM_PROGRAM_SIZE; w.pc++) {
        if (w.pc % BLOCK > CODE) {
            words[w.pc] = random_value(&w);
        } else if (w.pc % BLOCK == CODE) {
            bool last = w.pc / BLOCK == BLOCKS - 1;
            words[w.pc] = last ? constants->value[SW_OP_BRAB] << 24 | (w.pc + 1)
                               : constants->value[SW_OP_BRAF] << 24 | CONSTANTS;
        } else {
            sw_name op = random_opcode(&w);
            words[w.pc] = constants->value[op] << 24 |
                          (one_in(&w, 200) ? below(&w, 1U << 24) : operands(&w, op));
        }
    }
}

uint32_t random_entry(uint64_t *seed)
{
    uint32_t block = random_below(seed, BLOCKS);
    return block * BLOCK + random_below(seed, CODE);
}

static uint32_t random_pointer(const writer *w, const sw_constants *constants)
{
    static const uint32_t banks[] = {0,
                                     0,
                                     RANDOM_BANK_8BIT,
                                     RANDOM_BANK_8BIT,
                                     RANDOM_BANK_16BIT,
                                     RANDOM_BANK_16BIT,
                                     RANDOM_BANK_REGISTERS,
                                     RANDOM_BANK_VECTORS};
    if (one_in(w, 12)) {
        return SW_IO_BANK << SW_BANK_SHIFT | constants->value[SW_IO_CYCLES];
    }
    if (one_in(w, 8)) {
        return (uint32_t)RANDOM_BANK_PROGRAM << SW_BANK_SHIFT | below(w, RANDOM_PROGRAM_SIZE);
    }
    uint32_t bank = banks[below(w, COUNT(banks))];
    bool aliases = bank == RANDOM_BANK_REGISTERS;
    return bank << SW_BANK_SHIFT | (aliases ? value_register(w) : below(w, RANDOM_BANK_SIZE));
}

void random_registers(uint64_t *seed, const sw_constants *constants, uint32_t *registers)
{
    const writer w = writer_for(seed);
    for (size_t i = 0; i < SW_REGISTER_COUNT; i++) {
        bool points = i >= FIRST_POINTER && i < FIRST_POINTER + POINTERS;
        registers[i] = points ? random_pointer(&w, constants) : random_value(&w);
    }
    registers[INDEX] = below(&w, 7) - 3;
    registers[TARGET] = random_entry(seed);
    registers[INSTRUCTION] = constants->value[SW_OP_ADD3] << 24 | operands(&w, SW_OP_ADD3);
}
