#include "loadgen/engine/loop.h"

#include "loadgen/engine/beat.h"
#include "loadgen/engine/driver.h"
#include "loadgen/engine/frames.h"
#include "loadgen/engine/link.h"
#include "loadgen/engine/member.h"
#include "loadgen/engine/roster.h"

#include <errno.h>
#include <string.h>
#include <sys/timerfd.h>
#include <unistd.h>

/* Timers give way after this long, and sockets then get as long as the timers took. */
#define SLICE UINT64_C(500)
#define SHEDDING_SHARE UINT64_C(4)

/* Launches get a slice too, or after a long round of sockets this part of its length. */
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

static bool run_agenda(worker *self)
{
    timer first = timers_first(&self->agenda);
    if (first.due > self->now) {
        return false;
    }
    member *owner = &self->members[first.id / TIMER_KINDS];
    timer_kind kind = first.id % TIMER_KINDS;
    if (kind == TIMER_ACT) {
        note_lag(self, first.due);
    }
    timers_set(&self->agenda, first.id, SW_NEVER);
    fire(owner, kind);
    member_end_turn(owner);
    return true;
}

static bool run_frame(worker *self)
{
    timer first = timers_first(&self->frames);
    if (first.due > self->now) {
        return false;
    }
    frames_run(&self->members[first.id], first.due);
    member_end_turn(&self->members[first.id]);
    return true;
}

static uint64_t next_due_but_frames(const worker *self)
{
    return earlier(timers_first(&self->agenda).due, self->next_beat);
}

static uint64_t next_due(const worker *self)
{
    return earlier(next_due_but_frames(self), timers_first(&self->frames).due);
}

/* Frames and the other timers take turns, so that a backlog of one does not hold up the other. */
static void run_timers(worker *self)
{
    uint64_t began = self->now;
    uint64_t limit = began + SLICE;
    while (next_due(self) <= self->now && self->now < limit && !self->done) {
        if (self->next_beat <= self->now) {
            beat_run(self);
            self->now = clock_now();
        }
        if (!self->done && run_agenda(self)) {
            self->now = clock_now();
        }
        if (!self->done && run_frame(self)) {
            self->now = clock_now();
        }
    }

    /* Frames are what an overloaded worker sheds: they get little time while there is other work.
     */
    uint64_t share = frames_are_behind(self) ? SHEDDING_SHARE : 1;
    self->sockets_until = self->now >= limit ? self->now + (self->now - began) * share : 0;
}

/* Clients are launched only between rounds of sockets, and give way to actions. A crowd thus comes
 * in as fast as the worker can serve it, and its time to connect is not that of our own backlog. */
static void run_launches(worker *self, uint64_t last_pass)
{
    uint64_t limit = self->now + later(SLICE, last_pass / LAUNCH_SHARE);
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

void loop_serve_socket(evutil_socket_t socket, short events, void *user)
{
    (void)socket;
    member *served = user;
    member_prefetch(served);
    worker *self = served->worker;
    self->now = clock_now();
    self->pass_started = self->pass_started != 0 ? self->pass_started : self->now;
    note_lag(self, self->pass_started);
    link_serve(served, events);
    member_end_turn(served);

    /* One round of sockets may be thousands long. */
    if (self->now >= later(next_due(self), self->sockets_until)) {
        self->now = clock_now();
        run_timers(self);
        if (self->done) {
            event_base_loopbreak(self->loop);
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
        self->now = clock_now();
        uint64_t last_pass = self->pass_started != 0 ? self->now - self->pass_started : 0;
        run_timers(self);
        run_launches(self, last_pass);
        if (self->done) {
            return true;
        }

        /* An alarm that has gone off stays readable, and so serves for any time that has passed. */
        uint64_t due = earlier(next_due(self), self->next_launch);
        if (due != alarm_time && (due > self->now || alarm_time == 0 || alarm_time > self->now)) {
            set_alarm(alarm, due);
            alarm_time = due;
        }
        self->pass_started = 0;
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
    struct event *wake = event_new(self->loop, alarm, EV_READ | EV_PERSIST, do_nothing, NULL);
    bool ran = wake != NULL && event_add(wake, NULL) == 0 && turn_until_done(self, alarm);
    if (wake != NULL) {
        event_free(wake);
    }
    close(alarm);
    return ran || sw_fail(error, "the event loop failed");
}
