/* Scenario files, and the first steps of a client that follows one. */
#include "loadgen/walker.h"
#include "support/document.h"
#include "tests/fuzz/fuzz.h"

#include <string.h>

#define PATH SOURCE_DIR "/examples/scenarios/fuzz.json"
enum { STEPS_WALKED = 32 };

/* A made-up scenario may read the examples' data, but no other file or device. */
static bool reads_elsewhere(const uint8_t *data, size_t size)
{
    document doc;
    sw_error error;
    if (!document_parse(&doc, PATH, data, size, &error)) {
        return false;
    }
    const char *csv = json_string_value(json_object_get(doc.root, "csv"));
    bool elsewhere = csv && strchr(csv, '/');
    document_free(&doc);
    return elsewhere;
}

static void walk_steps(const walk *shared, sw_client *client)
{
    walker self;
    uint64_t now = 0;
    walker_init(&self, shared, 0, now);
    walker_start(&self, shared, now);
    for (int i = 0; i < STEPS_WALKED; i++) {
        uint64_t planned = 0;
        const scenario_step *step = walker_next(&self, shared, now, &planned);
        if (!step) {
            return;
        }
        now = planned > now ? planned : now;
        walker_perform(&self, shared, step, client, now);
        walker_state_answers(&self, shared, &step->await, client);
        walker_packet_answers(&self, shared, &step->await, &(sw_packet){0});
        walker_done(&self, shared, step, 0, now);
    }
}

static void follow(const scenario *read, const load_plan *plan)
{
    sw_world *world = sw_world_new(fuzz_constants());
    sw_profile profile;
    sw_profile_init(&profile, fuzz_constants());
    profile.features = scenario_population(read, 0)->features;
    sw_client *client = sw_client_new(world, &profile, NULL, NULL, 0);
    if (client) {
        sw_client_connected(client, 0, 0);
        walk_steps(&(walk){read, plan}, client);
        sw_client_free(client);
    }
    sw_world_free(world);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    scenario read;
    sw_error error = {0};
    if (reads_elsewhere(data, size) ||
        !fuzz_accepted(scenario_parse(&read, PATH, data, size, fuzz_constants(), &error), &error)) {
        return 0;
    }
    load_plan plan;
    if (fuzz_accepted(scenario_plan(&read, &(load_settings){0}, &plan, &error), &error)) {
        follow(&read, &plan);
    }
    scenario_free(&read);
    return 0;
}
