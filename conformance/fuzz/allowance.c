#include "conformance/fuzz/allowance.h"

#include <string.h>

const reliance_text reliance_texts[RELIANCE_COUNT] = {
    [RELIES_ON_8BIT] = {"8-bit banks", "8-bit banks"},
    [RELIES_ON_16BIT] = {"16-bit banks", "16-bit banks"},
    [RELIES_ON_FIXMUL] = {"OP_FIXMUL operands", "OP_FIXMUL"},
    [RELIES_ON_FIXMULR] = {"OP_FIXMULR operands", "OP_FIXMULR"},
    [RELIES_ON_MULTICALL] = {"multicall targets by number", "multicalls"},
};

const char *const user_event_names[USER_EVENT_COUNT] = {"USER_EVENT", "USER_EVENT_2",
                                                        "USER_EVENT_3"};

uint32_t allowance_stack_words(const allowance *self)
{
    enum { LEAST_STACK_WORDS = 2 };
    /* The size may be in bytes, and a return address may take more than a word. */
    uint32_t words = sw_features_get(&self->client->features, SW_FV_STACK_SIZE) / sizeof(uint32_t);
    return words < LEAST_STACK_WORDS  ? LEAST_STACK_WORDS
           : words > MOST_STACK_WORDS ? MOST_STACK_WORDS
                                      : words;
}

const char *allowance_event_name(const allowance *self, uint8_t number)
{
    for (size_t i = 0; i < self->client->symbol_count; i++) {
        const sw_symbol *symbol = &self->client->symbols[i];
        for (size_t k = 0; symbol->value == number && k < USER_EVENT_COUNT; k++) {
            if (strcmp(symbol->name, user_event_names[k]) == 0) {
                return user_event_names[k];
            }
        }
    }
    return NULL;
}
