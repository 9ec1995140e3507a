/* A scenario file (docs/scenarios.md), compiled to a flat list of steps that loadgen/walker.h
 * follows. It does not change once loaded, and all clients share it. Times are microseconds. */
#ifndef LOADGEN_SCENARIO_H
#define LOADGEN_SCENARIO_H

#include "core/features.h"
#include "loadgen/plan.h"
#include "loadgen/value_table.h"
#include "support/string_list.h"

enum {
    SCENARIO_MAX_SIZE = 1 << 20,
    SCENARIO_MAX_POPULATIONS = 32,
    SCENARIO_MAX_STEPS = 10000,
    SCENARIO_MAX_LOOP_DEPTH = 6,
    SCENARIO_MAX_WORDS = 16,
    SCENARIO_MAX_DEFINES = 256
};

/* A number, or an expression over a client's variables. */
typedef struct {
    uint32_t constant;
    char *expression; /* NULL for a constant */
} scenario_value;

typedef enum { AWAIT_NOTHING, AWAIT_PACKET, AWAIT_MEMORY, AWAIT_PROMPT } await_kind;
typedef enum { TEST_EQUALS, TEST_DIFFERS, TEST_AT_LEAST, TEST_AT_MOST, TEST_CHANGES } memory_test;

typedef struct {
    size_t index; /* in the payload */
    scenario_value value;
} await_word;

typedef struct {
    await_kind kind;

    sw_name packet; /* an SW_CMD_ name, or SW_NO_NAME for any */
    bool has_param;
    scenario_value param;
    await_word *words;
    size_t word_count;

    sw_name memory; /* SW_DATA_MEM and so on */
    scenario_value offset;
    memory_test test;
    scenario_value operand;
} scenario_await;

typedef enum { THINK_FIXED, THINK_UNIFORM, THINK_EXPONENTIAL, THINK_NORMAL } think_distribution;

typedef struct {
    think_distribution distribution;
    uint64_t mean, deviation, min, max;
} think_time;

typedef enum {
    /* The walker hands these to the engine. The first four are inputs. */
    STEP_KEY,
    STEP_CLICK,
    STEP_GAMEPAD,
    STEP_TEXT,
    STEP_AWAIT,
    STEP_DISCONNECT, /* close, and stay offline */
    STEP_RECONNECT,  /* close if connected, connect, and be over once the client is ready */
    /* It follows these itself. */
    STEP_THINK,
    STEP_LOOP,   /* starts the count of loop `depth`, after this client's part of `stagger` */
    STEP_REPEAT, /* back to `target`, until `count` rounds are done; 0 is for ever */
    STEP_BRANCH, /* on with the next step at odds of `chance`, or else to `target` */
    STEP_JUMP,
    STEP_END
} step_kind;

typedef enum { PRESS_DOWN, PRESS_UP, PRESS_TAP } press_kind;

typedef struct {
    step_kind kind;
    bool is_action;       /* it is counted and timed in the report */
    size_t name;          /* indexes the scenario's step_names, or is LOAD_NO_STEP */
    scenario_await await; /* AWAIT_NOTHING: the step is over as soon as it is done */
    uint64_t timeout;     /* from the time of sending; 0 for the plan's */
    bool required;        /* if it times out, the client ends with LOAD_ERROR_TIMED_OUT */

    scenario_value values[2]; /* the key, the buttons, or x and y */
    press_kind press;
    char *text; /* with {variables} */
    think_time think;
    uint32_t target, count, depth;
    uint64_t stagger;
    double chance;
} scenario_step;

typedef struct {
    char *name;
    uint32_t weight;
    sw_features features; /* with the byte order */
    uint32_t frame_rate;  /* a second */
    bool warm_cache;      /* starts with the resources that an earlier session would have stored */
    uint64_t read_rate;   /* a slow reader's bytes a second; 0 for no limit */
    scenario_await ready; /* AWAIT_NOTHING: ready once connected */
    uint32_t first_step;
} population;

typedef struct {
    char *name;      /* NULL for scenario_init_plain */
    uint64_t digest; /* of its content, data and constants */
    sw_constants constants;
    load_settings load;
    string_list thresholds;
    bool closed_loop; /* "timing": "closed" */
    bool paceable;    /* every long loop awaits something, so a rate can replace think times */

    population *populations;
    size_t population_count;
    uint8_t *rota; /* population numbers, in proportion to their weights and evenly mixed */
    size_t rota_size;

    scenario_step *steps;
    size_t step_count;
    string_list step_names;
    value_table data;
    string_list define_names;
    int64_t define_values[SCENARIO_MAX_DEFINES];
} scenario;

/* A failure names file, line and column, and leaves nothing to free. Files that the scenario names
 * are relative to `path`. */
bool scenario_load(scenario *self, const char *path, const sw_constants *constants,
                   sw_error *error);
bool scenario_parse(scenario *self, const char *path, const void *bytes, size_t size,
                    const sw_constants *constants, sw_error *error);

/* examples/scenarios/demo.json, which is compiled in. */
bool scenario_load_builtin(scenario *self, const sw_constants *constants, sw_error *error);

/* For a run with no scenario: one population of the built-in device, and no steps to walk. */
void scenario_init_plain(scenario *self, const sw_constants *constants);
void scenario_free(scenario *self);

static inline bool step_is_input(const scenario_step *step)
{
    return step->kind <= STEP_TEXT;
}

/* A client's population. Any run of `rota_size` clients matches the weights exactly. */
const population *scenario_population(const scenario *self, uint64_t client);

/* plan_build from the scenario's settings and the command line's, with the checks that need both.
 */
bool scenario_plan(const scenario *self, const load_settings *options, load_plan *plan,
                   sw_error *error);

#endif
