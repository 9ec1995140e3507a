/* When everything in a run happens, as pure functions of the seed and a client's number in the
 * whole run. A worker or shard takes every Nth client, so any split adds up to the same run.
 * Moments are microseconds from the start of the run. */
#ifndef LOADGEN_PLAN_H
#define LOADGEN_PLAN_H

#include "core/error.h"

#include <stddef.h>
#include <stdint.h>

#define PLAN_NEVER UINT64_MAX
#define PLAN_UNSET UINT64_MAX
#define PLAN_RATE_MAX (-1.0)
#define PLAN_LOWEST_RATE 0.001
#define PLAN_HIGHEST_RATE 1e8
enum { PLAN_MAX_CLIENTS = 10000000, PLAN_MAX_STAGES = 64, PLAN_MAX_STORMS = 16 };

/* The load moves evenly from the previous stage's target, or from 0, to this one's. */
typedef struct {
    uint64_t duration; /* 0 is a jump */
    double target;     /* clients, or arrivals a second */
} plan_stage;

typedef struct {
    uint64_t at;
    uint64_t over; /* the drops are spread over this long */
    double share;  /* of the clients, from 0 to 1 */
} plan_storm;

typedef enum { VARY_NOTHING, VARY_CLIENTS, VARY_RATE, VARY_ARRIVALS } search_variable;

typedef struct {
    search_variable vary;
    double from, to;
    double precision; /* it ends when a pass and a failure are within this share of each other */
} search_settings;

/* What a scenario or the command line asks for. Start from LOAD_SETTINGS_UNSET. */
typedef struct {
    uint64_t clients, duration, ramp, timeout, seed; /* each may be PLAN_UNSET */
    double rate;                                     /* 0 is unset; or PLAN_RATE_MAX */
    double arrivals;                                 /* new sessions a second; 0 is unset */
    plan_stage stages[PLAN_MAX_STAGES];
    size_t stage_count;
    bool stages_are_arrivals;
    plan_storm storms[PLAN_MAX_STORMS];
    size_t storm_count;
    search_settings search;
} load_settings;

#define LOAD_SETTINGS_UNSET                                                                        \
    {                                                                                              \
        .clients = PLAN_UNSET, .duration = PLAN_UNSET, .ramp = PLAN_UNSET, .timeout = PLAN_UNSET,  \
        .seed = PLAN_UNSET                                                                         \
    }

typedef struct {
    uint64_t seed;
    uint64_t timeout;
    uint64_t ramp; /* 0 where a scenario gave stages */
    uint64_t end;  /* nothing is planned from here on; answers are awaited `timeout` longer */
    double rate;   /* actions a second, PLAN_RATE_MAX, or 0 to go by think times */

    /* In an open plan each client is one session, which arrives whatever the server does and leaves
     * at the end of its steps. In a closed one, a client that ends its steps stays, idle. */
    bool open;
    uint64_t clients; /* they are numbered from 0 to this - 1 */
    uint64_t room;    /* the most at once: `clients` if closed; beyond it, an arrival is dropped */

    plan_stage stages[PLAN_MAX_STAGES];
    size_t stage_count;
    plan_storm storms[PLAN_MAX_STORMS];
    size_t storm_count;
    search_settings search;
    uint64_t digest; /* of all the above, and with scenario_plan of the scenario too */
} load_plan;

/* `options` override `settings`. The defaults: 100 clients, 10 s, no ramp, a timeout of 5 s, seed
 * 1. With stages, `clients` scales their targets and `duration` their lengths. */
bool plan_build(load_plan *plan, const load_settings *settings, const load_settings *options,
                sw_error *error);

/* A client's stay. One that stays to the end has `stop` at the plan's end. */
typedef struct {
    uint64_t start;
    uint64_t stop;
} plan_span;

/* The client's first stay that starts at or after `moment`. Stages that go down and up again give
 * it several, each a new session. First stays start in the order of the clients' numbers. */
bool plan_next_span(const load_plan *plan, uint64_t client, uint64_t moment, plan_span *span);

/* With a rate above 0, action n of the run is planned at ramp + n / rate, for client n % clients.
 * The first gives the moment of a client's own action number `ordinal`, or PLAN_NEVER from the end
 * on. The second gives how many of the client's actions come before a moment. */
uint64_t plan_action_time(const load_plan *plan, uint64_t client, uint64_t ordinal);
uint64_t plan_actions_before(const load_plan *plan, uint64_t client, uint64_t moment);

/* The same count for all the clients of a part, as in plan_share. */
uint64_t plan_share_actions_before(const load_plan *plan, uint64_t part, uint64_t parts,
                                   uint64_t moment);

/* When a storm first drops the client's connection at or after `moment`, or PLAN_NEVER. */
uint64_t plan_next_storm(const load_plan *plan, uint64_t client, uint64_t moment);

/* A state for support/random.h, unrelated to that of any other client or purpose. */
typedef enum { DRAW_STEPS, DRAW_ARRIVAL, DRAW_STORM, DRAW_ENGINE } draw_purpose;
uint64_t plan_random(const load_plan *plan, uint64_t client, draw_purpose purpose);

/* How many of `total` clients fall to `part`, which takes part, part + parts, and so on. */
uint64_t plan_share(uint64_t total, uint64_t part, uint64_t parts);

#endif
