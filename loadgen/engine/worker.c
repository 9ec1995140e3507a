#include "loadgen/engine/worker.h"

#include "loadgen/engine/beat.h"
#include "loadgen/engine/driver.h"
#include "loadgen/engine/frames.h"
#include "loadgen/engine/loop.h"
#include "loadgen/engine/roster.h"
#include "loadgen/engine/timeline.h"
#include "support/alloc.h"
#include "support/interrupt.h"
#include "support/machine.h"

#include <stdlib.h>

struct event_base *worker_loop_new(void)
{
    struct event_config *config = event_config_new();
    if (config == NULL) {
        return NULL;
    }
    event_config_set_flag(config, EVENT_BASE_FLAG_NOLOCK | EVENT_BASE_FLAG_IGNORE_ENV |
                                      EVENT_BASE_FLAG_NO_CACHE_TIME);
    struct event_base *loop = event_base_new_with_config(config);
    event_config_free(config);
    return loop;
}

uint64_t worker_time_limit(const worker_job *job)
{
    return timeline_limit(job);
}

uint64_t worker_stop_limit(void)
{
    return STOP_LIMIT;
}

static void prepare_report(const worker_job *job, load_report *report)
{
    const string_list *names = &job->walk.scenario->step_names;
    for (size_t i = 0; i < names->count; i++) {
        load_report_step(report, names->items[i]);
    }
    report->timeout = job->walk.plan->timeout;
}

static worker *worker_new(const worker_job *job, struct event_base *loop, load_report *report)
{
    const scenario *script = job->walk.scenario;
    worker *self = alloc_array(1, sizeof *self);
    self->job = job;
    self->plan = job->walk.plan;
    self->driver = script->name != NULL && !job->warms_caches ? &script_driver : &plain_driver;
    self->report = report;
    self->loop = loop;
    self->now = clock_now();
    self->cpu_at_start = machine_cpu_used();
    for (uint32_t number = 0; number <= UINT8_MAX; number++) {
        self->is_command[number] =
            sw_constants_find(&script->constants, SW_GROUP_PACKET, number) != SW_NO_NAME;
    }
    timeline_init(self);
    beat_init(self);
    frames_init(self);
    roster_init(self);
    return self;
}

bool worker_run(const worker_job *job, struct event_base *loop, load_report *report,
                sw_error *error)
{
    prepare_report(job, report);
    worker *self = worker_new(job, loop, report);
    bool ran = loop_run(self, error);
    self->done = true;
    roster_close(self);

    /* Under a rate of max, a server that never paused may have had every packet taken for an
     * answer. */
    report->unasked += self->chatty && self->driver == &plain_driver && report->unasked == 0;
    report->partial = interrupt_requested();
    beat_update_report(self);
    timers_free(&self->agenda);
    frames_free(self);
    free(self);
    return ran;
}
