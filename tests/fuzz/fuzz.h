/* What every fuzz target shares. docs/fuzzing.md says how to add one. */
#ifndef TESTS_FUZZ_H
#define TESTS_FUZZ_H

#include "core/constants.h"

/* Each NAME_fuzz.c defines this, and returns 0. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Aborts with the claim, which libFuzzer reports as a crash, unless it holds. */
void fuzz_require(bool holds, const char *claim);

/* Requires a refusal to come with a message. Start with a zeroed `error`. Returns `accepted`. */
bool fuzz_accepted(bool accepted, const sw_error *error);

bool fuzz_same_bytes(const sw_buffer *a, const sw_buffer *b);

/* The default table. */
const sw_constants *fuzz_constants(void);

/* The input as a run of choices, which are all zero past its end. */
typedef struct {
    const uint8_t *next;
    size_t left;
} fuzz_input;

uint8_t fuzz_byte(fuzz_input *input);
uint32_t fuzz_word(fuzz_input *input);

/* One of a group's names. */
sw_name fuzz_name(fuzz_input *input, sw_group group);

#endif
