/* What a client holds. Every file in this folder works on this struct. */
#ifndef SW_CLIENT_STATE_H
#define SW_CLIENT_STATE_H

#include "core/client.h"

/* IO memory is kept in an order of our own, whatever offsets the constants give: a slot for each
 * name, and then the two registers that take several words. */
enum {
    SW_IO_NAME_COUNT = SW_IO_YDIVIDER - SW_IO_APPID + 1,
    SW_IO_APPID_SLOT = SW_IO_NAME_COUNT,
    SW_IO_SRAM_SLOT = SW_IO_APPID_SLOT + SW_APPID_WORDS,
    SW_IO_SLOT_COUNT = SW_IO_SRAM_SLOT + SW_SRAM_WORDS
};

/* The built-in device's sizes, which also stand in for any that a profile leaves out. */
enum { SW_DEFAULT_PROGRAM_SIZE = 65536, SW_DEFAULT_STACK_SIZE = 1024 };

typedef struct sw_media sw_media;
typedef struct sw_watch sw_watch;
typedef struct sw_op sw_op;

/* A mapped bank. Only data memory has a size and elements of its own. */
typedef struct {
    void *elements; /* in the host's byte order */
    uint32_t size;
    uint8_t number;
    uint8_t width;
    uint16_t memory; /* an sw_name */
} sw_bank;

typedef struct {
    sw_bank *items; /* by rising number */
    uint32_t count;
    size_t data_bytes;
} sw_banks;

/* SW_PAGE_WORDS of program memory. Both parts are blocks (block.h). */
typedef struct {
    uint32_t *words; /* NULL while they are all zero */
    sw_op *ops;      /* NULL until they are decoded */
    uint32_t delay;  /* opcodes to run one by one before decoding is worth it */
} sw_page;

/* The registers and zero-page words that code names, with a bit for each group of words. It is only
 * a guide to what is worth prefetching. */
enum { SW_FOOTPRINT_GROUP = 16 };
typedef struct {
    uint16_t registers;
    uint16_t zero_page;
} sw_footprint;

typedef struct {
    sw_page *pages; /* up to the last one written */
    uint32_t page_count;
    uint32_t size;          /* in words */
    sw_footprint footprint; /* of the pages that have been decoded */
    bool unshared;          /* a page was written in this turn */
} sw_program_memory;

typedef struct {
    uint32_t offset; /* IO_TIMER less the host's time */
    uint64_t deadline;
} sw_timer;

enum { SW_MULTICALL_ARGUMENTS = 6 };

typedef struct {
    uint32_t modes[SW_MULTICALL_ARGUMENTS];
    uint32_t target;
    uint32_t x_divider;
    uint32_t y_divider;
    bool set;
} sw_multicall;

typedef struct {
    uint32_t address;
    uint32_t capacity;
    bool open;
} sw_line_mode;

/* Where an exception would be said to come from. */
typedef struct {
    uint32_t pc;
    sw_name native;
} sw_origin;

/* What is in progress. Code and multicalls note the counts when they start, and stop at a change.
 */
typedef struct {
    sw_origin origin;
    uint32_t exceptions;
    uint32_t program_clears;
    uint8_t event_depth;
    uint8_t package_depth;
    bool running_code;
    bool handler_due; /* an exception is waiting for VEC_EXCEPTION */
    bool in_handler;
    bool netstate_written; /* `netstate` is waiting for the end of the access */
    uint32_t netstate;
} sw_activity;

/* What a packet or a key press touches comes first, to keep it on few cache lines. */
struct sw_client {
    sw_world *world;
    const sw_constants *constants;
    const sw_profile *profile;
    void *user;
    sw_client_status status;
    sw_cause cause;
    uint64_t now; /* the time of this turn */
    uint64_t work_left;
    size_t memory_left;
    sw_activity activity;
    sw_timer timer;

    sw_buffer input; /* a packet that has arrived in part */
    sw_buffer output;
    size_t output_sent;

    uint32_t *vectors; /* a block */
    bool vectors_unshared;
    bool watches_stale; /* watched memory may differ from what the server last heard */
    sw_watch *watches;
    sw_banks banks;
    sw_program_memory program;

    sw_store *store; /* as given to sw_client_new, so it may be NULL */
    sw_media *media; /* NULL until a native function needs it */
    sw_counters counters;
    sw_multicall multicall;
    sw_line_mode line_mode;

    uint32_t io[SW_IO_SLOT_COUNT];
    uint32_t registers[SW_REGISTER_COUNT];
};

/* Ends the client, unless it has ended already. */
void sw_client_end(sw_client *client, sw_cause cause);

static inline uint32_t sw_constant(const sw_client *client, sw_name name)
{
    return client->constants->value[name];
}

static inline uint32_t sw_feature(const sw_client *client, sw_name feature)
{
    return sw_features_get(&client->profile->features, feature);
}

/* For a size that a device need not state. */
static inline uint32_t sw_feature_or(const sw_client *client, sw_name feature, uint32_t otherwise)
{
    uint32_t value = sw_feature(client, feature);
    return value != 0 ? value : otherwise;
}

static inline sw_order sw_client_order(const sw_client *client)
{
    return client->profile->features.order;
}

static inline bool sw_client_ended(const sw_client *client)
{
    return client->status == SW_CLIENT_ENDED;
}

/* A one-word IO register that holds what was last put there, such as SW_IO_CLIPX0. */
static inline uint32_t sw_io_get(const sw_client *client, sw_name name)
{
    return client->io[name - SW_IO_APPID];
}

static inline void sw_io_set(sw_client *client, sw_name name, uint32_t value)
{
    client->io[name - SW_IO_APPID] = value;
}

/* SW_APPID_WORDS words. */
static inline const uint32_t *sw_io_appid(const sw_client *client)
{
    return &client->io[SW_IO_APPID_SLOT];
}

#endif
