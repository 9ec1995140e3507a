#include "tests/kit/reference.h"

#include <setjmp.h>

typedef struct {
    const reference *model;
    uint32_t *r;
    uint32_t stack[REFERENCE_MAX_STACK];
    uint32_t depth;
    uint32_t pc;
    uint32_t n2, n1, n0, b0;
    sw_name opcodes[256];
    reference_result *result;
    jmp_buf finish;
} cpu;

static uint32_t number(const cpu *c, sw_name name)
{
    return c->model->constants->value[name];
}

static uint32_t *io(const cpu *c, sw_name name)
{
    return &c->model->io[number(c, name)];
}

static _Noreturn void finish(cpu *c)
{
    longjmp(c->finish, 1);
}

static _Noreturn void raise_at(cpu *c, sw_name exception, uint32_t address)
{
    c->result->exception = exception;
    c->result->pc = c->pc;
    c->result->address = address;
    finish(c);
}

static _Noreturn void give_up(cpu *c)
{
    c->result->known = false;
    finish(c);
}

static int64_t value_of(uint32_t word)
{
    return word < 0x80000000U ? word : (int64_t)word - 0x100000000;
}

static uint32_t constant(cpu *c, uint32_t index)
{
    if (c->pc + index >= c->model->program_size) {
        raise_at(c, SW_EXCP_ILLEGAL_OP, 0);
    }
    return c->model->program[c->pc + index];
}

static uint32_t *element(cpu *c, uint32_t address, sw_name exception)
{
    const reference_bank *bank = &c->model->banks[address >> SW_BANK_SHIFT];
    uint32_t offset = address & SW_OFFSET_MASK;
    bool appid = bank->elements == c->model->io && offset - number(c, SW_IO_APPID) < SW_APPID_WORDS;
    if (offset >= bank->size || (appid && exception == SW_EXCP_MEM_WRITE)) {
        raise_at(c, exception, address);
    }
    return &bank->elements[offset];
}

static uint32_t load(cpu *c, uint32_t address)
{
    return *element(c, address, SW_EXCP_MEM_READ);
}

static bool is_io_gap(const cpu *c, uint32_t offset)
{
    for (sw_name name = SW_IO_APPID; name <= SW_IO_YDIVIDER; name++) {
        if (offset - number(c, name) < (name == SW_IO_SRAM ? SW_SRAM_WORDS : 1)) {
            return false;
        }
    }
    return true;
}

static void store(cpu *c, uint32_t address, uint32_t value)
{
    uint32_t *target = element(c, address, SW_EXCP_MEM_WRITE);
    if (target == io(c, SW_IO_NETSTATE)) {
        give_up(c);
    }
    const reference_bank *bank = &c->model->banks[address >> SW_BANK_SHIFT];
    if (bank->elements != c->model->io || !is_io_gap(c, address & SW_OFFSET_MASK)) {
        *target = value & bank->mask;
    }
}

static void push(cpu *c, uint32_t value)
{
    if (c->depth == c->model->stack_size) {
        raise_at(c, SW_EXCP_STACK, 0);
    }
    c->stack[c->depth++] = value;
}

static uint32_t divide(cpu *c, uint32_t a, uint32_t b, bool remainder)
{
    if (b == 0) {
        raise_at(c, SW_EXCP_DIV_ZERO, 0);
    }
    return (uint32_t)(remainder ? value_of(a) % value_of(b) : value_of(a) / value_of(b));
}

static uint32_t shift_down(int64_t value, uint32_t count)
{
    return (uint32_t)(value >= 0 ? value >> count : ~(~value >> count));
}

static uint32_t range_length(const cpu *c)
{
    return c->n0 >= c->n1 ? c->n0 - c->n1 + 1 : 0;
}

static void move_range(cpu *c, bool storing, bool advancing)
{
    uint32_t address = c->r[c->n2];
    for (uint32_t i = 0; i < range_length(c); i++) {
        element(c, address + i, storing ? SW_EXCP_MEM_WRITE : SW_EXCP_MEM_READ);
    }
    for (uint32_t i = 0; i < range_length(c); i++) {
        if (storing) {
            store(c, address + i, c->r[c->n1 + i]);
        } else {
            c->r[c->n1 + i] = load(c, address + i);
        }
    }
    c->r[c->n2] += advancing ? range_length(c) : 0;
}

static void load_parts(cpu *c, uint32_t count, uint32_t bits, bool advancing)
{
    uint32_t address = c->r[c->n0];
    uint32_t value = load(c, address) << (count - 1) * bits;
    for (uint32_t i = 1; i < count; i++) {
        value |= load(c, address + i) % (1U << bits) << (count - 1 - i) * bits;
    }
    c->r[c->n1] = value;
    c->r[c->n0] += advancing ? count : 0;
}

