#include "cli/load_options.h"
#include "cli/load_run.h"
#include "support/clock.h"

#define MAX_MEMORY_KIB (SIZE_MAX / 1024 < UINT32_MAX ? SIZE_MAX / 1024 : UINT32_MAX)
#define MAX_WORK UINT64_C(1000000000)

static exit_status run(const invocation *call)
{
    return load_run(call, NULL);
}

#define AT(member) offsetof(load_options, member)
static const option options[] = {
    {"clients", 'c', OPTION_NUMBER, AT(load.clients), "N", "clients at once (default 100)", 1,
     PLAN_MAX_CLIENTS},
    {"duration", 'd', OPTION_DURATION, AT(load.duration), "D",
     "how long to run after the ramp (default 10s)", 1, MAX_DURATION},
    {"ramp", 0, OPTION_DURATION, AT(load.ramp), "D",
     "spread the clients' starts over this long (default 0)", 0, MAX_DURATION},
    {"rate", 0, OPTION_TEXT, AT(rate), "N|max",
     "actions a second over all clients (default 1 for each, or a scenario's think times)", 0, 0},
    {"arrivals", 0, OPTION_TEXT, AT(arrivals), "N",
     "start this many sessions of a scenario a second; --clients then caps them", 0, 0},
    {"timeout", 0, OPTION_DURATION, AT(load.timeout), "D",
     "how long an action waits for its answer (default 5s)", 1, MAX_DURATION},
    {"scenario", 0, OPTION_TEXT, AT(scenario), "FILE", "what the clients are and do", 0, 0},
    {"threshold", 0, OPTION_LIST, AT(thresholds), "LIMIT",
     "such as 'p99<50ms', or 'errors==0 abort' to stop early", 0, 0},
    {"seed", 0, OPTION_NUMBER, AT(load.seed), "N", "the same seed gives the same plan (default 1)",
     0, INT64_MAX},
    {"workers", 0, OPTION_NUMBER, AT(workers), "N",
     "worker processes (default: chosen from cores and limits)", 1, PREFLIGHT_MAX_WORKERS},
    {"source", 0, OPTION_LIST, AT(sources), "ADDRESS",
     "connect from this local address; each one adds a range of ports", 0, 0},
    {"allow-redirect", 0, OPTION_LIST, AT(allow_redirect), "HOST",
     "follow a redirect to this other host", 0, 0},
    {"shard", 0, OPTION_TEXT, AT(shard), "I/N",
     "run part I of N, counted from 0, for swimtest merge", 0, 0},
    {"start-at", 0, OPTION_TEXT, AT(start_at), "TIME",
     "wait until then: seconds since 1970, or like 2026-01-31T12:00:00Z", 0, 0},
    {"memory-budget", 0, OPTION_NUMBER, AT(memory_kib), "KIB",
     "the most memory that a server can make one client hold (default 65536)", 1, MAX_MEMORY_KIB},
    {"work-budget", 0, OPTION_NUMBER, AT(work), "N",
     "the most opcodes, calls and elements moved in one turn (default 10000000)", 1, MAX_WORK},
    {"metrics", 0, OPTION_TEXT, AT(metrics), "[HOST:]PORT",
     "serve Prometheus metrics during the run", 0, 0},
    {"json", 0, OPTION_OUTPUT, AT(paths.json), "FILE", "write the report as JSON", 0, 0},
    {"junit", 0, OPTION_OUTPUT, AT(paths.junit), "FILE", "write it as JUnit XML", 0, 0},
    {"html", 0, OPTION_OUTPUT, AT(paths.html), "FILE", "write it as one HTML page", 0, 0},
    {"tap", 0, OPTION_FLAG, AT(tap), NULL, "print it as TAP", 0, 0},
    {"screenshot", 0, OPTION_OUTPUT, AT(screenshot), "FILE.png",
     "write one client's last screen, which the reports then hold too", 0, 0},
    {0},
};

const command load_command = {
    .name = "load",
    .summary = "Load a server with many headless clients",
    .operands = "[HOST:PORT]",
    .most_operands = 1,
    .description =
        "With no target, it loads the built-in server with that server's own scenario. With a "
        "target and no scenario, an action is one key event, and its answer is the server's next "
        "packet. Latency runs from the time that an action was planned. With no threshold, a run "
        "falls short if it did not reach its clients, had an error, or left an action unanswered.",
    .examples = "swimtest load -c 1000 -d 5s\n"
                "swimtest load 127.0.0.1:7000 -c 1000 --ramp 5s --rate 2000 --threshold "
                "'p99<50ms'\n"
                "swimtest load 127.0.0.1:7000 --scenario login.json --html run.html",
    .options = options,
    .defaults = &(const load_options){.load = LOAD_SETTINGS_UNSET,
                                      .memory_kib = SWARM_MEMORY_BUDGET_KIB,
                                      .work = SWARM_WORK_BUDGET},
    .settings_size = sizeof(load_options),
    .run = run,
};
