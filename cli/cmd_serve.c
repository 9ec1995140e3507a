#include "cli/command.h"
#include "harness/demo/server.h"
#include "support/clock.h"
#include "support/file.h"
#include "support/interrupt.h"

#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { DEFAULT_CLIENTS = 100000, MAX_CLIENTS = 10000000 };

typedef struct {
    const char *listen;
    uint64_t clients;
    uint64_t workers;
    uint64_t duration;
    const char *json;
} serve_settings;

static void wait_for_end(const demo_server *server, uint64_t duration)
{
    struct pollfd watched[] = {{interrupt_descriptor(), POLLIN, 0},
                               {demo_server_descriptor(server), POLLIN, 0}};
    struct timespec timeout = duration_timespec(duration);
    ppoll(watched, sizeof watched / sizeof *watched, duration > 0 ? &timeout : NULL, NULL);
}

static bool write_json(const char *path, const demo_counts *counts, size_t workers,
                       uint64_t elapsed, sw_error *error)
{
    json_t *root = json_pack("{s:i, s:s, s:I, s:f}", "format", 1, "kind", "serve", "workers",
                             (json_int_t)workers, "duration_s", (double)elapsed / (double)SECOND);
    demo_counts_to_json(counts, root);
    char *text = json_dumps(root, JSON_INDENT(2) | JSON_REAL_PRECISION(9));
    json_decref(root);
    if (text == NULL) {
        return sw_fail(error, "%s: out of memory", path);
    }
    size_t length = strlen(text);
    text[length] = '\n';
    bool written = file_write(path, text, length + 1, error);
    free(text);
    return written;
}

static void print_counts(const demo_counts *counts, FILE *console)
{
    sw_buffer text = {0};
    demo_counts_print(counts, &text);
    fputs(sw_buffer_text(&text), console);
    sw_buffer_free(&text);
}

static exit_status serve(demo_server *server, const serve_settings *settings)
{
    FILE *console = settings->json != NULL && strcmp(settings->json, "-") == 0 ? stderr : stdout;
    char place[ENDPOINT_TEXT_SIZE];
    endpoint_format(demo_server_endpoint(server), place);
    fprintf(console, "listening on %s\n", place);
    fflush(console);

    uint64_t started_at = clock_now();
    wait_for_end(server, settings->duration);
    uint64_t elapsed = clock_now() - started_at;
    size_t workers = demo_server_workers(server);
    demo_counts counts;
    sw_error error;
    exit_status status = interrupt_requested() ? STATUS_INTERRUPTED : STATUS_PASSED;
    if (!demo_server_stop(server, &counts, &error)) {
        status = command_fail(STATUS_CANNOT_RUN, "%s", error.message);
    }
    if (settings->json != NULL && !write_json(settings->json, &counts, workers, elapsed, &error)) {
        status = command_fail(STATUS_CANNOT_RUN, "%s", error.message);
    }
    print_counts(&counts, console);
    return status;
}

static exit_status run(const invocation *call)
{
    const serve_settings *settings = call->settings;
    demo_options options = {.constants = &call->constants,
                            .clients = settings->clients,
                            .workers = (size_t)settings->workers};
    sw_error error;
    if (!endpoint_parse_listen(settings->listen, &options.listen, &error)) {
        return command_fail(STATUS_BAD_INPUT, "--listen: %s", error.message);
    }
    interrupt_catch();
    demo_server *server = demo_server_start(&options, &error);
    if (server == NULL) {
        return command_fail(STATUS_CANNOT_RUN, "%s", error.message);
    }
    return serve(server, settings);
}

#define AT(member) offsetof(serve_settings, member)
static const option options[] = {
    {"listen", 0, OPTION_TEXT, AT(listen), "[HOST:]PORT",
     "where to listen (default: a free port of 127.0.0.1)", 0, 0},
    {"clients", 'c', OPTION_NUMBER, AT(clients), "N",
     "start workers enough to hold this many (default 100000)", 1, MAX_CLIENTS},
    {"workers", 0, OPTION_NUMBER, AT(workers), "N",
     "processes (default: from --clients, the cores and the open-file limit)", 1, DEMO_MAX_WORKERS},
    {"duration", 'd', OPTION_DURATION, AT(duration), "D", "stop after this long, not at Ctrl-C", 1,
     MAX_DURATION},
    {"json", 0, OPTION_OUTPUT, AT(json), "FILE", "write the counts there too", 0, 0},
    {0},
};

const command serve_command = {
    .name = "serve",
    .summary = "Run the demo server, a small multiplayer game",
    .operands = "",
    .description = "It prints \"listening on HOST:PORT\" once clients can connect, and its own "
                   "counts when it stops.",
    .examples = "swimtest serve --listen 7000\n"
                "swimtest serve --listen 7000 --duration 1m --json server.json",
    .options = options,
    .defaults = &(const serve_settings){.listen = "0", .clients = DEFAULT_CLIENTS},
    .settings_size = sizeof(serve_settings),
    .run = run,
};
