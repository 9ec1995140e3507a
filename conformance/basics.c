#include "conformance/run_state.h"

#include "support/alloc.h"

#include <stdlib.h>
#include <string.h>

/* More places than this that do not keep their values is no slip, and leaves too little to check.
 */
enum { MOST_DISTRUSTED = 16 };

static void describe_features(const sw_features *features, conformance_report *report)
{
    report->byte_order = alloc_text(features->order == SW_BIG_ENDIAN ? "big" : "little");
    for (sw_name name = SW_FV_HAS_PC_KEYBOARD; name < SW_FV_CUSTOM; name++) {
        if (!sw_features_has(features, name)) {
            continue;
        }
        sw_buffer value = {0};
        sw_feature_kind kind = sw_feature_kind_of(name);
        const uint8_t *formats =
            name == SW_FV_SOUND_FORMATS ? features->sound_formats : features->image_formats;
        for (size_t i = 0; kind == SW_FEATURE_LIST && i < sw_features_get(features, name); i++) {
            sw_buffer_printf(&value, "%s0x%02X", i > 0 ? " " : "", formats[i]);
        }
        if (kind == SW_FEATURE_NUMBER) {
            sw_buffer_printf(&value, "%u", sw_features_get(features, name));
        }
        sw_buffer_puts(&value, kind == SW_FEATURE_FLAG ? "yes" : "");
        report->features =
            alloc_grow(report->features, report->feature_count, sizeof *report->features);
        report->features[report->feature_count++] =
            (named_text){alloc_text(sw_name_text(name)), alloc_take(&value)};
    }
}

static bool meet(run_state *run, stage *venue)
{
    sw_error error;
    peer_event event = peer_connect(&venue->client, &error);
    const char *output = sw_buffer_text(&venue->client.process.output);
    if (event == PEER_READY) {
        target_init(&run->client, run->options->peer.constants, &venue->client.features);
        describe_features(&venue->client.features, run->report);
    } else if (event == PEER_STRANGER) {
        trial_give_error(&run->trials[0], run->order->tasks[0].vector, &run->options->trial,
                         error.message);
        run->trials[0].result.client_output = output[0] != '\0' ? alloc_text(output) : NULL;
        run->finished[0] = true;
        run_stop(run, STATUS_FELL_SHORT, error.message);
    } else if (event == PEER_INTERRUPTED) {
        run_stop(run, STATUS_INTERRUPTED, NULL);
    } else {
        char *problem = alloc_printf("%s%s%s", error.message,
                                     output[0] != '\0' ? "; it printed:\n" : "", output);
        run_stop(run, STATUS_CANNOT_RUN, problem);
        free(problem);
    }
    return event == PEER_READY;
}

/* A few places that do not keep what the set-up wrote fail this one vector, not every one. */
static bool distrust(run_state *run, trial *failed)
{
    const mismatches *found = &failed->found;
    string_list covers = {0};
    for (size_t i = 0; i < found->unlisted_count; i++) {
        sw_name io = place_io_register(found->unlisted[i], run->client.constants);
        string_list_add_once(&covers,
                             sw_name_text(io != SW_NO_NAME ? io : found->unlisted[i].memory));
        model_cell(&run->client.distrusted, found->unlisted[i])->known = true;
    }
    for (size_t i = 0; i < failed->result.covers.count; i++) {
        string_list_add_once(&covers, failed->result.covers.items[i]);
    }
    string_list_free(&failed->result.covers);
    failed->result.covers = covers;
    return failed->mismatched && found->unlisted_count == found->count &&
           found->count <= MOST_DISTRUSTED;
}

static const char *likely_cause(run_state *run, stage *venue, const trial *failed)
{
    if (failed->mismatched) {
        return "the harness cannot set or read the client's state; if the port has numbers of its "
               "own, give them with --const";
    }
    sw_order other = run->client.features.order == SW_BIG_ENDIAN ? SW_LITTLE_ENDIAN : SW_BIG_ENDIAN;
    if (venue->client.options.command != NULL) {
        if (peer_connect(&venue->client, NULL) == PEER_READY &&
            stage_answers(venue, &run->client, other)) {
            return "wrong byte order: the client reads packets in the other order than its "
                   "FeaturePacket's magic announces";
        }
    }
    return "the client does not answer the simplest calls; the likely causes are wrong constants "
           "(give the port's own with --const) and a wrong byte order";
}

static void learn(run_state *run, const trial *passed)
{
    for (size_t i = 0; i < passed->saved_count; i++) {
        if (strcmp(passed->saved[i].name, "NETSTATE_ENTRY") == 0) {
            run->client.netstate_entry = (uint32_t)passed->saved[i].value;
        }
    }
}

/* A client that died or hung just once has earned its error, but can still be tested. One that has
 * never answered is not waited for twice. */
static bool recovers(run_state *run, stage *venue, size_t index)
{
    if (run->trials[index].mismatched || (index == 0 && venue->timeouts > 0)) {
        return false;
    }
    trial again;
    trial_run(&again, venue, &run->client, run->order->tasks[index].vector, &run->options->trial,
              NULL);
    bool passed = again.status == TRIAL_JUDGED && again.result.verdict == VERDICT_PASS;
    learn(run, &again);
    trial_free(&again);
    return passed;
}

void basics_run(run_state *run, stage *venue)
{
    if (!meet(run, venue)) {
        return;
    }
    for (size_t i = 0; i < run->order->basic_count && run_next_task(run, venue); i++) {
        trial *done = &run->trials[i];
        learn(run, done);
        bool failed = verdict_is_failure(done->result.verdict);
        if (failed && !distrust(run, done) && !recovers(run, venue, i)) {
            char *problem = alloc_printf("the basics failed at %s: %s", done->result.id,
                                         likely_cause(run, venue, done));
            run_stop(run, STATUS_FELL_SHORT, problem);
            free(problem);
        }
    }
}
