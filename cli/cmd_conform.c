#include "cli/client_launch.h"
#include "conformance/coverage.h"
#include "conformance/prepare.h"
#include "conformance/run.h"
#include "reports/output.h"
#include "reports/terminal/terminal.h"
#include "support/alloc.h"
#include "support/clock.h"
#include "support/interrupt.h"

#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MOST_JOBS = 64, BUILT_IN_JOBS = 3 };

typedef struct {
    client_choice client;
    text_list vectors;
    text_list only;
    text_list skip;
    const char *known_failing;
    trial_options trial;
    uint64_t jobs;
    bool list;
    bool coverage;
    bool fail_fast;
    bool attended;
    bool tap;
    report_paths reports;
} settings;

#define AT(member) offsetof(settings, member)
static const option options[] = {
    CLIENT_OPTIONS(settings),
    {"vectors", 0, OPTION_LIST, AT(vectors), "PATH",
     "run this file or folder in place of the standard set", 0, 0},
    {"only", 0, OPTION_LIST, AT(only), "GLOB", "run only the ids that match", 0, 0},
    {"skip", 0, OPTION_LIST, AT(skip), "GLOB", "leave out the ids that match", 0, 0},
    {"list", 0, OPTION_FLAG, AT(list), NULL, "print the ids, and run nothing", 0, 0},
    {"coverage", 0, OPTION_FLAG, AT(coverage), NULL,
     "print the vectors for each name and section; exit 1 if a name has none", 0, 0},
    {"strict", 0, OPTION_FLAG, AT(trial.strict), NULL, "fail a port that differs on an open point",
     0, 0},
    {"fail-fast", 0, OPTION_FLAG, AT(fail_fast), NULL, "stop at the first failure", 0, 0},
    {"known-failing", 0, OPTION_TEXT, AT(known_failing), "FILE",
     "ids that may fail, one a line; one that passes fails the run", 0, 0},
    {"jobs", 'j', OPTION_NUMBER, AT(jobs), "N",
     "launch N clients at once (1, or 3 of the built-in one)", 1, MOST_JOBS},
    {"attended", 0, OPTION_FLAG, AT(attended), NULL,
     "also ask a person at the device to press, click, type and look", 0, 0},
    {"destructive", 0, OPTION_FLAG, AT(trial.destructive), NULL,
     "let vectors fill and wipe a device's stored resources", 0, 0},
    {"restarts", 0, OPTION_FLAG, AT(trial.restarts), NULL,
     "a device is started again whenever it ends, so vectors may end it", 0, 0},
    {"no-redirect", 0, OPTION_FLAG, AT(trial.no_redirect), NULL,
     "skip redirects, for a client behind a tunnel with one port", 0, 0},
    {"seed", 0, OPTION_NUMBER, AT(trial.seed), "N", "fix the random ids, names and contents", 0,
     INT64_MAX},
    {"json", 0, OPTION_OUTPUT, AT(reports.json), "FILE", "write the report as JSON", 0, 0},
    {"junit", 0, OPTION_OUTPUT, AT(reports.junit), "FILE", "write it as JUnit XML", 0, 0},
    {"html", 0, OPTION_OUTPUT, AT(reports.html), "FILE", "write it as one HTML page", 0, 0},
    {"tap", 0, OPTION_FLAG, AT(tap), NULL, "print it as TAP on standard output", 0, 0},
    {0},
};

static void ask_person(const char *instruction)
{
    console out = console_open(stderr);
    console_line(&out, STYLE_BOLD, "At the device: %s", instruction);
}

/* Reads a byte at a time, so that Ctrl-C is noticed and no later answer is taken early. */
static bool confirm_with_person(const char *question)
{
    console out = console_open(stderr);
    console_line(&out, STYLE_BOLD, "At the device: %s [y/n]", question);
    struct pollfd watched[] = {{STDIN_FILENO, POLLIN, 0}, {interrupt_descriptor(), POLLIN, 0}};
    char answer = '\0';
    char typed = '\0';
    while (typed != '\n' || answer == '\0') {
        poll(watched, 2, -1);
        if (interrupt_requested() || read(STDIN_FILENO, &typed, 1) != 1) {
            break;
        }
        if (answer == '\0' && typed > ' ') {
            answer = typed;
        }
    }
    return answer == 'y' || answer == 'Y';
}

static void show_progress(void *user, size_t done, size_t total, const vector_result *latest)
{
    conformance_progress_show(user, done, total, latest);
}

/* The options that bear on a verdict, without those that choose vectors or write reports. */
static char *rerun_command(const invocation *call, const settings *chosen)
{
    sw_buffer text = {0};
    client_rerun_write(call, &chosen->client, chosen->vectors, &text);
    sw_buffer_printf(&text, "%s%s%s%s", chosen->trial.strict ? " --strict" : "",
                     chosen->attended ? " --attended" : "",
                     chosen->trial.destructive ? " --destructive" : "",
                     chosen->trial.restarts ? " --restarts" : "");
    return alloc_take(&text);
}

