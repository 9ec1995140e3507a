#include "device/loop.h"

#include "device/dialer.h"
#include "device/socket.h"
#include "support/clock.h"
#include "support/interrupt.h"

#include <errno.h>
#include <poll.h>
#include <string.h>

enum { READ_SIZE = 65536 };
enum { WATCH_SOCKET, WATCH_INPUT, WATCH_INTERRUPT, WATCH_COUNT };

typedef struct {
    const device_options *options;
    sw_client *client;
    observer *watcher;
    input *lines;
    resource_folder *folder;
    dialer dialer;
    int socket; /* the connection, or -1 */
    bool ever_connected;
    bool output_left;
    bool input_busy; /* the last step did something, so there may be more to do */
    uint64_t next_frame_at;
    uint64_t end_at;
    bool finished;
    exit_status status;
    sw_error *error;
} loop;

static uint64_t earlier(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

static void finish(loop *self, exit_status status)
{
    if (!self->finished) {
        self->finished = true;
        self->status = status;
    }
}

static void hang_up(loop *self, const char *reason)
{
    observer_note(self->watcher, "disconnected: %s", reason);
    socket_hang_up(self->socket, self->client);
    self->socket = -1;
    self->output_left = false;
    observer_keep_screen(self->watcher);
    dialer_connection_ended(&self->dialer, self->watcher->heard);
    self->watcher->heard = false;
}

static void finish_with_client(loop *self)
{
    sw_cause cause = sw_client_cause(self->client);
    sw_buffer detail = {0};
    if (cause == SW_CAUSE_FATAL_EXCEPTION) {
        observer_describe_exception(self->watcher, &detail);
    } else if (cause == SW_CAUSE_MEMORY_BUDGET) {
        sw_buffer_puts(&detail, "--memory-budget raises it");
    } else if (cause == SW_CAUSE_WORK_BUDGET) {
        sw_buffer_puts(&detail, "--work-budget raises it");
    }
    sw_error_set(self->error, "%s: %s", sw_cause_text(cause), sw_buffer_text(&detail));
    sw_buffer_free(&detail);
    finish(self, cause == SW_CAUSE_QUIT ? STATUS_PASSED : STATUS_FELL_SHORT);
}

/* The server must not hear that something was stored when it was not. */
static void check_folder(loop *self)
{
    if (self->folder != NULL && !resource_folder_check(self->folder, self->error)) {
        size_t size = 0;
        sw_client_output(self->client, &size);
        sw_client_output_sent(self->client, size);
        finish(self, STATUS_CANNOT_RUN);
    }
}

/* Follows each turn of the client: sends its output, and does as its state says. */
static void settle(loop *self)
{
    check_folder(self);
    sw_client_status state = sw_client_state(self->client);
    if (self->socket >= 0 && state == SW_CLIENT_CONNECTED) {
        self->output_left = socket_send(self->socket, self->client);
    } else if (self->socket >= 0) {
        hang_up(self, sw_cause_text(sw_client_cause(self->client)));
    }
    self->watcher->reset_in_turn = false;
    if (state != SW_CLIENT_CONNECTING) {
        dialer_cancel(&self->dialer);
    }
    if (state == SW_CLIENT_ENDED && !self->finished) {
        finish_with_client(self);
    }
}

static void receive(loop *self)
{
    uint8_t bytes[READ_SIZE];
    ssize_t size = recv(self->socket, bytes, sizeof bytes, 0);
    if (size > 0) {
        sw_client_receive(self->client, bytes, (size_t)size, clock_now());
    } else if (size == 0 || (errno != EAGAIN && errno != EINTR)) {
        hang_up(self, size == 0 ? "closed by the server" : strerror(errno));
        sw_client_disconnected(self->client, clock_now());
    }
    settle(self);
}

static void dial(loop *self, bool writable)
{
    if (!dialer_advance(&self->dialer, self->client, writable, &self->socket, self->error)) {
        finish(self, STATUS_CANNOT_RUN);
    } else if (self->socket >= 0) {
        observer_note(self->watcher, "connected");
        self->ever_connected = true;
        uint64_t now = clock_now();
        sw_client_connected(self->client, now - self->dialer.dialled_at, now);
        settle(self);
    }
}

/* Input is held while the client connects, since its events would be lost. */
static bool takes_input(const loop *self)
{
    return self->lines != NULL && !self->finished &&
           sw_client_state(self->client) != SW_CLIENT_CONNECTING;
}

static void act(loop *self)
{
    input_outcome outcome = input_step(self->lines, self->client, self->error);
    self->input_busy = outcome != INPUT_WAITING;
    if (outcome == INPUT_BAD && self->lines->interactive) {
        observer_print("warning", self->error->message);
    } else if (outcome == INPUT_BAD || outcome == INPUT_QUIT) {
        finish(self, outcome == INPUT_QUIT ? STATUS_PASSED : STATUS_BAD_INPUT);
    }
    settle(self);
}

/* Frames that would do nothing are left out. */
static uint64_t frame_deadline(const loop *self)
{
    uint64_t wanted_at =
        sw_client_wants_frames(self->client) ? 0 : sw_client_deadline(self->client);
    return wanted_at > self->next_frame_at ? wanted_at : self->next_frame_at;
}

static void run_frame(loop *self, uint64_t now)
{
    /* It keeps to its beat, but does not make up for frames that it missed. */
    uint64_t period = SECOND / self->options->frames_per_second;
    bool on_beat = now < self->next_frame_at + period;
    self->next_frame_at = (on_beat ? self->next_frame_at : now) + period;
    sw_client_frame(self->client, now);
    self->input_busy = true; /* the frame may have done what an action waits for */
    settle(self);
}

static uint64_t next_deadline(const loop *self)
{
    uint64_t deadline = earlier(self->end_at, frame_deadline(self));
    if (sw_client_state(self->client) == SW_CLIENT_CONNECTING) {
        return earlier(deadline, dialer_deadline(&self->dialer));
    }
    if (takes_input(self) && !self->output_left) {
        return earlier(deadline, self->input_busy ? 0 : input_deadline(self->lines));
    }
    return deadline;
}

static void await(const loop *self, struct pollfd watched[WATCH_COUNT])
{
    bool wants_lines = takes_input(self) && !self->input_busy && !self->output_left;
    watched[WATCH_SOCKET] =
        self->socket < 0
            ? (struct pollfd){self->dialer.socket, POLLOUT, 0}
            : (struct pollfd){self->socket, self->output_left ? POLLIN | POLLOUT : POLLIN, 0};
    watched[WATCH_INPUT] =
        (struct pollfd){wants_lines ? input_descriptor(self->lines) : -1, POLLIN, 0};
    watched[WATCH_INTERRUPT] = (struct pollfd){interrupt_descriptor(), POLLIN, 0};
    uint64_t now = clock_now();
    uint64_t deadline = next_deadline(self);
    uint64_t delay = deadline > now ? earlier(deadline - now, MAX_DURATION) : 0;
    struct timespec timeout = duration_timespec(delay);
    ppoll(watched, WATCH_COUNT, &timeout, NULL);
}

static void run_once(loop *self)
{
    struct pollfd watched[WATCH_COUNT];
    await(self, watched);
    bool ready = watched[WATCH_SOCKET].revents != 0;
    if (sw_client_state(self->client) == SW_CLIENT_CONNECTING) {
        dial(self, ready);
    } else if (ready) {
        receive(self);
    }
    if (watched[WATCH_INPUT].revents != 0) {
        input_read(self->lines);
    }
    if (takes_input(self) && !self->output_left) {
        act(self);
    }
    uint64_t now = clock_now();
    if (!self->finished && now >= frame_deadline(self)) {
        run_frame(self, now);
    }
    if (interrupt_requested()) {
        finish(self, STATUS_INTERRUPTED);
    } else if (now >= self->end_at && !self->finished) {
        dialer_explain(&self->dialer, self->error);
        finish(self, self->ever_connected ? STATUS_PASSED : STATUS_CANNOT_RUN);
    }
}

exit_status device_loop_run(const device_options *options, const loop_parts *parts, sw_error *error)
{
    loop self = {
        .options = options,
        .client = parts->client,
        .watcher = parts->watcher,
        .lines = parts->lines,
        .folder = parts->folder,
        .socket = -1,
        .end_at = options->duration > 0 ? clock_now() + options->duration : SW_NEVER,
        .error = error,
    };
    dialer_init(&self.dialer, &options->route, options->connect_timeout);
    while (!self.finished) {
        run_once(&self);
    }
    if (self.socket >= 0) {
        hang_up(&self, "the device is stopping");
    }
    dialer_cancel(&self.dialer);
    return self.status;
}
