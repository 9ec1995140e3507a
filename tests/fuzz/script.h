/* Turns fuzz input into what a server might send. Random bytes would seldom get past framing, and
 * never make a valid PNG or CryptPacket, so most choices here pick among things that make sense. */
#ifndef TESTS_FUZZ_SCRIPT_H
#define TESTS_FUZZ_SCRIPT_H

#include "core/cipher.h"
#include "tests/fuzz/fuzz.h"

typedef struct {
    fuzz_input input;
    sw_order order;
    sw_buffer out;     /* bytes for the client */
    sw_cipher *cipher; /* the server's end of the last session that it asked for */
    int package_depth;
} script;

/* Maps a bank of each kind, and uploads names, hashes and sample files for later moves to use. */
void script_start(script *self);

/* Appends one move's packets. */
void script_move(script *self);
void script_free(script *self);

/* Often small, or near an edge, or an address that script_start set up. */
uint32_t script_number(script *self);

#endif
