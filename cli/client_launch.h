/* How conform and fuzz reach the client under test. */
#ifndef CLI_CLIENT_LAUNCH_H
#define CLI_CLIENT_LAUNCH_H

#include "cli/command.h"
#include "harness/peer.h"
#include "support/clock.h"

/* As the user gave them: NULL or 0 where not. */
typedef struct {
    const char *client;
    const char *listen;
    uint64_t timeout;
    uint64_t connect_timeout;
    bool trace;
} client_choice;

/* Their rows of an option table, for settings that hold a client_choice named `client`. */
/* clang-format off */
#define CLIENT_OPTIONS(type)                                                                       \
    {"client", 0, OPTION_TEXT, offsetof(type, client.client), "CMD",                               \
     "launch a port, and again whenever it exits; {host} and {port} are filled in", 0, 0},         \
    {"listen", 0, OPTION_TEXT, offsetof(type, client.listen), "[HOST:]PORT",                       \
     "wait for a device there; HOST is 127.0.0.1 unless given", 0, 0},                             \
    {"timeout", 0, OPTION_DURATION, offsetof(type, client.timeout), "D",                           \
     "how long a client may take to answer (5s)", MILLISECOND, 3600 * SECOND},                     \
    {"connect-timeout", 0, OPTION_DURATION, offsetof(type, client.connect_timeout), "D",           \
     "how long it may take to connect (15s, 2m for a device, or --timeout if given)",              \
     MILLISECOND, MAX_DURATION},                                                                   \
    {"trace", 0, OPTION_FLAG, offsetof(type, client.trace), NULL,                                  \
     "print every packet, decoded", 0, 0}
/* clang-format on */

/* With neither a command nor an address, the options launch the built-in client. */
bool client_options_init(peer_options *options, const client_choice *choice,
                         const sw_constants *constants, sw_error *error);
void client_options_free(peer_options *options);

/* Whether the client is awaited, and not launched. */
static inline bool client_is_device(const client_choice *choice)
{
    return choice->client == NULL && choice->listen != NULL;
}

/* Tells the user where to point a device. */
void client_announce(const endpoint *where);

/* Appends the `conform` command that runs these vectors on the same client. */
void client_rerun_write(const invocation *call, const client_choice *choice, text_list vectors,
                        sw_buffer *out);

/* The user's seed, or a new one for NO_SEED. */
#define NO_SEED UINT64_MAX
uint64_t seed_or_random(uint64_t seed);

#endif
