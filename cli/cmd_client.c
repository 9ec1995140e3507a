#include "cli/command.h"
#include "device/device.h"
#include "device/traits.h"
#include "support/clock.h"
#include "support/interrupt.h"

enum { KIB = 1024, MAX_FPS = 10000 };
#define MAX_MEMORY_KIB (SIZE_MAX / KIB < UINT32_MAX ? SIZE_MAX / KIB : UINT32_MAX)
#define MAX_WORK UINT64_C(1000000000000)

typedef struct {
    device_options device; /* the options that need no more work */
    const char *endian;
    text_list features;
    text_list without;
    text_list allow_redirect;
    uint64_t memory_kib;
    uint64_t work;
} client_settings;

static bool make_profile(const client_settings *settings, const sw_constants *constants,
                         sw_profile *profile, sw_error *error)
{
    sw_profile_init(profile, constants);
    if (settings->memory_kib > 0) {
        profile->budget.memory_bytes = (size_t)settings->memory_kib * KIB;
    }
    if (settings->work > 0) {
        profile->budget.turn_work = settings->work;
    }
    if (!traits_set_order(&profile->features, settings->endian, error)) {
        return sw_fail(error, "--endian: %s", error->message);
    }
    for (size_t i = 0; i < settings->features.count; i++) {
        if (!traits_set(&profile->features, constants, settings->features.items[i], error)) {
            return sw_fail(error, "--feature: %s", error->message);
        }
    }
    for (size_t i = 0; i < settings->without.count; i++) {
        if (!traits_remove(&profile->features, settings->without.items[i], error)) {
            return sw_fail(error, "--without: %s", error->message);
        }
    }
    if (settings->device.screenshot != NULL &&
        !sw_features_has(&profile->features, SW_FV_HAS_SCREEN)) {
        return sw_fail(error, "--screenshot: this device has no screen");
    }
    return true;
}

static exit_status make_route(const invocation *call, route *way, sw_error *error)
{
    const text_list *hosts = &((const client_settings *)call->settings)->allow_redirect;
    endpoint target;
    if (!endpoint_parse(call->operands.items[0], &target, error)) {
        return STATUS_BAD_INPUT;
    }
    if (!route_init(way, &target, error)) {
        return STATUS_CANNOT_RUN;
    }
    way->allows_loopback = route_is_loopback(way);
    for (size_t i = 0; i < hosts->count; i++) {
        if (!route_allow(way, hosts->items[i], error)) {
            sw_error_set(error, "--allow-redirect: %s", error->message);
            return STATUS_BAD_INPUT;
        }
    }
    return STATUS_PASSED;
}

static exit_status run(const invocation *call)
{
    const client_settings *settings = call->settings;
    device_options device = settings->device;
    device.constants = &call->constants;
    sw_error error;
    exit_status status = make_profile(settings, &call->constants, &device.profile, &error)
                             ? make_route(call, &device.route, &error)
                             : STATUS_BAD_INPUT;
    if (status == STATUS_PASSED) {
        interrupt_catch();
        status = device_run(&device, &error);
    }
    if (status == STATUS_PASSED || status == STATUS_INTERRUPTED) {
        return status;
    }
    return command_fail(status, "%s", error.message);
}

#define AT(member) offsetof(client_settings, member)
static const option options[] = {
    {"endian", 0, OPTION_TEXT, AT(endian), "little|big", "the byte order (default little)", 0, 0},
    {"feature", 0, OPTION_LIST, AT(features), "NAME[=VALUE]",
     "add or change a feature, such as screen_width=128", 0, 0},
    {"without", 0, OPTION_LIST, AT(without), "NAME", "lack a feature, such as eu", 0, 0},
    {"fps", 0, OPTION_NUMBER, AT(device.frames_per_second), "N", "frames a second (default 30)", 1,
     MAX_FPS},
    {"resources", 0, OPTION_TEXT, AT(device.resources), "DIR",
     "keep resources in this folder, not in memory", 0, 0},
    {"input", 0, OPTION_FLAG, AT(device.input), NULL, "act out lines from standard input", 0, 0},
    {"screenshot", 0, OPTION_OUTPUT, AT(device.screenshot), "FILE.png",
     "at exit, write the last screen that a server drew", 0, 0},
    {"trace", 0, OPTION_FLAG, AT(device.trace), NULL, "print every packet, decoded", 0, 0},
    {"duration", 'd', OPTION_DURATION, AT(device.duration), "D", "stop after this long", 1,
     MAX_DURATION},
    {"connect-timeout", 0, OPTION_DURATION, AT(device.connect_timeout), "D",
     "how long to keep trying for a connection (default 5s)", MILLISECOND, MAX_DURATION},
    {"allow-redirect", 0, OPTION_LIST, AT(allow_redirect), "HOST",
     "follow a redirect to this other host", 0, 0},
    {"memory-budget", 0, OPTION_NUMBER, AT(memory_kib), "KIB",
     "the most memory that a server can make the client hold", 1, MAX_MEMORY_KIB},
    {"work-budget", 0, OPTION_NUMBER, AT(work), "N",
     "the most opcodes, calls and elements moved in one turn", 1, MAX_WORK},
    {0},
};

const command client_command = {
    .name = "client",
    .summary = "Run one headless client",
    .operands = "HOST:PORT",
    .least_operands = 1,
    .most_operands = 1,
    .description =
        "The lines of --input are: key KEY, press KEY, release KEY, click X Y, gamepad "
        "[BUTTON]..., text LINE, external A B C, wait DURATION, until ADDRESS VALUE, and quit.",
    .examples = "swimtest client 127.0.0.1:7000 --duration 1s --screenshot screen.png\n"
                "swimtest client 127.0.0.1:7000 --input --trace\n"
                "swimtest client 127.0.0.1:7000 --endian big --without eu --feature "
                "max_packet_size=256",
    .options = options,
    .defaults = &(const client_settings){.device = {.connect_timeout = 5 * SECOND,
                                                    .frames_per_second = SW_FRAMES_PER_SECOND},
                                         .endian = "little"},
    .settings_size = sizeof(client_settings),
    .run = run,
};
