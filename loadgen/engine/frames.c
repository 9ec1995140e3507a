#include "loadgen/engine/frames.h"

#include "loadgen/engine/driver.h"
#include "loadgen/engine/readiness.h"

/* Places in the period are multiples of this, so that one wake-up serves many frames. */
#define GRAIN UINT64_C(500)

/* 2^32 over the golden ratio, whose multiples fill a circle evenly however many there are. */
#define GOLDEN_STEP UINT32_C(0x9E3779B9)

static uint64_t period_of(const member *self)
{
    return SECOND / self->population->frame_rate;
}

/* The member's first place after `time`. */
static uint64_t place_after(const member *self, uint64_t time)
{
    uint64_t period = period_of(self);
    uint64_t turn = (uint32_t)(self->number * GOLDEN_STEP);
    uint64_t place = (turn * period >> 32) / GRAIN * GRAIN;
    return time + period - (time + period - place) % period;
}

void frames_schedule(member *self)
{
    worker *host = self->worker;
    uint64_t wanted = sw_client_wants_frames(self->client) ? 0 : sw_client_deadline(self->client);
    if (wanted == self->frames_wanted) {
        return;
    }
    self->frames_wanted = wanted;
    uint64_t due = wanted != SW_NEVER ? place_after(self, later(wanted, host->now)) : SW_NEVER;

    /* A frame that is already due must not slip, however often packets move the deadline. */
    uint64_t present = timers_due(&host->frames, self->slot);
    timers_set(&host->frames, self->slot, wanted <= present ? earlier(due, present) : due);
}

/* The next frame is that of the first timer, and the one after it is among the four below that. */
static void prefetch_next(const worker *host)
{
    const timers *set = &host->frames;
    for (uint32_t place = 1; place <= TIMERS_CHILDREN && place < set->count; place++) {
        member_prefetch(&host->members[set->heap[place].id]);
    }
    sw_client_prefetch(host->members[timers_first(set).id].client, true);
}

void frames_run(member *self, uint64_t due)
{
    worker *host = self->worker;
    uint64_t period = period_of(self);
    uint64_t missed = host->now - due >= period ? (host->now - due) / period : 0;
    timers_set(&host->frames, self->slot, due + (missed + 1) * period);
    prefetch_next(host);
    sw_client_frame(self->client, host->now);
    if (sw_client_counters(self->client).frames != self->counted.frames) {
        host->report->vm.frames_late += missed;
    }
    if (self->phase == PHASE_SETTING_UP) {
        readiness_observe(self, NULL);
    }
    host->driver->turned(self);
}

bool frames_are_behind(const worker *self)
{
    return elapsed(timers_first(&self->frames).due, self->now) >= SECOND / SW_FRAMES_PER_SECOND;
}
