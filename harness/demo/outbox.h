/* Packets for one client, in its byte order and within its packet limit. */
#ifndef HARNESS_DEMO_OUTBOX_H
#define HARNESS_DEMO_OUTBOX_H

#include "core/constants.h"
#include "core/wire.h"
#include "harness/demo/counts.h"

/* The longest packet that cannot be split: a call with five arguments. */
enum { DEMO_LEAST_PACKET_LIMIT = SW_HEADER_SIZE + 6 * 4 };

typedef struct {
    const sw_constants *constants;
    demo_counts *counts;
    sw_order order;
    uint32_t packet_limit;
    sw_buffer bytes;
} demo_outbox;

/* A list of words as two arguments: demo_send_call(out, SW_CALL_PLAY_SOUND, DEMO_WORDS(0, 1, 0)) */
#define DEMO_WORDS(...)                                                                            \
    (const uint32_t[]){__VA_ARGS__}, sizeof((const uint32_t[]){__VA_ARGS__}) / sizeof(uint32_t)

void demo_send_call(demo_outbox *out, sw_name native, const uint32_t *arguments, size_t count);
void demo_send_sendback(demo_outbox *out, uint32_t address, uint32_t length);

/* These write to a 32-bit or an 8-bit memory, in as many packets as it takes. */
void demo_send_words(demo_outbox *out, sw_name memory, uint32_t offset, const uint32_t *words,
                     size_t count);
void demo_send_bytes(demo_outbox *out, sw_name memory, uint32_t offset, const void *bytes,
                     size_t count);

#endif
