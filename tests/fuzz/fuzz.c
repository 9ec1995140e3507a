#include "tests/fuzz/fuzz.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void fuzz_require(bool holds, const char *claim)
{
    if (!holds) {
        (void)fprintf(stderr, "ERROR: it is not true that %s\n", claim);
        abort();
    }
}

bool fuzz_accepted(bool accepted, const sw_error *error)
{
    fuzz_require(accepted || error->message[0], "a refusal has a message");
    return accepted;
}

bool fuzz_same_bytes(const sw_buffer *a, const sw_buffer *b)
{
    return a->size == b->size && (a->size == 0 || memcmp(a->data, b->data, a->size) == 0);
}

const sw_constants *fuzz_constants(void)
{
    static sw_constants constants;
    static bool ready;
    if (!ready) {
        sw_constants_init(&constants);
        ready = true;
    }
    return &constants;
}

uint8_t fuzz_byte(fuzz_input *input)
{
    if (input->left == 0) {
        return 0;
    }
    input->left--;
    return *input->next++;
}

uint32_t fuzz_word(fuzz_input *input)
{
    uint32_t word = 0;
    for (int shift = 0; shift < 32; shift += 8) {
        word |= (uint32_t)fuzz_byte(input) << shift;
    }
    return word;
}

sw_name fuzz_name(fuzz_input *input, sw_group group)
{
    static int first[SW_GROUP_COUNT];
    static int count[SW_GROUP_COUNT];
    for (int name = 0; count[group] == 0 && name < SW_NAME_COUNT; name++) {
        first[group] = name;
        while (name < SW_NAME_COUNT && sw_name_group((sw_name)name) == group) {
            count[group]++;
            name++;
        }
    }
    return (sw_name)(first[group] + fuzz_byte(input) % (count[group] ? count[group] : 1));
}
