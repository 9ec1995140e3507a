#include "loadgen/engine/member.h"

#include "core/store.h"
#include "loadgen/engine/driver.h"
#include "loadgen/engine/frames.h"
#include "loadgen/engine/link.h"
#include "loadgen/engine/roster.h"
#include "loadgen/engine/timeline.h"
#include "loadgen/engine/transfer.h"
#include "support/alloc.h"

#include <sys/random.h>

static void count_exception(void *user, const sw_exception *raised)
{
    const member *self = user;
    exception_site site = {raised->kind, raised->native, raised->pc, raised->address, 1};
    load_report_add_exception(self->worker->report, &site);
}

static void count_lookup(void *user, bool found)
{
    const member *self = user;
    self->worker->report->vm.cache_hits += found;
    self->worker->report->vm.cache_misses += !found;
}

static bool fill_random(void *user, uint8_t *bytes, size_t size)
{
    (void)user;
    return getrandom(bytes, size, 0) == (ssize_t)size;
}

const sw_hooks member_hooks = {
    .received = transfer_packet_received,
    .sending = transfer_packet_sending,
    .exception = count_exception,
    .resource_lookup = count_lookup,
    .random = fill_random,
};

void member_set_opening(member *self, bool opening)
{
    self->worker->opening += (uint64_t)opening - self->opening;
    self->opening = opening;
}

void member_set_present(member *self, bool present)
{
    if (present && !self->present) {
        board_enter(self->worker->job->board);
    } else if (!present && self->present) {
        board_leave(self->worker->job->board);
    }
    self->present = present;
}

void member_count_error(member *self, load_error cause)
{
    worker *host = self->worker;
    load_report_add_error(host->report, cause, timeline_series_moment(host));
    host->report->clients.failed += !self->failed;
    host->first_failure = host->first_failure != 0 ? host->first_failure : host->now;
    self->failed = true;
    member_set_opening(self, false);
}

void member_warn(member *self, load_error cause, const char *format, ...)
{
    worker *host = self->worker;
    if (host->warned[cause]) {
        return;
    }
    host->warned[cause] = true;
    sw_buffer text = {0};
    va_list arguments;
    va_start(arguments, format);
    sw_buffer_vprintf(&text, format, arguments);
    va_end(arguments);
    string_list_take(&host->report->warnings, alloc_take(&text));
}

void member_take_screenshot(member *self)
{
    worker *host = self->worker;
    if (self == host->sampled && self->phase == PHASE_READY) {
        host->sampled = NULL;
        if (!sw_client_screenshot(self->client, &host->report->screenshot, NULL)) {
            sw_buffer_free(&host->report->screenshot);
        }
    }
}

static void count_work(member *self)
{
    sw_counters totals = sw_client_counters(self->client);
    self->worker->report->vm.opcodes += totals.opcodes - self->counted.opcodes;
    self->worker->report->vm.frames += totals.frames - self->counted.frames;
    self->counted = totals;
}

static void drop_client(member *self)
{
    link_close(self);
    member_set_present(self, false);
    member_set_opening(self, false);
    if (self->client != NULL) {
        count_work(self);
        sw_client_free(self->client);
        self->client = NULL;
    }
    sw_store_free(self->cache);
    self->cache = NULL;
    frames_stop(self);
    self->phase = PHASE_ENDED;
}

void member_fail(member *self, load_error cause)
{
    member_count_error(self, cause);
    drop_client(self);
    self->worker->driver->cut_off(self, true);
}

static void make_client(member *self)
{
    worker *host = self->worker;
    const worker_job *job = host->job;
    const device *kind = &job->devices->items[self->population - job->walk.scenario->populations];
    sw_store *cache = kind->cache;
    if (cache != NULL && !job->warms_caches) {
        cache = self->cache = sw_store_clone(cache);
        if (cache == NULL) {
            return;
        }
    }
    const sw_profile *profile = self == host->sampled ? &kind->drawing : &kind->profile;
    self->client = sw_client_new(job->devices->world, profile, cache, self, host->now);
}

void member_start(member *self)
{
    worker *host = self->worker;
    *self = (member){
        .worker = host,
        .phase = PHASE_OFFLINE,
        .slot = self->slot,
        .population = self->population,
        .frame.wanted = SW_NEVER,
        .number = self->number,
        .span = self->span,
        .storm = plan_next_storm(host->plan, self->number, self->span.start),
        .random = plan_random(host->plan, self->number, DRAW_ENGINE),
        .address = host->address,
    };
    member_set_opening(self, true);
    host->report->clients.sessions++;
    host->driver->open(self);
    make_client(self);
    if (self->client != NULL) {
        link_connect(self);
    } else {
        host->watch.out_of_memory = true;
        drop_client(self);
    }
}

void member_stop(member *self)
{
    if (self->phase != PHASE_ABSENT) {
        drop_client(self);
        self->worker->driver->close(self);
        member_set_timer(self, TIMER_ACT, SW_NEVER);
        member_set_timer(self, TIMER_EXPIRE, SW_NEVER);
        self->phase = PHASE_ABSENT;
        self->called = false;
    }
}

static void follow_ending(member *self)
{
    sw_cause cause = sw_client_cause(self->client);
    if (cause == SW_CAUSE_QUIT) {
        drop_client(self);
        self->worker->driver->cut_off(self, false);
    } else if (cause == SW_CAUSE_FATAL_EXCEPTION) {
        member_fail(self, LOAD_ERROR_FATAL_EXCEPTION);
    } else {
        member_warn(self, LOAD_ERROR_BUDGET, "A client was ended: %s.", sw_cause_text(cause));
        member_fail(self, LOAD_ERROR_BUDGET);
    }
}

void member_end_turn(member *self)
{
    if (self->client != NULL) {
        link_follow_client(self);
        count_work(self);
        if (sw_client_state(self->client) == SW_CLIENT_ENDED) {
            follow_ending(self);
        } else {
            frames_schedule(self);
        }
    }
    if (self->called || self->phase == PHASE_ENDED) {
        roster_attend(self);
    }
}
