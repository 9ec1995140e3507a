/* What random cases may ask of one client: its limits, and the few open points that they can rely
 * on, each only where the standard vectors show that the client follows it. */
#ifndef CONFORMANCE_FUZZ_ALLOWANCE_H
#define CONFORMANCE_FUZZ_ALLOWANCE_H

#include "conformance/script/target.h"

typedef enum {
    RELIES_ON_8BIT,
    RELIES_ON_16BIT,
    RELIES_ON_FIXMUL,
    RELIES_ON_FIXMULR,
    RELIES_ON_MULTICALL,
    RELIANCE_COUNT
} reliance;

static inline reliance reliance_of_fixed_point(sw_name opcode)
{
    return opcode == SW_OP_FIXMUL ? RELIES_ON_FIXMUL : RELIES_ON_FIXMULR;
}

typedef struct {
    const char *need;    /* as a vector's "needs" names it */
    const char *subject; /* what is left out without it */
} reliance_text;

extern const reliance_text reliance_texts[RELIANCE_COUNT];

typedef struct {
    const target *client;
    bool follows[RELIANCE_COUNT];
} allowance;

/* The stack that a case may use, however the client counts FV_STACK_SIZE. */
enum { MOST_STACK_WORDS = 48 };
uint32_t allowance_stack_words(const allowance *self);

/* The event numbers that a case may send, by their names in a vector. */
enum { USER_EVENT_COUNT = 3 };
extern const char *const user_event_names[USER_EVENT_COUNT];

/* NULL for any other number. */
const char *allowance_event_name(const allowance *self, uint8_t number);

#endif
