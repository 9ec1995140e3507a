#include "cli/client_launch.h"
#include "conformance/fuzz/fuzz.h"
#include "reports/figure.h"
#include "reports/terminal/failure.h"
#include "reports/terminal/terminal.h"
#include "support/alloc.h"
#include "support/clock.h"
#include "support/file.h"
#include "support/interrupt.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define DEFAULT_DURATION (10 * SECOND)
#define LIVE_INTERVAL (100 * MILLISECOND)
#define PLAIN_INTERVAL (10 * SECOND)
enum { SUSPECTS_SHOWN = 3, OUT_MODE = 0777 };

typedef struct {
    client_choice client;
    uint64_t seed;
    uint64_t duration;
    uint64_t cases;
    const char *out;
} settings;

#define AT(member) offsetof(settings, member)
static const option options[] = {
    CLIENT_OPTIONS(settings),
    {"seed", 0, OPTION_NUMBER, AT(seed), "N", "draw the same cases as an earlier run", 0,
     INT64_MAX},
    {"duration", 'd', OPTION_DURATION, AT(duration), "D",
     "how long to search (10s, or no limit with --cases)", MILLISECOND, MAX_DURATION},
    {"cases", 0, OPTION_NUMBER, AT(cases), "N", "stop after N cases", 1, INT64_MAX},
    {"out", 0, OPTION_TEXT, AT(out), "DIR",
     "save a difference there as a vector (the current folder)", 0, 0},
    {0},
};

static void show_progress(void *user, const fuzz_report *so_far)
{
    console *out = user;
    bool first = out->last_drawn == 0;
    if (so_far->vector != NULL || !console_due(out, out->live ? LIVE_INTERVAL : PLAIN_INTERVAL)) {
        return;
    }
    view_line line;
    view_line_set(&line, STYLE_PLAIN, "%s cases in %s", figure_count(so_far->cases).text,
                  figure_seconds((double)so_far->duration / (double)SECOND).text);
    if (out->live) {
        console_draw(out, &line, 1);
    } else if (!first) {
        console_line(out, line.style, "%s", line.text);
    }
}

static void print_verdict(console *out, const fuzz_report *report, exit_status status,
                          uint64_t seed)
{
    if (report->vector != NULL) {
        console_print(out, STYLE_BAD, "DIFFERENCE  ");
    } else if (status == STATUS_PASSED) {
        console_print(out, STYLE_GOOD, "NO DIFFERENCE  ");
    } else {
        console_print(out, STYLE_WARNING, "%s  ",
                      status == STATUS_INTERRUPTED  ? "INTERRUPTED"
                      : status == STATUS_FELL_SHORT ? "FAILED"
                                                    : "CUT SHORT");
    }
    console_line(out, STYLE_PLAIN, "%s case%s with %s instructions and calls (%s), seed %" PRIu64,
                 figure_count(report->cases).text, plural(report->cases),
                 figure_count(report->instructions).text,
                 figure_seconds((double)report->duration / (double)SECOND).text, seed);
}

static void print_finding(console *out, const fuzz_report *report)
{
    const string_list *covers = &report->result.covers;
    if (report->fleeting) {
        console_line(out, STYLE_WARNING,
                     "  it did not show again, so the cases are kept as they were played");
        return;
    }
    if (report->kept > 1) {
        console_line(out, STYLE_WARNING,
                     "  it could not be narrowed to fewer than %zu cases in a row", report->kept);
        return;
    }
    string_list first = {covers->items,
                         covers->count < SUSPECTS_SHOWN ? covers->count : SUSPECTS_SHOWN};
    char *names = list_join(&first, ", ");
    console_line(out, STYLE_BOLD, "  suspect%s: %s", plural(first.count), names);
    console_line(out, STYLE_PLAIN, "  shrunk to %zu instruction%s or call%s", report->size,
                 plural(report->size), plural(report->size));
    free(names);
}

/* A vector that cannot be saved is printed, so that it is not lost. */
static void save_vector(console *out, const char *path, const char *text)
{
    sw_error error;
    if (file_write(path, text, strlen(text), &error)) {
        console_line(out, STYLE_PLAIN, "  saved as %s", path);
    } else {
        command_warn("%s", error.message);
        console_quote(out, STYLE_PLAIN, "", text);
    }
}

