#include "conformance/fuzz/guard/operands.h"

#include "conformance/fuzz/guard/access.h"
#include "conformance/fuzz/opcode_kinds.h"

static uint32_t field_of(sw_name opcode, size_t operand, uint32_t word)
{
    return sw_field_get(sw_syntax_of(opcode)->operands[operand].field, word);
}

static uint32_t read_operand(guard *self, sw_operand_syntax operand, uint32_t word)
{
    uint32_t field = sw_field_get(operand.field, word);
    switch (operand.kind) {
    case SW_OPERAND_REGISTER:
    case SW_OPERAND_POINTER:
        return guard_read_register(self, field);
    case SW_OPERAND_CONSTANT:
        return puppet_peek(&self->client, (place){SW_PROGRAM_MEM, self->now.pc + 1 + field});
    case SW_OPERAND_ZERO_PAGE:
        return guard_load(self, field, UINT32_MAX);
    default:
        return field;
    }
}

static uint32_t read_address(guard *self, sw_name opcode, uint32_t word)
{
    sw_operand_kind kind = sw_syntax_of(opcode)->operands[0].kind;
    uint32_t field = field_of(opcode, 0, word);
    uint32_t base = kind == SW_OPERAND_ZERO_PAGE ? field : guard_read_register(self, field);
    uint32_t n1 = sw_field_get(SW_FIELD_N1, word);
    uint32_t offset = kind == SW_OPERAND_INDEXED                   ? guard_read_register(self, n1)
                      : kind == SW_OPERAND_OFFSET && n1 > INT8_MAX ? n1 - (UINT8_MAX + 1)
                      : kind == SW_OPERAND_OFFSET                  ? n1
                                                                   : 0;
    /* The sum need not carry into the bank (O45). */
    guard_require(self, (base + offset) >> SW_BANK_SHIFT == base >> SW_BANK_SHIFT);
    return base + offset;
}

/* Loads the elements of one register. The first is not masked, but may be shifted out (E3). */
static void load_parts(guard *self, sw_name opcode, uint32_t address)
{
    uint32_t count = opcode_parts(opcode);
    uint32_t bits = opcode == SW_OP_LOAD2W || opcode == SW_OP_LOAD2WP ? 16 : 8;
    guard_require(self, (address & SW_OFFSET_MASK) + count <= SW_OFFSET_MASK);
    for (uint32_t i = 0; i < count && !self->raised; i++) {
        guard_load(self, address + i, i == 0 ? UINT32_MAX >> (count - 1) * bits : (1U << bits) - 1);
    }
}

static void vet_transfer(guard *self, sw_name opcode, uint32_t word)
{
    const sw_syntax *syntax = sw_syntax_of(opcode);
    bool stores = opcode == SW_OP_STOREZ || opcode == SW_OP_STORE || opcode == SW_OP_STOREP ||
                  opcode == SW_OP_STOFFS || opcode == SW_OP_STOFFSR;
    uint32_t address = read_address(self, opcode, word);
    uint32_t first = field_of(opcode, 1, word);
    uint32_t last = field_of(opcode, sw_syntax_operand_count(syntax) - 1, word);
    if (!guard_require(self, first <= last && (address & SW_OFFSET_MASK) + last - first <
                                                  SW_OFFSET_MASK)) { /* O6, O45 */
        return;
    }
    if (stores) {
        guard_write_memory(self, address, last - first + 1);
    }
    for (uint32_t number = first; number <= last; number++) {
        if (stores) {
            guard_read_register(self, number);
            continue;
        }
        guard_write_register(self, number);
        if (opcode_parts(opcode) > 1) {
            load_parts(self, opcode, address);
        } else if (!self->raised) {
            guard_load(self, address + number - first, UINT32_MAX);
        }
    }
    /* The address register may be read again, or advanced at another time (O7). */
    uint32_t pointer = field_of(opcode, 0, word);
    if (syntax->operands[0].kind == SW_OPERAND_ADVANCING) {
        guard_require(self, pointer < first || pointer > last);
        guard_write_register(self, pointer);
    } else if (opcode == SW_OP_LOAD) {
        guard_require(self, pointer < first || pointer >= last);
    }
}

/* `left` and `right` are the last two operands. */
static void vet_arithmetic(guard *self, sw_name opcode, uint32_t first, uint32_t left,
                           uint32_t right)
{
    if (opcode_divides(opcode)) {
        guard_divide(self, left, right);
    } else if (opcode_shifts(opcode)) {
        guard_require(self, right < WORD_BITS); /* O4 */
    } else if (opcode_is_fixed_point(opcode)) {
        int64_t product = (int64_t)(int32_t)first * (int32_t)left;
        guard_rely(self, reliance_of_fixed_point(opcode));
        /* O5 */
        guard_require(self, right < WORD_BITS && product >= INT32_MIN && product <= INT32_MAX);
    }
}

/* Whether the first operand is only written. */
static bool overwrites(sw_name opcode)
{
    return opcode == SW_OP_MIN || opcode == SW_OP_MAX || opcode == SW_OP_RDIV3C ||
           opcode == SW_OP_RMOD3C || (opcode >= SW_OP_ADD3C && opcode <= SW_OP_RSHIFT3);
}

static uint32_t vet_others(guard *self, sw_name opcode, uint32_t word)
{
    const sw_syntax *syntax = sw_syntax_of(opcode);
    size_t count = sw_syntax_operand_count(syntax);
    uint32_t values[SW_MAX_OPERANDS] = {0};
    for (size_t i = overwrites(opcode); i < count; i++) {
        values[i] = read_operand(self, syntax->operands[i], word);
    }
    if (count >= 2) {
        vet_arithmetic(self, opcode, values[0], values[count - 2], values[count - 1]);
    }
    if (syntax->operands[0].kind == SW_OPERAND_REGISTER && opcode < SW_OP_JEQF) {
        guard_write_register(self, field_of(opcode, 0, word));
    }
    if (opcode == SW_OP_SWAP) {
        guard_write_register(self, field_of(opcode, 1, word));
    }
    return values[0];
}

uint32_t guard_operands(guard *self, sw_name opcode, uint32_t word)
{
    if (opcode_transfers(opcode)) {
        vet_transfer(self, opcode, word);
        return 0;
    }
    if (!sw_syntax_has(sw_syntax_of(opcode), SW_OPERAND_RANGE_END)) {
        return vet_others(self, opcode, word);
    }
    uint32_t last = field_of(opcode, 1, word);
    guard_require(self, field_of(opcode, 0, word) <= last); /* O6 */
    for (uint32_t number = field_of(opcode, 0, word); number <= last; number++) {
        if (opcode == SW_OP_PUSH) {
            guard_read_register(self, number);
        } else {
            guard_write_register(self, number);
        }
    }
    return 0;
}
