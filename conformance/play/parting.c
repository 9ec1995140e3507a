#include "conformance/play/parting.h"

#include "support/alloc.h"
#include "support/clock.h"

#include <stdlib.h>

/* A client that reconnects does so at once, so this long without it shows that it means not to. */
#define ABSENCE (250 * MILLISECOND)

/* Waits for the client to connect again or exit. A crash is recorded. */
static peer_event watch(player *self, uint64_t duration, sw_error *stranger)
{
    peer *client = &self->venue->client;
    peer_event event = peer_accept(client, clock_now() + duration, stranger);
    self->pings_answered = self->pings_sent;
    if (event == PEER_EXITED && process_crashed(&client->process)) {
        sw_buffer end = {0};
        process_describe_end(&client->process, &end);
        player_error(self, "the client %s", sw_buffer_text(&end));
        sw_buffer_free(&end);
    }
    return event;
}

static char *describe_door(uint32_t ip, bool main)
{
    if (main || ip == 0) {
        return alloc_printf("a new connection to %s", main ? "the default server" : "SIDE_PORT");
    }
    return alloc_printf("a new connection to %u.%u.%u.%u at SIDE_PORT", ip >> 24,
                        (uint8_t)(ip >> 16), (uint8_t)(ip >> 8), (uint8_t)ip);
}

static char *describe_event(const peer *client, peer_event event, const sw_error *stranger)
{
    sw_buffer text = {0};
    switch (event) {
    case PEER_READY:
        return describe_door(door_ip(client->door), client->door == MAIN_DOOR);
    case PEER_STRANGER:
        return alloc_text(stranger->message);
    case PEER_EXITED:
        sw_buffer_puts(&text, "the client ");
        process_describe_end(&client->process, &text);
        return alloc_take(&text);
    default:
        return alloc_text(peer_is_watched(client) ? "no new connection, and no exit"
                                                  : "no new connection");
    }
}

static uint64_t time_to_watch(const player *self, aftermath then)
{
    bool watched = peer_is_watched(&self->venue->client);
    switch (then) {
    case THEN_STAYS_AWAY:
        return ABSENCE;
    case THEN_EXITS:
    case THEN_CLOSES:
        return watched ? player_timeout(self) : 0;
    default:
        return 2 * player_timeout(self); /* a port may back off before its first retry */
    }
}

/* NULL if the client did as it should. */
static char *describe_shortfall(const peer *client, const answers *wanted, peer_event event)
{
    switch (wanted->then) {
    case THEN_CLOSES:
        return NULL;
    case THEN_STAYS_AWAY:
        return event == PEER_TIMED_OUT ? NULL : alloc_text("the client to wait, unconnected");
    case THEN_EXITS:
        return event == PEER_EXITED || !peer_is_watched(client) ? NULL
                                                                : alloc_text("the client to exit");
    default:
        break;
    }
    bool main = wanted->then == THEN_RECONNECTS;
    int door = main ? MAIN_DOOR : doors_find(&client->doors, wanted->redirect_ip);
    return event == PEER_READY && client->door == door ? NULL
                                                       : describe_door(wanted->redirect_ip, main);
}

flow parting_follow(player *self, const segment *part)
{
    peer *client = &self->venue->client;
    aftermath then = part->wanted.then;
    sw_error stranger;
    peer_event event = watch(self, time_to_watch(self, then), &stranger);
    if (event == PEER_INTERRUPTED || self->out->result == PLAY_ERROR) {
        return event == PEER_INTERRUPTED ? FLOW_INTERRUPTED : FLOW_ENDED;
    }
    char *expected = describe_shortfall(client, &part->wanted, event);
    if (expected != NULL) {
        char *seen = describe_event(client, event, &stranger);
        player_mismatch(self, "after the close", expected, seen);
        self->venue->timeouts += (event == PEER_TIMED_OUT || event == PEER_STRANGER) &&
                                 part->names->shop->vector->rulings.count == 0;
        free(seen);
        free(expected);
        return FLOW_ENDED;
    }
    if (then == THEN_RECONNECTS || then == THEN_REDIRECTS) {
        return FLOW_GOING;
    }
    player_judge(self);
    return FLOW_ENDED;
}

static void report_hang(player *self, size_t stray_bytes)
{
    double seconds = (double)player_timeout(self) / (double)SECOND;
    if (stray_bytes > 0) {
        player_error(self,
                     "the client broke framing: after %zu bytes of a packet, no more came in %g s",
                     stray_bytes, seconds);
    } else {
        player_error(self, "the client hung: no answer in %g s", seconds);
    }
    self->venue->timeouts++;
}

flow parting_test_for_hang(player *self)
{
    peer_event event = watch(self, 2 * player_timeout(self), NULL);
    if (event == PEER_TIMED_OUT) {
        report_hang(self, 0);
    }
    return event == PEER_INTERRUPTED ? FLOW_INTERRUPTED : FLOW_ENDED;
}

static void explain_close(player *self)
{
    peer *client = &self->venue->client;
    /* Once a client has gone another way than the vector, a fatal exception may be our doing. */
    bool excused = self->plan->shop.vector->may_close || self->out->result == PLAY_MISMATCH;
    sw_error stranger;
    peer_event event = watch(self, peer_is_watched(client) ? player_timeout(self) : 0, &stranger);
    if (self->out->result == PLAY_ERROR) {
        return;
    }
    if (excused) {
        player_mismatch(self, "the connection", "still open", "closed by the client");
    } else if (event == PEER_EXITED) {
        char *end = describe_event(client, event, &stranger);
        player_error(self, "the connection closed unasked, and %s", end);
        free(end);
    } else {
        player_error(self, "the client closed the connection unasked");
    }
}

void parting_explain(player *self, flow cause)
{
    const wire_link *link = &self->venue->client.link;
    if (cause == FLOW_CLOSED) {
        explain_close(self);
    } else if (cause == FLOW_BROKEN) {
        player_error(self, "%s", self->out->reason.message);
    } else if (cause == FLOW_GARBLED) {
        player_mismatch(self, "encryption", "as the session says", self->out->reason.message);
    } else if (cause == FLOW_SILENT && self->plan->shop.vector->may_close) {
        player_mismatch(self, "the client", "an answer", "none");
        parting_test_for_hang(self);
    } else if (cause == FLOW_SILENT) {
        report_hang(self, link->in.size - link->in_taken);
    }
}
