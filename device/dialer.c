#include "device/dialer.h"

#include "device/socket.h"
#include "support/clock.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#define FIRST_BACK_OFF (5 * MILLISECOND)
#define ATTEMPT_LIMIT (2 * SECOND) /* when the target has another address to try */
enum { MOST_DOUBLINGS = 8 };

void dialer_init(dialer *self, const route *way, uint64_t patience)
{
    *self = (dialer){.route = way, .patience = patience, .socket = -1};
}

static void close_attempt(dialer *self)
{
    if (self->socket >= 0) {
        close(self->socket);
        self->socket = -1;
    }
}

void dialer_cancel(dialer *self)
{
    close_attempt(self);
    self->next_at = 0;
    self->active = false;
}

/* Each of the target's addresses has one try before any waiting. */
static void back_off(dialer *self)
{
    size_t rounds = self->failures++ / self->route->address_count;
    size_t doublings = rounds < MOST_DOUBLINGS ? rounds : MOST_DOUBLINGS;
    self->next_at = clock_now() + (rounds == 0 ? 0 : FIRST_BACK_OFF << doublings);
}

void dialer_connection_ended(dialer *self, bool useful)
{
    if (useful) {
        self->failures = 0;
    }
    back_off(self);
}

static void fail_attempt(dialer *self, int cause)
{
    close_attempt(self);
    self->cause = cause;
    self->choice++;
    back_off(self);
}

static bool start_attempt(dialer *self, const sw_client *client, sw_error *error)
{
    uint32_t ip = 0;
    uint32_t port = 0;
    sw_client_server(client, &ip, &port);
    address place;
    if (!route_pick(self->route, ip, port, self->choice, &place, error)) {
        return false;
    }
    self->redirected = ip != 0 || port != 0;
    self->dialled_at = clock_now();
    self->next_at = self->route->address_count > 1 ? self->dialled_at + ATTEMPT_LIMIT : SW_NEVER;
    self->socket = socket_dial(&place);
    if (self->socket < 0) {
        fail_attempt(self, errno);
    }
    return true;
}

bool dialer_advance(dialer *self, const sw_client *client, bool writable, int *connected,
                    sw_error *error)
{
    *connected = -1;
    uint64_t now = clock_now();
    if (!self->active) {
        self->active = true;
        self->cause = ETIMEDOUT;
        self->give_up_at = (self->next_at > now ? self->next_at : now) + self->patience;
    }
    if (self->socket >= 0 && (writable || now >= self->next_at)) {
        int cause = writable ? socket_outcome(self->socket) : ETIMEDOUT;
        if (cause == 0) {
            *connected = self->socket;
            self->socket = -1;
            self->active = false;
            return true;
        }
        fail_attempt(self, cause);
    }
    if (now >= self->give_up_at) {
        dialer_explain(self, error);
        return false;
    }
    return self->socket >= 0 || now < self->next_at || start_attempt(self, client, error);
}

uint64_t dialer_deadline(const dialer *self)
{
    return self->next_at < self->give_up_at ? self->next_at : self->give_up_at;
}

void dialer_explain(const dialer *self, sw_error *error)
{
    char target[ENDPOINT_TEXT_SIZE];
    endpoint_format(&self->route->target, target);
    sw_error_set(error, "cannot connect to %s%s: %s",
                 self->redirected ? "the server's redirect from " : "", target,
                 strerror(self->cause));
}
