/* What a server does with a client's bytes: framing, features, decryption and the trace. */
#include "core/cipher.h"
#include "core/describe.h"
#include "core/features.h"
#include "tests/fuzz/fuzz.h"

static void check_description(const sw_packet *packet, sw_order order)
{
    sw_buffer line = {0};
    sw_packet_describe(packet, fuzz_constants(), order, &line);
    for (size_t i = 0; i < line.size; i++) {
        fuzz_require(line.data[i] >= ' ' && line.data[i] != 0x7F, "a description is printable");
    }
    sw_buffer_free(&line);
}

static void check_features(const sw_packet *packet)
{
    sw_features features = {0};
    sw_error error = {0};
    if (!fuzz_accepted(sw_features_decode(&features, fuzz_constants(), packet, &error), &error)) {
        return;
    }
    sw_buffer first = {0};
    sw_buffer second = {0};
    sw_packet written = {0};
    sw_features_encode(&features, fuzz_constants(), &first);
    fuzz_require(sw_packet_parse(first.data, first.size, &written) == SW_FRAME_WHOLE &&
                     sw_features_decode(&features, fuzz_constants(), &written, NULL),
                 "written features can be read");
    sw_features_encode(&features, fuzz_constants(), &second);
    fuzz_require(fuzz_same_bytes(&first, &second), "features survive a round trip");
    sw_buffer_free(&first);
    sw_buffer_free(&second);
}

static void check_decryption(sw_cipher *cipher, const sw_packet *packet)
{
    sw_buffer plain = {0};
    sw_packet inner;
    sw_error error = {0};
    if (fuzz_accepted(sw_cipher_unwrap(cipher, packet, &plain, &inner, &error), &error)) {
        check_description(&inner, SW_LITTLE_ENDIAN);
    }
    sw_buffer_free(&plain);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static sw_buffer public_key;
    static sw_cipher *rsa;
    if (!rsa) {
        rsa = sw_cipher_new_rsa_server(SW_MIN_RSA_BITS, 1, &public_key);
    }
    sw_cipher *blowfish = sw_cipher_new_blowfish((const uint8_t *)"key", 3, 0);
    sw_packet packet = {0};
    for (size_t at = 0; sw_packet_parse(data + at, size - at, &packet) == SW_FRAME_WHOLE;
         at += SW_HEADER_SIZE + packet.payload_size) {
        check_description(&packet, SW_LITTLE_ENDIAN);
        check_description(&packet, SW_BIG_ENDIAN);
        check_features(&packet);
        check_decryption(blowfish, &packet);
        check_decryption(rsa, &packet);
    }
    sw_cipher_free(blowfish);
    return 0;
}
