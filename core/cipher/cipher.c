#include "core/cipher/scheme.h"

#include <stdlib.h>
#include <string.h>

void sw_cipher_free(sw_cipher *cipher)
{
    if (cipher && cipher->clear) {
        cipher->clear(cipher);
    }
    free(cipher);
}

size_t sw_cipher_packet_limit(const sw_cipher *cipher, size_t room)
{
    if (!cipher->encrypt) {
        return room;
    }
    size_t blocks = room < SW_HEADER_SIZE ? 0 : (room - SW_HEADER_SIZE) / cipher->wire_block;
    return (blocks ? blocks : 1) * cipher->plain_block;
}

size_t sw_cipher_memory(const sw_cipher *cipher)
{
    return cipher->memory;
}

uint64_t sw_cipher_work(const sw_cipher *cipher, size_t packet_size)
{
    return sw_cipher_blocks(cipher, packet_size) * cipher->block_work;
}

static bool wrap_in_place(sw_cipher *cipher, uint32_t cmd, sw_buffer *out, size_t start)
{
    size_t size = out->size - start;
    size_t total = SW_HEADER_SIZE + sw_cipher_blocks(cipher, size) * cipher->wire_block;
    if (total > SW_MAX_PACKET_SIZE || !sw_buffer_extend(out, total - size)) {
        return false;
    }
    uint8_t *header = out->data + start;
    memmove(header + SW_HEADER_SIZE, header, size);
    header[0] = (uint8_t)cmd;
    header[1] = 0;
    return cipher->encrypt(cipher, header + SW_HEADER_SIZE, size) && sw_packet_end(out, start);
}

bool sw_cipher_wrap(sw_cipher *cipher, uint32_t cmd, sw_buffer *out, size_t start)
{
    if (!cipher->encrypt || wrap_in_place(cipher, cmd, out, start)) {
        return true;
    }
    sw_buffer_truncate(out, start);
    return false;
}

bool sw_cipher_unwrap(sw_cipher *cipher, const sw_packet *packet, sw_buffer *plain,
                      sw_packet *inner, sw_error *error)
{
    if (!cipher->decrypt) {
        return sw_fail(error, "an RSA session carries CryptPackets to the server only");
    }
    if (packet->payload_size == 0 || packet->payload_size % cipher->wire_block != 0) {
        return sw_fail(error,
                       "a CryptPacket holds %zu bytes, which is not a run of %zu-byte blocks",
                       packet->payload_size, cipher->wire_block);
    }
    sw_buffer_truncate(plain, 0);
    if (!cipher->decrypt(cipher, packet->payload, packet->payload_size, plain) ||
        sw_packet_parse(plain->data, plain->size, inner) != SW_FRAME_WHOLE) {
        return sw_fail(error, plain->failed ? "out of memory"
                                            : "a CryptPacket does not decrypt to a packet");
    }
    return true;
}
