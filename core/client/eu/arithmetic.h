/* The client's arithmetic on 32-bit words, defined for every operand (A6, O1 to O5). */
#ifndef SW_CLIENT_EU_ARITHMETIC_H
#define SW_CLIENT_EU_ARITHMETIC_H

#include <stdbool.h>
#include <stdint.h>

static inline bool sw_less(uint32_t a, uint32_t b)
{
    return (int32_t)a < (int32_t)b;
}

/* The divisor is not zero. -1 is set apart because the host traps on its one overflow. */
static inline uint32_t sw_divide(uint32_t a, uint32_t b)
{
    return b == UINT32_MAX ? 0U - a : (uint32_t)((int32_t)a / (int32_t)b);
}

static inline uint32_t sw_remainder(uint32_t a, uint32_t b)
{
    return b == UINT32_MAX ? 0 : (uint32_t)((int32_t)a % (int32_t)b);
}

static inline uint32_t sw_shift_left(uint32_t a, uint32_t count)
{
    return a << count % 32;
}

static inline uint32_t sw_shift_right(uint32_t a, uint32_t count)
{
    return (uint32_t)((int32_t)a >> count % 32);
}

static inline uint32_t sw_fixed_multiply(uint32_t a, uint32_t b, uint32_t shift)
{
    return (uint32_t)((int64_t)(int32_t)a * (int32_t)b >> shift % 64);
}

#endif
