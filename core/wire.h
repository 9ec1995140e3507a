/* Packet framing and byte order, for both ends of a connection. */
#ifndef SW_WIRE_H
#define SW_WIRE_H

#include "core/buffer.h"

/* The few numbers that the specification itself fixes, and which no port may change. */
#define SW_MAGIC 0x12345678U
#define SW_VERSION 1U
#define SW_NATIVE_BIT 0x80000000U
#define SW_FULL_RESET 0xFFFFU
#define SW_OFFSET_MASK 0x00FFFFFFU
enum {
    SW_HEADER_SIZE = 4,
    SW_MAX_PACKET_SIZE = 0xFFFF,
    SW_MAX_CALL_ARGUMENTS = 12,
    SW_BANK_SHIFT = 24,
    SW_BANK_COUNT = 256,
    SW_IO_BANK = 0x60,
    SW_ZERO_PAGE_WORDS = 256,
    SW_REGISTER_COUNT = 256,
    SW_SCRATCH_REGISTERS = 16,
    SW_VECTOR_COUNT = 256,
    SW_APPID_WORDS = 4,
    SW_SRAM_WORDS = 8,
    SW_HASH_SIZE = 16
};

typedef enum { SW_LITTLE_ENDIAN, SW_BIG_ENDIAN } sw_order;

/* A view of one packet. `cmd` and `param` are wire numbers. */
typedef struct {
    uint8_t cmd;
    uint8_t param;
    const uint8_t *payload;
    size_t payload_size;
} sw_packet;

typedef enum {
    SW_FRAME_WHOLE,   /* the packet takes SW_HEADER_SIZE + payload_size bytes */
    SW_FRAME_PARTIAL, /* more bytes are needed */
    SW_FRAME_BROKEN   /* SIZE is below the size of a header */
} sw_frame;

/* Finds the packet at the start of `bytes`. */
static inline sw_frame sw_packet_parse(const uint8_t *bytes, size_t size, sw_packet *packet)
{
    if (size < SW_HEADER_SIZE) {
        return SW_FRAME_PARTIAL;
    }
    size_t total = (size_t)bytes[2] << 8 | bytes[3];
    if (total < SW_HEADER_SIZE) {
        return SW_FRAME_BROKEN;
    }
    *packet = (sw_packet){bytes[0], bytes[1], bytes + SW_HEADER_SIZE, total - SW_HEADER_SIZE};
    return size < total ? SW_FRAME_PARTIAL : SW_FRAME_WHOLE;
}

/* Reads or writes an unaligned number that is `width` bytes wide: 1, 2 or 4. */
static inline uint32_t sw_wire_get(const uint8_t *bytes, size_t width, sw_order order)
{
    uint32_t value = 0;
    for (size_t i = 0; i < width; i++) {
        value = value << 8 | bytes[order == SW_BIG_ENDIAN ? i : width - 1 - i];
    }
    return value;
}

static inline void sw_wire_put(uint8_t *bytes, size_t width, sw_order order, uint32_t value)
{
    for (size_t i = 0; i < width; i++) {
        bytes[order == SW_BIG_ENDIAN ? width - 1 - i : i] = (uint8_t)(value >> 8 * i);
    }
}

/* Payload word `index`, or 0 past the end. */
static inline uint32_t sw_packet_word(const sw_packet *packet, size_t index, sw_order order)
{
    return index < packet->payload_size / 4 ? sw_wire_get(packet->payload + 4 * index, 4, order)
                                            : 0;
}

void sw_wire_append(sw_buffer *out, size_t width, sw_order order, uint32_t value);

/* Appends a header, and returns its position for sw_packet_end, which fills in SIZE once the
 * payload has been appended. That fails, and removes the packet, if it is too long to frame. */
size_t sw_packet_begin(sw_buffer *out, uint32_t cmd, uint32_t param);
bool sw_packet_end(sw_buffer *out, size_t start);

/* Appends a whole packet whose payload is words. */
bool sw_packet_append(sw_buffer *out, uint32_t cmd, uint32_t param, const uint32_t *words,
                      size_t count, sw_order order);

#endif
