/* Packets as text, for traces. */
#ifndef SW_DESCRIBE_H
#define SW_DESCRIBE_H

#include "core/constants.h"
#include "core/wire.h"

/* Appends a small number in signed decimal, and any other in hexadecimal. */
void sw_word_describe(uint32_t word, sw_buffer *out);

/* Appends one printable line of bounded length, with names for numbers and no line end. */
void sw_packet_describe(const sw_packet *packet, const sw_constants *constants, sw_order order,
                        sw_buffer *out);

#endif
