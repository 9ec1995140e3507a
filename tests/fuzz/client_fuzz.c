/* The client as a whole. Two clients of one world get the same input and must act alike, so that
 * neither can have changed the code or content that they share. Only the first draws, and only the
 * second may take the short cuts of a client that does not. */
#include "core/client.h"
#include "tests/fuzz/script.h"

#include <string.h>

enum { TWINS = 2, MEMORY_BUDGET = 1 << 20, WORK_BUDGET = 40000, SCREEN_SIDE = 16 };
enum { BIG_ENDIAN_CHOICE = 1, SMALL_STORE_CHOICE = 2, BARE_CHOICE = 4, SCREENSHOT_CHOICE = 8 };

static bool fill_evenly(void *user, uint8_t *bytes, size_t size)
{
    (void)user;
    memset(bytes, 1, size);
    return true;
}

static void read_text(void *user, const char *text)
{
    (void)user;
    fuzz_require(strlen(text) < MEMORY_BUDGET, "debug text is bounded");
}

static void choose_profile(sw_profile *profile, unsigned choices)
{
    sw_profile_init(profile, fuzz_constants());
    profile->budget = (sw_budget){MEMORY_BUDGET, WORK_BUDGET};
    profile->hooks = (sw_hooks){.random = fill_evenly, .debug_print = read_text};
    sw_features *features = &profile->features;
    features->order = choices & BIG_ENDIAN_CHOICE ? SW_BIG_ENDIAN : SW_LITTLE_ENDIAN;
    sw_features_set(features, SW_FV_SCREEN_WIDTH, SCREEN_SIDE);
    sw_features_set(features, SW_FV_SCREEN_HEIGHT, SCREEN_SIDE);
    if (choices & SMALL_STORE_CHOICE) {
        sw_features_set(features, SW_FV_RESOURCE_SIZE, 1);
    }
    if (choices & BARE_CHOICE) {
        *features = (sw_features){.order = features->order};
    }
}

typedef enum { FRAME, KEY, CLICK, GAMEPAD, TEXT, HANG_UP, HOST_ACTIONS } host_action;

static void act(sw_client *client, host_action action, uint32_t number, uint64_t now)
{
    if (action == FRAME) {
        sw_client_frame(client, now);
    } else if (action == KEY) {
        sw_client_key(client, number, true, now);
    } else if (action == CLICK) {
        sw_client_click(client, number, ~number, true, now);
    } else if (action == GAMEPAD) {
        sw_client_gamepad(client, number, now);
    } else if (action == TEXT) {
        sw_client_text(client, "t\xC3\xA9xt", now);
    } else if (sw_client_state(client) == SW_CLIENT_CONNECTED) {
        sw_client_disconnected(client, now);
    }
}

static void take_output(sw_client *client, sw_buffer *output, uint64_t now)
{
    size_t size = 0;
    const uint8_t *bytes = sw_client_output(client, &size);
    sw_packet packet = {0};
    for (size_t at = 0; at < size; at += SW_HEADER_SIZE + packet.payload_size) {
        fuzz_require(sw_packet_parse(bytes + at, size - at, &packet) == SW_FRAME_WHOLE,
                     "the client sends whole packets");
    }
    sw_buffer_append(output, bytes, size);
    sw_client_output_sent(client, size);
    if (sw_client_state(client) == SW_CLIENT_CONNECTING) {
        sw_client_connected(client, 0, now);
    }
}

/* Pixels cost memory and work, so one twin may pass a budget that the other keeps. */
static bool passed_a_budget(const sw_client *client)
{
    return sw_client_cause(client) == SW_CAUSE_MEMORY_BUDGET ||
           sw_client_cause(client) == SW_CAUSE_WORK_BUDGET;
}

static void compare(sw_client *const *clients, uint64_t now)
{
    sw_buffer outputs[TWINS] = {0};
    for (int i = 0; i < TWINS; i++) {
        take_output(clients[i], &outputs[i], now);
    }
    if (!passed_a_budget(clients[0]) && !passed_a_budget(clients[1])) {
        fuzz_require(fuzz_same_bytes(&outputs[0], &outputs[1]), "twins send the same");
        fuzz_require(sw_client_state(clients[0]) == sw_client_state(clients[1]),
                     "twins are in the same state");
    }
    sw_buffer_free(&outputs[0]);
    sw_buffer_free(&outputs[1]);
}

static void play(script *server, sw_client *const *clients)
{
    uint64_t now = 0;
    compare(clients, now);
    script_start(server);
    while (server->input.left > 0 && sw_client_state(clients[1]) != SW_CLIENT_ENDED) {
        script_move(server);
        uint32_t choice = fuzz_byte(&server->input);
        bool acts = choice < HOST_ACTIONS * 8;
        uint32_t number = acts ? script_number(server) : 0;
        now += number;
        for (int i = 0; i < TWINS; i++) {
            sw_client_receive(clients[i], server->out.data, server->out.size, now);
            if (acts) {
                act(clients[i], (host_action)(choice % HOST_ACTIONS), number, now);
            }
        }
        sw_buffer_truncate(&server->out, 0);
        compare(clients, now);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    script server = {.input = {data, size}};
    unsigned choices = fuzz_byte(&server.input);
    sw_world *world = sw_world_new(fuzz_constants());
    sw_profile profiles[TWINS];
    sw_client *clients[TWINS];
    for (int i = 0; i < TWINS; i++) {
        choose_profile(&profiles[i], choices);
        profiles[i].draws = i == 0;
        clients[i] = sw_client_new(world, &profiles[i], NULL, NULL, 0);
    }
    server.order = profiles[0].features.order;
    play(&server, clients);
    if (choices & SCREENSHOT_CHOICE) {
        sw_error error = {0};
        fuzz_accepted(sw_client_screenshot(clients[0], &server.out, &error), &error);
    }
    script_free(&server);
    for (int i = 0; i < TWINS; i++) {
        sw_client_free(clients[i]);
    }
    sw_world_free(world);
    return 0;
}