static void print_report(console *out, const fuzz_report *report, exit_status status,
                         const fuzz_options *run, const char *path)
{
    console_erase(out);
    for (size_t i = 0; i < report->basics.result_count; i++) {
        const vector_result *result = &report->basics.results[i];
        if (verdict_is_failure(result->verdict)) {
            failure_print(out, result, false);
            console_end_line(out);
        }
    }
    if (report->vector != NULL) {
        failure_print(out, &report->result, false);
        console_end_line(out);
    }
    print_verdict(out, report, status, run->seed);
    if (report->vector != NULL) {
        print_finding(out, report);
        save_vector(out, path, report->vector);
    }
    for (size_t i = 0; i < report->left_out.count; i++) {
        console_line(out, STYLE_PLAIN, "  without %s", report->left_out.items[i]);
    }
    const char *problem = text_or(report->problem, report->basics.problem);
    console_quote(out, STYLE_BAD, "  ", text_or(problem, ""));
    if (status == STATUS_CANNOT_RUN && problem != NULL) {
        command_fail(status, "%.*s", (int)strcspn(problem, "\n"), problem);
    }
}

static char *rerun_command(const invocation *call, const settings *chosen, text_list vectors)
{
    sw_buffer text = {0};
    client_rerun_write(call, &chosen->client, vectors, &text);
    return alloc_take(&text);
}

static exit_status fuzz(const invocation *call, fuzz_options *run, const char *path)
{
    const settings *chosen = call->settings;
    console out = console_open(stdout);
    out.live = out.live && !chosen->client.trace;
    char *rerun_basics = rerun_command(call, chosen, (text_list){0});
    char *rerun_vector = rerun_command(call, chosen, (text_list){&path, 1});
    run->rerun_basics = rerun_basics;
    run->rerun_vector = rerun_vector;
    run->user = &out;
    interrupt_catch();
    console_line(&out, STYLE_DIM, "Fuzzing with seed %" PRIu64, run->seed);
    fflush(stdout);
    fuzz_report report;
    exit_status status = fuzz_run(run, &report);
    print_report(&out, &report, status, run, path);
    fuzz_report_free(&report);
    free(rerun_basics);
    free(rerun_vector);
    return status;
}

/* A seed may find another fault once the first is mended, so an earlier file is never replaced. */
static char *choose_path(const char *folder, uint64_t seed, char **id)
{
    const char *separator = folder[0] != '\0' && folder[strlen(folder) - 1] != '/' ? "/" : "";
    for (unsigned number = 1;; number++) {
        figure name = number == 1 ? figure_printf("%" PRIu64, seed)
                                  : figure_printf("%" PRIu64 "-%u", seed, number);
        char *path = alloc_printf("%s%sfuzz-%s.json", folder, separator, name.text);
        if (access(path, F_OK) != 0) {
            *id = alloc_printf("fuzz/seed-%s", name.text);
            return path;
        }
        free(path);
    }
}

static bool prepare_out(const char *folder, const char *path, sw_error *error)
{
    if (folder != NULL && !folder_make(folder, OUT_MODE)) {
        return sw_fail(error, "--out: %s: %s", folder, strerror(errno));
    }
    return file_check_writable(path, error) || sw_fail(error, "--out: %s", error->message);
}

static exit_status run_command(const invocation *call)
{
    const settings *chosen = call->settings;
    fuzz_options run = {
        .seed = seed_or_random(chosen->seed),
        .duration = chosen->duration,
        .cases = chosen->cases,
        .listening = client_is_device(&chosen->client) ? client_announce : NULL,
        .progress = show_progress,
    };
    if (run.duration == FUZZ_NO_LIMIT && run.cases == FUZZ_NO_LIMIT) {
        run.duration = DEFAULT_DURATION;
    }
    char *id = NULL;
    char *path = choose_path(text_or(chosen->out, ""), run.seed, &id);
    run.id = id;
    sw_error error;
    exit_status status =
        client_options_init(&run.peer, &chosen->client, &call->constants, &error) &&
                prepare_out(chosen->out, path, &error)
            ? fuzz(call, &run, path)
            : command_fail(STATUS_BAD_INPUT, "%s", error.message);
    client_options_free(&run.peer);
    free(path);
    free(id);
    return status;
}

const command fuzz_command = {
    .name = "fuzz",
    .summary = "compare a client with the built-in one on random programs",
    .description = "Runs seeded random programs and calls, clear of the open points, on a port and "
                   "on the built-in client. It shrinks the first difference, and saves it as a "
                   "vector for 'swimtest conform --vectors'.",
    .examples = "swimtest fuzz --client './port {host} {port}' --duration 1m --out found\n"
                "swimtest fuzz --listen 0.0.0.0:7000 --seed 7 --cases 5000",
    .options = options,
    .defaults =
        &(const settings){.seed = NO_SEED, .duration = FUZZ_NO_LIMIT, .cases = FUZZ_NO_LIMIT},
    .settings_size = sizeof(settings),
    .run = run_command,
};