static void run_memory(cpu *c, sw_name op)
{
    uint32_t *r = c->r;
    uint32_t offset = c->n1 > 0x7F ? c->n1 - 0x100 : c->n1;
    switch (op) {
    case SW_OP_LOAD:
    case SW_OP_LOADP:
        move_range(c, false, op == SW_OP_LOADP);
        break;
    case SW_OP_STORE:
    case SW_OP_STOREP:
        move_range(c, true, op == SW_OP_STOREP);
        break;
    case SW_OP_LOAD2B:
    case SW_OP_LOAD2BP:
        load_parts(c, 2, 8, op == SW_OP_LOAD2BP);
        break;
    case SW_OP_LOAD4B:
    case SW_OP_LOAD4BP:
        load_parts(c, 4, 8, op == SW_OP_LOAD4BP);
        break;
    case SW_OP_LOAD2W:
    case SW_OP_LOAD2WP:
        load_parts(c, 2, 16, op == SW_OP_LOAD2WP);
        break;
    case SW_OP_LDFFS:
        r[c->n0] = load(c, r[c->n2] + offset);
        break;
    case SW_OP_STOFFS:
        store(c, r[c->n2] + offset, r[c->n0]);
        break;
    case SW_OP_LDFFSR:
        r[c->n0] = load(c, r[c->n2] + r[c->n1]);
        break;
    default:
        store(c, r[c->n2] + r[c->n1], r[c->n0]);
    }
}

/* The new value of R[n2], for each opcode that changes nothing else. */
static uint32_t compute(cpu *c, sw_name op)
{
    uint32_t d = c->r[c->n2];
    uint32_t s = c->r[c->n1];
    uint32_t t = c->r[c->n0];
    switch (op) {
    case SW_OP_LOADZ:
        return load(c, c->b0);
    case SW_OP_ADDZ:
        return d + load(c, c->b0);
    case SW_OP_ANDZ:
        return d & load(c, c->b0);
    case SW_OP_ORZ:
        return d | load(c, c->b0);
    case SW_OP_XORZ:
        return d ^ load(c, c->b0);
    case SW_OP_MULZ:
        return d * load(c, c->b0);
    case SW_OP_DIVZ:
        return divide(c, d, load(c, c->b0), false);
    case SW_OP_MIN:
        return value_of(s) < value_of(t) ? s : t;
    case SW_OP_MAX:
        return value_of(s) > value_of(t) ? s : t;
    case SW_OP_ADD3C:
        return s + constant(c, c->n0);
    case SW_OP_AND3C:
        return s & constant(c, c->n0);
    case SW_OP_OR3C:
        return s | constant(c, c->n0);
    case SW_OP_XOR3C:
        return s ^ constant(c, c->n0);
    case SW_OP_MUL3C:
        return s * constant(c, c->n0);
    case SW_OP_DIV3C:
    case SW_OP_MOD3C:
        return divide(c, s, constant(c, c->n0), op == SW_OP_MOD3C);
    case SW_OP_RSUB2C:
        return constant(c, c->n0) - s;
    case SW_OP_ADD3:
        return s + t;
    case SW_OP_AND3:
        return s & t;
    case SW_OP_OR3:
        return s | t;
    case SW_OP_MUL3:
        return s * t;
    case SW_OP_DIV3:
    case SW_OP_MOD3:
        return divide(c, s, t, op == SW_OP_MOD3);
    case SW_OP_SUB3:
        return s - t;
    case SW_OP_LSHIFT3:
        return s << (t & 31);
    case SW_OP_RSHIFT3:
        return shift_down(value_of(s), t & 31);
    case SW_OP_FIXMUL:
        return shift_down(value_of(d) * value_of(constant(c, c->n1)), c->n0 & 63);
    case SW_OP_FIXMULR:
        return shift_down(value_of(d) * value_of(s), c->n0 & 63);
    case SW_OP_RDIV3C:
    case SW_OP_RMOD3C:
        return divide(c, constant(c, c->n0), s, op == SW_OP_RMOD3C);
    case SW_OP_MADD3:
        return d + s * t;
    case SW_OP_MADD3C:
        return d + s * constant(c, c->n0);
    default:
        raise_at(c, SW_EXCP_ILLEGAL_OP, 0);
    }
}

/* The names run through eight conditions, each forward and then backward, once with a constant and
 * once with a register. */
static void run_branch(cpu *c, sw_name op)
{
    unsigned index = op - SW_OP_JEQF;
    int64_t a = value_of(c->r[c->n2]);
    int64_t b = value_of(op < SW_OP_JEQFR ? constant(c, c->n1) : c->r[c->n1]);
    const bool holds[] = {a == b, a != b, a<b, a >= b, a <= b, a> b, (a & b) == 0, (a & b) != 0};
    if (holds[index / 2 % 8]) {
        c->pc += index % 2 == 0 ? c->n0 : -c->n0;
    }
}

static void run_loop(cpu *c, sw_name op)
{
    uint32_t *counter = &c->r[c->n2];
    uint32_t step = constant(c, c->n1);
    bool dbgt = op == SW_OP_DBGTF || op == SW_OP_DBGTB;
    bool was_positive = value_of(*counter) > 0;
    *counter -= dbgt || was_positive ? step : 0;
    if (dbgt ? value_of(*counter) > 0 : !was_positive) {
        c->pc += op == SW_OP_DBGTF || op == SW_OP_BLEDF ? c->n0 : -c->n0;
    }
}

