/* How conform and fuzz reach the client under test. */
#ifndef CLI_CLIENT_LAUNCH_H
#define CLI_CLIENT_LAUNCH_H

#include "cli/command.h"
#include "harness/peer.h"

/* As the user gave them: NULL or 0 where not. */
typedef struct {
    const char *client;
    const char *listen;
    uint64_t timeout;
    uint64_t connect_timeout;
    bool trace;
} client_choice;

/* With neither a command nor an address, the options launch the built-in client. */
bool client_options_init(peer_options *options, const client_choice *choice,
                         const sw_constants *constants, sw_error *error);
void client_options_free(peer_options *options);

/* Tells the user where to point a device. */
void client_announce(const endpoint *where);

/* Appends the `conform` command that runs these vectors on the same client. */
void client_rerun_write(const invocation *call, const client_choice *choice, text_list vectors,
                        sw_buffer *out);

/* The user's seed, or a new one for NO_SEED. */
#define NO_SEED UINT64_MAX
uint64_t seed_or_random(uint64_t seed);

#endif
