#include "harness/peer.h"

#include "harness/greeting.h"
#include "support/alloc.h"
#include "support/clock.h"
#include "support/interrupt.h"

#include <netinet/in.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* How long a client may take to connect once its launcher has exited. */
#define DETACHED_TIMEOUT (3 * SECOND)

bool peer_open(peer *client, const peer_options *options, sw_error *error)
{
    *client = (peer){
        .options = *options,
        .link = {.constants = options->constants, .trace = options->trace, .socket = -1},
    };
    return doors_open(&client->doors, &options->listen, error);
}

void peer_close(peer *client)
{
    peer_discard(client);
    doors_close(&client->doors);
}

void peer_discard(peer *client)
{
    bool watched = peer_is_watched(client);
    process_stop(&client->process);
    wire_link_close(&client->link);
    client->fresh = false;
    /* What the ended process left waiting must not be taken for its successor. */
    int door = 0;
    for (int stale; watched && (stale = doors_accept(&client->doors, &door)) >= 0;) {
        close(stale);
    }
}

bool peer_is_watched(const peer *client)
{
    return client->process.keeper > 0 && !client->detached;
}

bool peer_is_on_loopback(const peer *client)
{
    struct sockaddr_in far = {0};
    socklen_t size = sizeof far;
    return getpeername(client->link.socket, (struct sockaddr *)&far, &size) == 0 &&
           far.sin_family == AF_INET &&
           ntohl(far.sin_addr.s_addr) >> IN_CLASSA_NSHIFT == IN_LOOPBACKNET;
}

/* Sleeps until the connection, or with none the doors, or the process needs us. */
static void await_activity(peer *client, uint64_t deadline)
{
    enum { INTERRUPT, OUTPUT, LIFELINE, SOCKETS };
    const process *child = &client->process;
    struct pollfd watched[SOCKETS + DOOR_COUNT] = {
        [INTERRUPT] = {interrupt_descriptor(), POLLIN, 0},
        [OUTPUT] = {child->keeper > 0 ? child->pipe : -1, POLLIN, 0},
        [LIFELINE] = {child->keeper > 0 && !child->exited ? child->lifeline : -1, POLLIN, 0},
    };
    nfds_t count = SOCKETS;
    if (client->link.socket >= 0) {
        short events = client->link.out.size > 0 ? POLLIN | POLLOUT : POLLIN;
        watched[count++] = (struct pollfd){client->link.socket, events, 0};
    }
    for (int door = 0; client->link.socket < 0 && door < DOOR_COUNT; door++) {
        watched[count++] = (struct pollfd){client->doors.sockets[door], POLLIN, 0};
    }
    uint64_t now = clock_now();
    uint64_t left = deadline > now ? deadline - now : 0;
    struct timespec timeout = {(time_t)(left / SECOND), (long)(left % SECOND * 1000)};
    ppoll(watched, count, &timeout, NULL);
    if (watched[OUTPUT].revents != 0 || watched[LIFELINE].revents != 0) {
        process_poll(&client->process);
    }
}

peer_event peer_exchange(peer *client, uint64_t deadline)
{
    wire_link *link = &client->link;
    client->fresh = client->fresh && link->out.size == 0;
    size_t waiting = link->in.size - link->in_taken;
    while (!link->ended && !interrupt_requested()) {
        /* The time is read first, so that our own stall cannot pass for the client's silence. */
        bool late = clock_now() >= deadline;
        wire_link_write(link);
        await_activity(client, deadline);
        wire_link_read(link);
        if (link->in.size - link->in_taken > waiting) {
            return PEER_READY;
        }
        if (late && !link->ended) {
            return PEER_TIMED_OUT;
        }
    }
    return link->ended ? PEER_CLOSED : PEER_INTERRUPTED;
}

