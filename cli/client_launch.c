#include "cli/client_launch.h"

#include "conformance/evidence.h"
#include "support/alloc.h"
#include "support/clock.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/random.h>
#include <unistd.h>

#define DEFAULT_TIMEOUT (5 * SECOND)
#define LAUNCH_TIMEOUT (15 * SECOND)
#define DEVICE_TIMEOUT (120 * SECOND)
#define LEAST_CONNECT_TIMEOUT (3 * SECOND) /* an interpreter must have time to start */

/* The table is handed over as text, since the user's file may have been a pipe. */
static char *built_in_command(const sw_constants *constants, sw_error *error)
{
    char program[PATH_MAX] = "";
    if (readlink("/proc/self/exe", program, sizeof program - 1) < 0) {
        sw_error_set(error, "cannot find this program: %s", strerror(errno));
        return NULL;
    }
    sw_buffer text = {0};
    sw_buffer_puts(&text, "exec ");
    shell_quote(program, &text);
    sw_buffer_puts(&text, " client {host}:{port}");
    sw_constants defaults;
    sw_constants_init(&defaults);
    if (memcmp(constants, &defaults, sizeof defaults) != 0) {
        sw_buffer_puts(&text, " --const - <<END\n");
        sw_constants_write(constants, &text);
        sw_buffer_puts(&text, "END\n");
    }
    return alloc_take(&text);
}

bool client_options_init(peer_options *options, const client_choice *choice,
                         const sw_constants *constants, sw_error *error)
{
    bool device = client_is_device(choice);
    *options = (peer_options){
        .constants = constants,
        .trace = choice->trace ? stderr : NULL,
        .timeout = choice->timeout > 0 ? choice->timeout : DEFAULT_TIMEOUT,
        .connect_timeout = device ? DEVICE_TIMEOUT : LAUNCH_TIMEOUT,
    };
    if (choice->connect_timeout > 0) {
        options->connect_timeout = choice->connect_timeout;
    } else if (choice->timeout > 0) {
        options->connect_timeout =
            choice->timeout > LEAST_CONNECT_TIMEOUT ? choice->timeout : LEAST_CONNECT_TIMEOUT;
    }
    if (!endpoint_parse_listen(choice->listen != NULL ? choice->listen : "0", &options->listen,
                               error)) {
        return sw_fail(error, "--listen: %s", error->message);
    }
    if (device) {
        return true;
    }
    options->command =
        choice->client != NULL ? alloc_text(choice->client) : built_in_command(constants, error);
    return options->command != NULL;
}

void client_options_free(peer_options *options)
{
    free((char *)options->command);
}

void client_announce(const endpoint *where)
{
    char text[ENDPOINT_TEXT_SIZE];
    endpoint_format(where, text);
    fprintf(stderr, "Waiting for a client on %s\n", text);
}

static void append_option(sw_buffer *out, const char *name, const char *value)
{
    if (value != NULL) {
        sw_buffer_printf(out, " --%s ", name);
        shell_quote(value, out);
    }
}

void client_rerun_write(const invocation *call, const client_choice *choice, text_list vectors,
                        sw_buffer *out)
{
    shell_quote(call->argv[0], out);
    sw_buffer_puts(out, " conform");
    append_option(out, "client", choice->client);
    append_option(out, "listen", choice->listen);
    append_option(out, "const", call->constants_path);
    for (size_t i = 0; i < vectors.count; i++) {
        append_option(out, "vectors", vectors.items[i]);
    }
    if (choice->timeout > 0) {
        sw_buffer_printf(out, " --timeout %llums",
                         (unsigned long long)(choice->timeout / MILLISECOND));
    }
}

uint64_t seed_or_random(uint64_t seed)
{
    if (seed != NO_SEED) {
        return seed;
    }
    /* Short enough to type, since a user may want it again. */
    uint32_t fresh = 0;
    return getrandom(&fresh, sizeof fresh, 0) == sizeof fresh ? fresh : (uint32_t)clock_wall();
}
