#include "harness/demo/worker.h"

#include "harness/demo/connection.h"

#include <errno.h>
#include <sys/eventfd.h>

enum { SHORT_TURN = 64, LONG_TURN = 1024, REST_MICROSECONDS = 20000 };
enum { EVENT_STOP, EVENT_TURN, EVENT_ACCEPT, EVENT_RESTED, EVENT_COUNT };

typedef struct {
    const demo_worker_options *options;
    demo_connections connections;
    struct event *events[EVENT_COUNT];
    size_t taken_in_turn;
} worker;

static void pass_turn(worker *self)
{
    event_del(self->events[EVENT_ACCEPT]);
    eventfd_write(self->options->next_turn, 1);
}

static void on_rested(evutil_socket_t descriptor, short what, void *context)
{
    (void)descriptor;
    (void)what;
    pass_turn(context);
}

/* The listener stays readable, so without the rest a ring of full workers would spin. */
static void put_off(worker *self)
{
    const struct timeval rest = {.tv_usec = REST_MICROSECONDS};
    self->options->counts->of[DEMO_ACCEPTS_PUT_OFF]++;
    event_del(self->events[EVENT_ACCEPT]);
    event_add(self->events[EVENT_RESTED], &rest);
}

/* Handing over costs the wait for another process to be scheduled. So while connections are queued,
 * which a batch of more than a room shows, a turn is longer. */
static bool turn_is_over(const worker *self, size_t batch)
{
    size_t length = batch > DEMO_SEAT_COUNT ? LONG_TURN : SHORT_TURN;
    return self->taken_in_turn >= length && LIST_EMPTY(&self->connections.game.lobby);
}

static void on_accept(evutil_socket_t listener, short what, void *context)
{
    (void)what;
    worker *self = context;
    for (size_t batch = 1; batch <= LONG_TURN; batch++) {
        int socket = accept4(listener, NULL, NULL, SOCK_NONBLOCK | SOCK_CLOEXEC);
        if (socket < 0) {
            if (errno == EMFILE || errno == ENFILE || errno == ENOBUFS || errno == ENOMEM) {
                put_off(self);
            }
            return;
        }
        demo_connections_add(&self->connections, socket);
        self->taken_in_turn++;
        if (turn_is_over(self, batch)) {
            pass_turn(self);
            return;
        }
    }
}

static void on_turn(evutil_socket_t descriptor, short what, void *context)
{
    (void)what;
    worker *self = context;
    eventfd_t turns = 0;
    eventfd_read(descriptor, &turns);
    self->taken_in_turn = 0;
    event_add(self->events[EVENT_ACCEPT], NULL);
}

static void on_stop(evutil_socket_t descriptor, short what, void *base)
{
    (void)descriptor;
    (void)what;
    event_base_loopexit(base, NULL);
}

static bool make_events(worker *self, struct event_base *base)
{
    const demo_worker_options *options = self->options;
    const short always = EV_READ | EV_PERSIST;
    self->events[EVENT_STOP] = event_new(base, options->stop, EV_READ, on_stop, base);
    self->events[EVENT_TURN] = event_new(base, options->own_turn, always, on_turn, self);
    self->events[EVENT_ACCEPT] = event_new(base, options->listener, always, on_accept, self);
    self->events[EVENT_RESTED] = evtimer_new(base, on_rested, self);
    for (size_t i = 0; i < EVENT_COUNT; i++) {
        if (self->events[i] == NULL) {
            return false;
        }
    }
    return event_add(self->events[EVENT_STOP], NULL) == 0 &&
           event_add(self->events[EVENT_TURN], NULL) == 0;
}

bool demo_worker_run(const demo_worker_options *options)
{
    struct event_base *base = event_base_new();
    if (base == NULL) {
        return false;
    }
    worker self = {
        .options = options,
        .connections = {.base = base, .game = {options->content, options->counts, {0}}},
    };
    bool ran = make_events(&self, base) && event_base_dispatch(base) == 0;
    demo_connections_close(&self.connections);
    for (size_t i = 0; i < EVENT_COUNT; i++) {
        if (self.events[i] != NULL) {
            event_free(self.events[i]);
        }
    }
    event_base_free(base);
    return ran;
}
