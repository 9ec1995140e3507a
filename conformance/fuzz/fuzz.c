#include "conformance/fuzz/fuzz.h"

#include "conformance/fuzz/search.h"
#include "support/alloc.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    const fuzz_options *options;
    fuzz_report *report;
    run_order order;
    const vector *probes[RELIANCE_COUNT];
    exit_status status;
} campaign;

/* A probe is a vector that only needs an open point. The run then plays the standard vectors that
 * decide the point, and skips the probe unless the client follows it. */
static bool add_probes(campaign *self, suite *set, sw_error *error)
{
    for (reliance point = 0; point < RELIANCE_COUNT; point++) {
        char *text = alloc_printf("{\"id\": \"probe/%u\", \"setup\": \"none\", \"needs\": \"%s\"}",
                                  point, reliance_texts[point].need);
        bool added = suite_add_text(set, "probe", text, strlen(text), error);
        free(text);
        if (!added) {
            return false;
        }
        set->vectors[set->count - 1]->selected = true;
        self->probes[point] = set->vectors[set->count - 1];
    }
    return true;
}

static void read_probes(const campaign *self, const trial *trials, allowance *allowed)
{
    for (size_t i = 0; i < self->order.count; i++) {
        for (reliance point = 0; point < RELIANCE_COUNT; point++) {
            if (self->order.tasks[i].vector != self->probes[point]) {
                continue;
            }
            const vector_result *result = &trials[i].result;
            allowed->follows[point] = result->verdict == VERDICT_PASS;
            if (result->verdict == VERDICT_SKIP) {
                string_list_take(
                    &self->report->left_out,
                    alloc_printf("%s: %s", reliance_texts[point].subject, result->reason));
            }
        }
    }
}

static void carry_on(void *user, stage *venue, const target *client, const trial *trials)
{
    campaign *self = user;
    arena ground = {
        .venue = venue,
        .options = {.seed = self->options->seed, .rerun = self->options->rerun_vector},
        .allowed.client = client,
        .world = alloc_check(sw_world_new(client->constants)),
        .id = self->options->id,
    };
    if (!client->has_eu) {
        string_list_add(&self->report->left_out, "code: the client has no execution unit");
    }
    read_probes(self, trials, &ground.allowed);
    self->status = search_run(&ground, self->options, self->report);
    sw_world_free(ground.world);
}

exit_status fuzz_run(const fuzz_options *options, fuzz_report *report)
{
    *report = (fuzz_report){0};
    campaign self = {.options = options, .report = report};
    const run_options run = {
        .peer = options->peer,
        .trial = {.seed = options->seed, .rerun = options->rerun_basics},
        .jobs = 1,
        .listening = options->listening,
        .sequel = carry_on,
        .user = &self,
    };
    suite set;
    suite_init(&set);
    sw_error error;
    exit_status status = STATUS_CANNOT_RUN;
    if (suite_add_standard(&set, &error) && add_probes(&self, &set, &error) &&
        run_order_make(&self.order, &set, &error)) {
        status = conformance_run(&self.order, &run, &report->basics);
    } else {
        report->problem = alloc_text(error.message);
    }
    run_order_free(&self.order);
    suite_free(&set);
    return status != STATUS_PASSED ? status : self.status;
}

void fuzz_report_free(fuzz_report *report)
{
    conformance_report_free(&report->basics);
    string_list_free(&report->left_out);
    free(report->problem);
    free(report->vector);
    vector_result_free(&report->result);
}