static void run_call(cpu *c)
{
    if (c->b0 >= SW_VECTOR_COUNT) {
        raise_at(c, SW_EXCP_ILLEGAL_OP, 0);
    }
    push(c, c->pc);
    uint32_t target = c->model->vectors[c->b0];
    if (target < SW_NATIVE_BIT) {
        c->pc = target;
    } else if (target - SW_NATIVE_BIT == number(c, SW_CALL_NOOP)) {
        c->depth--;
    } else {
        give_up(c);
    }
}

static void run_stack(cpu *c, bool pushing)
{
    uint32_t length = range_length(c);
    if (length > (pushing ? c->model->stack_size - c->depth : c->depth)) {
        raise_at(c, SW_EXCP_STACK, 0);
    }
    for (uint32_t i = 0; i < length; i++) {
        if (pushing) {
            push(c, c->r[c->n1 + i]);
        } else {
            c->r[c->n0 - i] = c->stack[--c->depth];
        }
    }
}

static void run_trunc(cpu *c)
{
    uint32_t low = constant(c, c->n1);
    uint32_t high = constant(c, c->n0);
    if (value_of(c->r[c->n2]) < value_of(low)) {
        c->r[c->n2] = low;
    } else if (value_of(c->r[c->n2]) > value_of(high)) {
        c->r[c->n2] = high;
    }
}

static void run_move(cpu *c)
{
    /* From the last, whose constant is the first to fall outside program memory. */
    for (uint32_t end = c->n1 + 1; end > c->n2; end--) {
        c->r[end - 1] = constant(c, c->n0 + end - 1 - c->n2);
    }
}

static void run_other(cpu *c, sw_name op)
{
    uint32_t first = c->r[c->n1];
    switch (op) {
    case SW_OP_STOREZ:
        store(c, c->b0, c->r[c->n2]);
        break;
    case SW_OP_BRAR:
        c->pc = c->r[c->n0];
        break;
    case SW_OP_BSRR:
        push(c, c->pc);
        c->pc = c->r[c->n0];
        break;
    case SW_OP_RET:
        if (c->depth == 0) {
            finish(c);
        }
        c->pc = c->stack[--c->depth];
        break;
    case SW_OP_BRAF:
        c->pc += c->b0;
        break;
    case SW_OP_BRAB:
        c->pc -= c->b0;
        break;
    case SW_OP_BSRF:
        push(c, c->pc);
        c->pc += c->b0;
        break;
    case SW_OP_BSRB:
        push(c, c->pc);
        c->pc -= c->b0;
        break;
    case SW_OP_BRAZ:
        c->pc = load(c, c->b0);
        break;
    case SW_OP_CALL:
        run_call(c);
        break;
    case SW_OP_PUSH:
    case SW_OP_POP:
        run_stack(c, op == SW_OP_PUSH);
        break;
    case SW_OP_TRUNC:
        run_trunc(c);
        break;
    case SW_OP_SWAP:
        c->r[c->n1] = c->r[c->n0];
        c->r[c->n0] = first;
        break;
    case SW_OP_MOVE3C:
        run_move(c);
        break;
    default:
        c->r[c->n2] = compute(c, op);
    }
}

static void run_one(cpu *c, uint32_t limit)
{
    uint32_t address = c->pc++;
    if (limit != 0 && c->result->cycles == limit) {
        raise_at(c, SW_EXCP_MAX_CYCLES, 0);
    }
    c->result->cycles++;
    ++*io(c, SW_IO_CYCLES);
    if (address >= c->model->program_size) {
        raise_at(c, SW_EXCP_ILLEGAL_OP, 0);
    }
    uint32_t word = c->model->program[address];
    c->n2 = word >> 16 & 0xFF;
    c->n1 = word >> 8 & 0xFF;
    c->n0 = word & 0xFF;
    c->b0 = word & 0xFFFF;
    sw_name op = c->opcodes[word >> 24];
    if (op >= SW_OP_JEQF && op <= SW_OP_JMSBR) {
        run_branch(c, op);
    } else if (op >= SW_OP_DBGTF && op <= SW_OP_BLEDB) {
        run_loop(c, op);
    } else if (op >= SW_OP_LOAD && op <= SW_OP_STOFFSR) {
        run_memory(c, op);
    } else {
        run_other(c, op);
    }
}

static void run_all(cpu *c)
{
    if (setjmp(c->finish) == 0) {
        uint32_t limit = *io(c, SW_IO_MAXCYCLES);
        while (*io(c, SW_IO_EXCP_EX) == 0) {
            run_one(c, limit);
        }
    }
}

reference_result reference_run(const reference *model, uint32_t pc)
{
    reference_result result = {.exception = SW_NO_NAME, .known = true};
    cpu c = {.model = model, .r = model->r, .pc = pc, .result = &result};
    for (size_t i = 0; i < 256; i++) {
        c.opcodes[i] = SW_NO_NAME;
    }
    for (sw_name op = SW_OP_LOADZ; op <= SW_OP_JMSBR; op++) {
        c.opcodes[number(&c, op)] = op;
    }
    run_all(&c);
    return result;
}