/* PEER_CLOSED if the connection is not the client's own, and another may yet be. */
static peer_event await_greeting(peer *client, bool *knocked, sw_error *error)
{
    wire_link *link = &client->link;
    uint64_t deadline = clock_now() + client->options.timeout;
    peer_event event = PEER_READY;
    greeting verdict = GREETING_PARTIAL;
    while (verdict == GREETING_PARTIAL && event == PEER_READY) {
        event = peer_exchange(client, deadline);
        verdict = greeting_read(&link->in, link->constants, &client->features, error);
    }
    if (verdict == GREETING_GOOD) {
        sw_packet features;
        link->order = client->features.order;
        wire_link_next(link, &features, error);
        return PEER_READY;
    }
    /* A connection that closes unused may be only a check that we are listening. */
    bool unused = event == PEER_CLOSED && link->in.size == 0;
    *knocked = *knocked || unused;
    wire_link_close(link);
    if (event == PEER_INTERRUPTED) {
        return event;
    }
    return unused || verdict == GREETING_DEBUGGER ? PEER_CLOSED : PEER_STRANGER;
}

peer_event peer_accept(peer *client, uint64_t deadline, sw_error *error)
{
    wire_link_close(&client->link);
    bool knocked = false;
    while (!interrupt_requested()) {
        bool late = clock_now() >= deadline;
        int socket = doors_accept(&client->doors, &client->door);
        if (socket >= 0) {
            wire_link_open(&client->link, socket);
            peer_event event = await_greeting(client, &knocked, error);
            if (event != PEER_CLOSED) {
                return event;
            }
        } else if (peer_is_watched(client) && client->process.exited) {
            return PEER_EXITED;
        }
        if (late) {
            return knocked && client->options.command != NULL ? PEER_STRANGER : PEER_TIMED_OUT;
        }
        await_activity(client, deadline);
    }
    return PEER_INTERRUPTED;
}

static bool launch(peer *client, sw_error *error)
{
    const char *host = client->doors.main.host;
    host = strcmp(host, "0.0.0.0") == 0 ? "127.0.0.1" : strcmp(host, "::") == 0 ? "::1" : host;
    sw_buffer command = {0};
    for (const char *at = client->options.command; *at != '\0'; at++) {
        if (strncmp(at, "{host}", strlen("{host}")) == 0) {
            sw_buffer_puts(&command, host);
            at = strchr(at, '}');
        } else if (strncmp(at, "{port}", strlen("{port}")) == 0) {
            sw_buffer_printf(&command, "%u", client->doors.main.port);
            at = strchr(at, '}');
        } else {
            sw_buffer_append(&command, at, 1);
        }
    }
    char *text = alloc_take(&command);
    client->detached = false;
    client->fresh = process_start(&client->process, text, error);
    free(text);
    return client->fresh;
}

static void explain_absence(const peer *client, peer_event event, sw_error *error)
{
    sw_buffer text = {0};
    if (event == PEER_EXITED || client->detached) {
        sw_buffer_puts(&text, "no client connected: the command ");
        process_describe_end(&client->process, &text);
    } else {
        char place[ENDPOINT_TEXT_SIZE];
        endpoint_format(&client->doors.main, place);
        sw_buffer_printf(&text, "no client connected to %s within %g s", place,
                         (double)client->options.connect_timeout / (double)SECOND);
    }
    sw_error_set(error, "%s", sw_buffer_text(&text));
    sw_buffer_free(&text);
}

peer_event peer_connect(peer *client, sw_error *error)
{
    if (client->link.socket >= 0) {
        return PEER_READY;
    }
    if (client->options.command != NULL) {
        peer_discard(client);
        if (!launch(client, error)) {
            return PEER_EXITED;
        }
    }
    peer_event event = peer_accept(client, clock_now() + client->options.connect_timeout, error);
    if (event == PEER_EXITED && client->process.status == 0) {
        client->detached = true;
        event = peer_accept(client, clock_now() + DETACHED_TIMEOUT, error);
    }
    if (event == PEER_EXITED || event == PEER_TIMED_OUT) {
        explain_absence(client, event, error);
    }
    return event;
}
