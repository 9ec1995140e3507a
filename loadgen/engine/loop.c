#include "loadgen/engine/loop.h"

#include "loadgen/engine/beat.h"
#include "loadgen/engine/driver.h"
#include "loadgen/engine/frames.h"
#include "loadgen/engine/link.h"
#include "loadgen/engine/member.h"
#include "loadgen/engine/roster.h"
#include "loadgen/engine/round.h"

#include <errno.h>
#include <string.h>
#include <sys/timerfd.h>
#include <unistd.h>

/* Timers give way after this long, and sockets then get as long as the timers took. */
#define SLICE UINT64_C(500)

/* Frames are what an overloaded worker sheds: sockets then get this many times as long. */
#define SHEDDING_SHARE UINT64_C(4)

/* Launches get a slice too, or this part of the time that other work has just taken. */
#define LAUNCH_SHARE 8

static void fire(member *self, timer_kind kind)
{
    switch (kind) {
    case TIMER_LINK:
        link_time_out(self);
        break;
    case TIMER_READ:
        link_read_on(self);
        break;
    case TIMER_WAKE:
        frames_wake(self);
        break;
    case TIMER_ACT:
        self->worker->driver->act(self);
        break;
    case TIMER_EXPIRE:
        self->worker->driver->expire(self);
        break;
    default:
        roster_call(self);
        break;
    }
}

/* While the plan is held, a backlog delays no action. */
static void note_lag(worker *self, uint64_t since)
{
    if (!self->holding) {
        watch_note_lag(&self->watch, self->now - since);
    }
}

static void run_agenda(worker *self)
{
    timer first = timers_first(&self->agenda);
    member *owner = &self->members[first.id / TIMER_KINDS];
    timer_kind kind = first.id % TIMER_KINDS;
    if (kind == TIMER_ACT) {
        note_lag(self, first.due);
    }
    timers_set(&self->agenda, first.id, SW_NEVER);
    fire(owner, kind);
    member_end_turn(owner);
}

static void run_frame(worker *self)
{
    member *served = frames_run_next(self);
    if (served != NULL) {
        member_end_turn(served);
    }
}

static uint64_t next_due_but_frames(const worker *self)
{
    return earlier(timers_first(&self->agenda).due, self->next_beat);
}

static uint64_t next_due(const worker *self)
{
    return earlier(next_due_but_frames(self), timers_first(&self->frames).due);
}

/* Frames come after all other timers, but one runs in every slice. */
static void run_timers(worker *self)
{
    uint64_t began = self->now;
    uint64_t limit = began + SLICE;
    while (next_due_but_frames(self) <= self->now && self->now < limit && !self->done) {
        if (self->next_beat <= self->now) {
            beat_run(self);
        } else {
            run_agenda(self);
        }
        self->now = clock_now();
    }
    while (timers_first(&self->frames).due <= self->now && !self->done) {
        run_frame(self);
        self->now = clock_now();
        if (self->now >= earlier(limit, next_due_but_frames(self))) {
            break;
        }
    }
    uint64_t share = frames_are_behind(self) ? SHEDDING_SHARE : 1;
    self->sockets_until = self->now >= limit ? self->now + (self->now - began) * share : 0;
}

/* Clients are launched only between rounds of sockets, and give way to actions. A crowd thus comes
 * in as fast as the worker can serve it, and its time to connect is not that of our own backlog. */
static void run_launches(worker *self, uint64_t other_work)
{
    uint64_t limit = self->now + later(SLICE, other_work / LAUNCH_SHARE);
    while (self->next_launch <= self->now && self->now < limit && !self->done) {
        /* Arrivals have their own times. A crowd that is to start at once cannot all be first. */
        if (self->plan->open) {
            note_lag(self, self->next_launch);
        }
        roster_launch(self);
        self->now = clock_now();
        if (next_due_but_frames(self) <= self->now) {
            run_timers(self);
        }
    }
}

/* Serves the sockets that libevent found ready, which may be thousands, with timers in between. */
static void run_round(worker *self)
{
    uint64_t began = self->now;
    while (!round_is_empty(self) && !self->done) {
        note_lag(self, began);
        round_serve(self, earlier(later(next_due(self), self->sockets_until), self->now + SLICE));
        self->now = clock_now();
        if (self->now >= self->sockets_until) {
            run_timers(self);
        }
    }
}

static void do_nothing(evutil_socket_t descriptor, short events, void *user)
{
    (void)descriptor;
    (void)events;
    (void)user;
}

/* Setting it also clears its expiry, so it is never read. */
static void set_alarm(int alarm, uint64_t time)
{
    struct itimerspec setting = {
        .it_value = {.tv_sec = (time_t)(time / SECOND), .tv_nsec = (long)(time % SECOND * 1000)}};
    timerfd_settime(alarm, TFD_TIMER_ABSTIME, &setting, NULL);
}

static bool turn_until_done(worker *self, int alarm)
{
    uint64_t alarm_time = 0;
    for (;;) {
        uint64_t began = self->now = clock_now();
        run_round(self);
        run_timers(self);
        run_launches(self, self->now - began);
        if (self->done) {
            return true;
        }

        /* An alarm that has gone off stays readable, and so serves for any time that has passed. */
        uint64_t due = earlier(next_due(self), self->next_launch);
        if (due != alarm_time && (due > self->now || alarm_time == 0 || alarm_time > self->now)) {
            set_alarm(alarm, due);
            alarm_time = due;
        }
        if (event_base_loop(self->loop, EVLOOP_ONCE) < 0) {
            return false;
        }
    }
}

/* libevent's own timers count whole milliseconds, or else cost a system call on every turn. */
bool loop_run(worker *self, sw_error *error)
{
    int alarm = timerfd_create(CLOCK_MONOTONIC, TFD_NONBLOCK | TFD_CLOEXEC);
    if (alarm < 0) {
        return sw_fail(error, "cannot make a timer: %s", strerror(errno));
    }
    round_init(self);
    struct event *wake = event_new(self->loop, alarm, EV_READ | EV_PERSIST, do_nothing, NULL);
    bool ran = wake != NULL && event_add(wake, NULL) == 0 && turn_until_done(self, alarm);
    if (wake != NULL) {
        event_free(wake);
    }
    round_free(self);
    close(alarm);
    return ran || sw_fail(error, "the event loop failed");
}