static exit_status run_and_report(const invocation *call, const settings *chosen, const suite *set,
                                  const run_order *order, run_options *run)
{
    console out = console_open(report_paths_console(&chosen->reports));
    out.live = out.live && !chosen->client.trace && !chosen->attended;
    conformance_progress progress = {.out = &out};
    run->progress = show_progress;
    run->user = &progress;
    const char *client =
        chosen->client.client != NULL ? chosen->client.client : chosen->client.listen;
    conformance_report report = {
        .strict = chosen->trial.strict,
        .started = clock_wall(),
        .client = alloc_text(client != NULL ? client : "built-in"),
        .constants = alloc_text(call->constants_path != NULL ? call->constants_path : "default"),
    };
    uint64_t started = clock_now();
    interrupt_catch();
    exit_status status = conformance_run(order, run, &report);
    report.duration_s = (double)(clock_now() - started) / (double)SECOND;
    report.passed = status == STATUS_PASSED;
    prepare_certificate(&report, set, chosen->vectors.items, chosen->vectors.count,
                        &call->constants);
    sw_error error;
    bool written = report_write_conformance(&report, &chosen->reports, &error);
    conformance_summary_print(&out, &report, chosen->client.trace);
    if (status == STATUS_CANNOT_RUN || status == STATUS_BAD_INPUT) {
        command_fail(status, "%.*s", (int)strcspn(report.problem, "\n"), report.problem);
    }
    conformance_report_free(&report);
    return written ? status
                   : command_fail(status == STATUS_PASSED ? STATUS_CANNOT_RUN : status, "%s",
                                  error.message);
}

/* Only of our own client is it known that several can run side by side. */
static size_t count_jobs(const settings *chosen)
{
    bool built_in = chosen->client.client == NULL && chosen->client.listen == NULL;
    bool followed = chosen->client.trace || chosen->attended || chosen->fail_fast;
    if (chosen->jobs > 0) {
        return (size_t)chosen->jobs;
    }
    return built_in && !followed ? BUILT_IN_JOBS : 1;
}

static exit_status conform(const invocation *call, const settings *chosen, const suite *set)
{
    static const attendant person = {ask_person, confirm_with_person};
    run_options run = {
        .trial = chosen->trial,
        .jobs = count_jobs(chosen),
        .fail_fast = chosen->fail_fast,
        .person = &person,
        .listening = client_is_device(&chosen->client) ? client_announce : NULL,
    };
    run.trial.seed = seed_or_random(run.trial.seed);
    char *rerun = rerun_command(call, chosen);
    run.trial.rerun = rerun;
    run_order order;
    sw_error error;
    exit_status status =
        run_order_make(&order, set, &error) &&
                client_options_init(&run.peer, &chosen->client, &call->constants, &error)
            ? run_and_report(call, chosen, set, &order, &run)
            : command_fail(STATUS_BAD_INPUT, "%s", error.message);
    client_options_free(&run.peer);
    run_order_free(&order);
    free(rerun);
    return status;
}

static bool check_usage(const settings *chosen, sw_error *error)
{
    if (chosen->jobs > 1 && (chosen->client.listen != NULL || chosen->attended)) {
        return sw_fail(error, "--jobs launches several clients, so it cannot go with %s",
                       chosen->attended ? "--attended" : "--listen");
    }
    return report_paths_check(&chosen->reports, error);
}

static exit_status run_command(const invocation *call)
{
    settings chosen = *(const settings *)call->settings;
    chosen.reports.tap = chosen.tap ? "-" : NULL;
    const selection filters = {chosen.only.items, chosen.only.count, chosen.skip.items,
                               chosen.skip.count, chosen.attended};
    suite set;
    suite_init(&set);
    sw_error error;
    exit_status status = STATUS_PASSED;
    if (!check_usage(&chosen, &error) ||
        !prepare_suite(&set, chosen.vectors.items, chosen.vectors.count, &call->constants,
                       &error) ||
        !suite_select(&set, &filters, &error) ||
        (chosen.known_failing != NULL &&
         !suite_mark_known_failing(&set, chosen.known_failing, &error))) {
        status = command_fail(STATUS_BAD_INPUT, "%s", error.message);
    } else if (chosen.coverage) {
        console out = console_open(stdout);
        status = coverage_print(&out, &set) ? STATUS_PASSED : STATUS_FELL_SHORT;
    } else if (chosen.list) {
        for (size_t i = 0; i < set.count; i++) {
            if (set.vectors[i]->selected) {
                puts(set.vectors[i]->id);
            }
        }
    } else {
        status = conform(call, &chosen, &set);
    }
    suite_free(&set);
    return status;
}

const command conform_command = {
    .name = "conform",
    .summary = "certify a client over the wire",
    .description = "Plays the server, and runs vectors against a launched port, a device, or with "
                   "neither the built-in client.",
    .examples = "swimtest conform\n"
                "swimtest conform --client './port {host} {port}' --html certificate.html\n"
                "swimtest conform --listen 0.0.0.0:7000 --only 'opcode/*'",
    .options = options,
    .defaults = &(const settings){.trial.seed = NO_SEED},
    .settings_size = sizeof(settings),
    .run = run_command,
};
