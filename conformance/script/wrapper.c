#include "conformance/script/wrapper.h"

#include "conformance/script/known_state.h"

enum { CALL_AT = SW_SCRATCH_REGISTERS, WRAPPER_WORDS = 2 * SW_SCRATCH_REGISTERS + 2 };

void wrapper_fill_shadows(builder *self)
{
    place first = {SW_REGISTER_MEM, SHADOW_REGISTERS};
    element values[SW_SCRATCH_REGISTERS];
    for (size_t i = 0; i < SW_SCRATCH_REGISTERS; i++) {
        values[i] = (element){known_pattern(place_plus(first, i)), NULL};
    }
    emit_write(self, first, values, SW_SCRATCH_REGISTERS);
}

static element instruction(builder *self, sw_name opcode, uint32_t operands)
{
    return (element){scope_implied_constant(self->names, opcode) << 24 | operands, NULL};
}

static element copy(builder *self, uint32_t to, uint32_t from)
{
    return instruction(self, SW_OP_OR3, to << 16 | from << 8 | from);
}

uint32_t wrapper_write(builder *self, uint32_t address)
{
    uint32_t origin = CODE_ORIGIN + (uint32_t)self->names->code.count + CODE_GUARD;
    uint32_t next = origin + CALL_AT + 1;
    uint32_t distance = address < next ? next - address : address - next;
    if (distance > UINT16_MAX) {
        scope_fail(self->names, NULL, "code for r0 to r15 must start within %d words of END",
                   UINT16_MAX);
    }
    element words[WRAPPER_WORDS];
    for (uint32_t i = 0; i < SW_SCRATCH_REGISTERS; i++) {
        words[i] = copy(self, i, SHADOW_REGISTERS + i);
        words[CALL_AT + 1 + i] = copy(self, SHADOW_REGISTERS + i, i);
    }
    words[CALL_AT] = instruction(self, address < next ? SW_OP_BSRB : SW_OP_BSRF, distance);
    words[WRAPPER_WORDS - 1] = instruction(self, SW_OP_RET, 0);
    emit_write(self, (place){SW_PROGRAM_MEM, origin}, words, WRAPPER_WORDS);
    self->segment->how.action_start = self->out->size;
    return origin;
}
