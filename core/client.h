/* The headless client. It has no socket, clock or global state: the host hands in bytes, input and
 * the time, and takes bytes out. Times are microseconds on any clock that never goes back.
 *
 * Each call that takes the time is one turn, with its own work budget. After a turn the host sends
 * the output and looks at sw_client_state, sw_client_wants_frames and sw_client_deadline. */
#ifndef SW_CLIENT_H
#define SW_CLIENT_H

#include "core/features.h"

#define SW_NEVER UINT64_MAX
enum { SW_FRAMES_PER_SECOND = 30 };

/* What the clients of one thread share: constants, decoded code and resource content. */
typedef struct sw_world sw_world;

/* One device's stored resources (core/store.h). */
typedef struct sw_store sw_store;

typedef struct sw_client sw_client;

/* A client that passes one of these is ended. */
typedef struct {
    size_t memory_bytes; /* all that it holds, unsent output included */
    uint64_t turn_work;  /* about one unit for each opcode, native call or element moved */
} sw_budget;

typedef struct {
    sw_name kind;     /* an SW_EXCP_ name */
    sw_name native;   /* the function that raised it, or SW_NO_NAME */
    uint32_t pc;      /* as IO_EXCP_PC */
    uint32_t address; /* as IO_EXCP_ADR */
    bool fatal;
} sw_exception;

/* Any hook may be NULL. A hook may read the client, but not start a turn in the same world. */
typedef struct {
    /* Before and after each packet from the server is handled. A CryptPacket shows as the packet
     * inside it, and the packets of a package do not show. */
    void (*receiving)(void *user, const sw_packet *packet);
    void (*received)(void *user, const sw_packet *packet);
    /* Each packet for the server, before encryption. */
    void (*sending)(void *user, const sw_packet *packet);
    void (*exception)(void *user, const sw_exception *exception);
    /* Before each reset, whether asked for or part of a reconnect. */
    void (*resetting)(void *user);
    void (*resource_lookup)(void *user, bool found);
    void (*debug_print)(void *user, const char *text);
    /* Without it, CALL_GENERATE_RANDOM gives RC_ERROR and RSA sessions cannot start. */
    bool (*random)(void *user, uint8_t *bytes, size_t size);
} sw_hooks;

/* A kind of device. Any number of clients may share one, which must outlive them. */
typedef struct {
    sw_features features;
    sw_budget budget;
    sw_hooks hooks;
    bool draws; /* keep pixels, so that a picture can be asked for */
} sw_profile;

typedef enum {
    SW_CLIENT_OFFLINE,    /* NS_DISCONNECTED: close any socket, and do not connect */
    SW_CLIENT_CONNECTING, /* close any socket, and connect to sw_client_server */
    SW_CLIENT_CONNECTED,
    SW_CLIENT_ENDED /* send what output is left, close, and see sw_client_cause */
} sw_client_status;

/* Why the client itself last gave up a connection, or ended. */
typedef enum {
    SW_CAUSE_NONE,
    SW_CAUSE_ASKED,     /* IO_NETSTATE was written */
    SW_CAUSE_MALFORMED, /* a packet broke framing; the client connects again */
    SW_CAUSE_QUIT,
    SW_CAUSE_FATAL_EXCEPTION,
    SW_CAUSE_MEMORY_BUDGET,
    SW_CAUSE_WORK_BUDGET
} sw_cause;

/* Totals since the client was made; no reset clears them. */
typedef struct {
    uint64_t opcodes;
    uint64_t frames; /* VEC_VBLANK runs of real code */
} sw_counters;

/* Copies the constants. NULL when out of memory. Free it after its clients and stores. */
sw_world *sw_world_new(const sw_constants *constants);
void sw_world_free(sw_world *world);

/* The built-in device: little-endian, with every ability, the default budget and no hooks. */
void sw_profile_init(sw_profile *profile, const sw_constants *constants);

/* Starts in SW_CLIENT_CONNECTING. With a NULL `store` the client keeps resources in memory of its
 * own; a given store must outlive it. `user` is handed to the hooks. NULL when out of memory. */
sw_client *sw_client_new(sw_world *world, const sw_profile *profile, sw_store *store, void *user,
                         uint64_t now);
void sw_client_free(sw_client *client);

sw_client_status sw_client_state(const sw_client *client);
sw_cause sw_client_cause(const sw_client *client);
const char *sw_cause_text(sw_cause cause);
sw_counters sw_client_counters(const sw_client *client);

/* Where to connect: IO_SERVERIP, with a in the top byte, and IO_SERVERPORT. Either may be 0, which
 * means the host's own default. */
void sw_client_server(const sw_client *client, uint32_t *ip, uint32_t *port);

/* The host reports a new connection, with the time it took (for IO_LATENCY), or the loss of one. */
void sw_client_connected(sw_client *client, uint64_t round_trip, uint64_t now);
void sw_client_disconnected(sw_client *client, uint64_t now);

/* Takes bytes from the server, split anywhere. */
void sw_client_receive(sw_client *client, const uint8_t *bytes, size_t size, uint64_t now);

/* The bytes waiting for the server, valid until the next call that changes the client. What is left
 * when a new connection starts is dropped. */
const uint8_t *sw_client_output(const sw_client *client, size_t *size);
void sw_client_output_sent(sw_client *client, size_t size);

/* The end of one application loop: timer, VEC_VBLANK, sendback. */
void sw_client_frame(sw_client *client, uint64_t now);

/* False while a frame would do nothing, so that the host may leave frames out. */
bool sw_client_wants_frames(const sw_client *client);

/* When the armed timer falls due, or SW_NEVER. A host that leaves frames out runs one then. */
uint64_t sw_client_deadline(const sw_client *client);

/* Input, which goes through the vector table as on a device. `buttons` holds GPAD_ bits. Text is
 * UTF-8, and is refused unless CALL_ENTER_LINEMODE is waiting for it. */
void sw_client_key(sw_client *client, uint32_t key, bool down, uint64_t now);
void sw_client_click(sw_client *client, uint32_t x, uint32_t y, bool down, uint64_t now);
void sw_client_gamepad(sw_client *client, uint32_t buttons, uint64_t now);
void sw_client_external(sw_client *client, const uint32_t arguments[3], uint64_t now);
bool sw_client_wants_text(const sw_client *client);
bool sw_client_text(sw_client *client, const char *text, uint64_t now);

/* Reads one element, addressed as a DataPacket would: `memory` is SW_DATA_MEM, SW_REGISTER_MEM and
 * so on. False if there is none. It raises nothing. */
bool sw_client_peek(const sw_client *client, sw_name memory, uint32_t offset, uint32_t *value);

/* A hint that a turn is coming, which changes nothing. Among thousands of clients, much of a turn
 * goes on cache misses, and a host can overlap them with other work. A part is found through those
 * that it follows, so ask for them some time apart. */
typedef enum {
    SW_PREFETCH_STATE,
    SW_PREFETCH_BANKS, /* follows STATE */
    SW_PREFETCH_CODE,  /* follows STATE: what else a frame needs */
    SW_PREFETCH_DATA   /* follows BANKS and CODE: the zero page and the images */
} sw_prefetch;
void sw_client_prefetch(const sw_client *client, sw_prefetch part);

/* Appends the screen as a PNG file. The profile must have `draws`. */
bool sw_client_screenshot(const sw_client *client, sw_buffer *png, sw_error *error);

#endif
