/* The client that vectors are worked out for: its numbers, features and limits. */
#ifndef CONFORMANCE_SCRIPT_TARGET_H
#define CONFORMANCE_SCRIPT_TARGET_H

#include "conformance/script/model.h"
#include "core/assembler.h"
#include "core/features.h"

/* How the harness lays out a client. None of these is a number of the protocol. */
enum {
    BLOB_BANK = 0x70,
    REGISTER_BANK = 0x71,
    VECTOR_BANK = 0x72,
    PROGRAM_BANK = 0x73,
    UNMAPPED_BANK = 0x7E,
    CODE_ORIGIN = 8,
    CODE_GUARD = 4, /* returns after the code, so that a branch that overshoots ends there */
    SHADOW_REGISTERS = 176,
    CYCLE_LIMIT = 20000
};

enum { NATIVE_COUNT = SW_CALL_DO_MULTICALL - SW_CALL_NOOP + 1 };

typedef struct {
    const sw_constants *constants;
    sw_features features;
    bool has_eu;
    size_t packet_limit;
    uint32_t program_words;
    uint64_t data_bytes;
    uint64_t storage_bytes;
    uint32_t barrier_event;
    uint32_t slots[NATIVE_COUNT]; /* the vector entry through which code calls each function */
    sw_symbol *symbols;
    size_t symbol_count;

    /* Learnt from the basics. */
    uint32_t netstate_entry;
    model distrusted; /* its known cells did not keep what the set-up wrote, so go unchecked */
} target;

void target_init(target *self, const sw_constants *constants, const sw_features *features);
void target_free(target *self);

static inline uint32_t bank_address(uint32_t bank)
{
    return bank << SW_BANK_SHIFT;
}

#endif
