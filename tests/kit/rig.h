/* A connected client, with the test as its server. It uses only the library's public API. */
#ifndef TESTS_KIT_RIG_H
#define TESTS_KIT_RIG_H

#include "core/client.h"
#include "tests/kit/kit.h"

/* A list of words and its length, as two arguments. */
#define WORDS(...)                                                                                 \
    (const uint32_t[]){__VA_ARGS__}, sizeof((const uint32_t[]){__VA_ARGS__}) / sizeof(uint32_t)

/* It must not move once started. */
typedef struct {
    sw_world *world;
    sw_client *client;
    uint64_t now;
    sw_buffer packet; /* what rig_take last returned */
    sw_profile profile;
    sw_constants constants;
    sw_exception exception; /* the latest */
    int exceptions;         /* since the last rig_take_exception */
    bool owns_world;
} rig;

/* Sets the default constants and the built-in profile, which a test may change before rig_start. */
void rig_init(rig *test);

/* Makes a client, connects it and takes its FeaturePacket. With a NULL `world` the rig makes its
 * own, and `store` may be NULL too. */
void rig_start(rig *test, sw_world *world, sw_store *store);

/* rig_init, then rig_start with a world of its own. */
void rig_open(rig *test);
void rig_close(rig *test);

uint32_t rig_number(const rig *test, sw_name name);

/* Each of these sends one packet, in a turn of its own, except as many as a long write takes. */
void rig_send(rig *test, sw_name cmd, uint32_t param, const uint32_t *words, size_t count);
void rig_call(rig *test, sw_name native, const uint32_t *arguments, size_t count);
void rig_write(rig *test, sw_name memory, uint32_t offset, const uint32_t *words, size_t count);
void rig_write_bytes(rig *test, sw_name memory, uint32_t offset, const void *bytes, size_t size);
void rig_set_io(rig *test, sw_name io, uint32_t value);
void rig_set_vector(rig *test, sw_name event, uint32_t reference);
void rig_run(rig *test, uint32_t pc);

/* Assembles text for the address `origin`, and writes it there. */
void rig_assemble(rig *test, uint32_t origin, const char *text);

/* Maps a bank, and returns its first address. `width` is an SW_MEM_ name. */
uint32_t rig_map(rig *test, uint32_t bank, sw_name memory, sw_name width, uint32_t size);

/* The element must exist. */
uint32_t rig_peek(const rig *test, sw_name memory, uint32_t offset);
uint32_t rig_register(const rig *test, uint32_t number);
uint32_t rig_io(const rig *test, sw_name io);

/* Takes the client's next packet, which is valid until the next one is taken. False if none. */
bool rig_take(rig *test, sw_packet *packet);

void rig_discard_output(rig *test);

/* The latest exception since the last call, or SW_NO_NAME. After one, it clears IO_EXCP_EX and
 * discards the client's output. */
sw_name rig_take_exception(rig *test);

#endif
