#include "conformance/play/waiting.h"

#include "conformance/play/parting.h"
#include "support/clock.h"

/* That something does not come is judged by the client's own pace, never by our clock alone: after
 * a quiet spell it must answer this many spaced pings, and so has run for more than a second. */
#define QUIET_SPELL (300 * MILLISECOND)
#define PING_GAP (30 * MILLISECOND)
enum { PINGS_OF_PATIENCE = 34 };

#define TRICKLE_GAP MILLISECOND
#define PERSON_TIMEOUT (120 * SECOND)

static flow idle(player *self, uint64_t duration)
{
    uint64_t deadline = clock_now() + duration;
    flow result = FLOW_GOING;
    while (result == FLOW_GOING && clock_now() < deadline) {
        result = player_pump(self, deadline);
    }
    return result == FLOW_SILENT ? FLOW_GOING : result;
}

static flow synchronise(player *self)
{
    player_send_ping(self);
    return player_drain(self);
}

static flow deliver(player *self, const segment *part)
{
    wire_link *link = &self->venue->client.link;
    const delivery *how = &part->how;
    const sw_buffer writes = {.data = part->packets.data, .size = how->action_start};
    sw_buffer action = {0};
    sw_buffer wire = {0};
    sw_buffer_append(&action, sw_buffer_text(&part->packets) + writes.size,
                     part->packets.size - writes.size);
    wire_link_encode(link, &writes, how->plain, &link->out);
    if (how->split > 0) {
        /* Its answer shows that the client has read the piece that travels with it. */
        player_send_ping(self);
    }
    wire_link_encode(link, &action, how->plain, &wire);
    flow result = FLOW_GOING;
    for (size_t at = 0; at < wire.size && result == FLOW_GOING;) {
        bool first_piece = at == 0 && how->split > 0;
        size_t size = first_piece ? how->split : how->trickle;
        size = size > 0 && size < wire.size - at ? size : wire.size - at;
        wire_link_send_bytes(link, wire.data + at, size);
        at += size;
        if (at < wire.size) {
            result = first_piece ? player_drain(self) : idle(self, TRICKLE_GAP);
        }
    }
    sw_buffer_free(&action);
    sw_buffer_free(&wire);
    return result;
}

/* Waits for what the segment lists, or with `until_closed` for the end of the connection. It also
 * returns FLOW_GOING when it gives up on a client that is running. */
static flow await(player *self, const segment *part, bool until_closed)
{
    size_t fewest = SIZE_MAX;
    uint32_t pings = 0;
    uint64_t next_ping = 0;
    flow result = FLOW_GOING;
    while (result == FLOW_GOING || result == FLOW_SILENT) {
        size_t missing = until_closed ? 1 : judge_missing(part, &self->inboxes[self->done]);
        if (missing == 0 || pings >= (part->how.ask != NULL ? 1 : PINGS_OF_PATIENCE)) {
            return FLOW_GOING;
        }
        if (missing < fewest) {
            fewest = missing;
            pings = 0;
            next_ping = clock_now() + (part->how.ask != NULL ? PERSON_TIMEOUT : QUIET_SPELL);
        }
        if (clock_now() < next_ping) {
            result = player_pump(self, next_ping);
            continue;
        }
        result = synchronise(self);
        if (result != FLOW_GOING) {
            break;
        }
        pings++;
        next_ping = clock_now() + PING_GAP;
    }
    return result;
}

/* The link has no cipher for this session, so it finds a CryptPacket garbled, as it should. */
static flow leave_session(player *self, const segment *part)
{
    flow next = part->how.session == SESSION_WRAPPED
                    ? player_pump(self, clock_now() + player_timeout(self))
                    : FLOW_GARBLED;
    if (next == FLOW_GOING || next == FLOW_SILENT) {
        player_mismatch(self, "the packet after the result", "a CryptPacket",
                        next == FLOW_GOING ? "a plain one" : "none");
    } else if (next != FLOW_GARBLED) {
        return next;
    }
    player_judge(self);
    peer_discard(&self->venue->client);
    return FLOW_ENDED;
}

/* No ping can be sent meanwhile, as it is not known which cipher the client would expect. */
static flow await_cipher(player *self, const segment *part)
{
    uint64_t deadline = clock_now() + player_timeout(self);
    flow result = FLOW_GOING;
    while (result == FLOW_GOING && self->switching != NULL) {
        result = clock_now() < deadline + player_timeout(self) ? player_pump(self, deadline)
                                                               : FLOW_SILENT;
    }
    if (result == FLOW_SILENT) {
        player_mismatch(self, "VEC_RESULT of CALL_SET_ENCRYPTION", "one", "none");
        return parting_test_for_hang(self);
    }
    bool unreadable = part->how.session == SESSION_UNKNOWN || part->how.session == SESSION_WRAPPED;
    return result == FLOW_GOING && unreadable ? leave_session(self, part) : result;
}

static flow await_parting(player *self, const segment *part)
{
    flow result = part->how.disconnect ? synchronise(self) : await(self, part, true);
    if (result == FLOW_CLOSED || (result == FLOW_GOING && part->how.disconnect)) {
        return parting_follow(self, part);
    }
    if (result == FLOW_GOING || result == FLOW_SILENT) {
        player_mismatch(self, "the connection", "closed by the client", "still open");
    }
    if (result == FLOW_SILENT) {
        return parting_test_for_hang(self);
    }
    /* It may hold half a packet, or be about to go somewhere else. */
    if (result == FLOW_GOING && peer_is_watched(&self->venue->client)) {
        peer_discard(&self->venue->client);
    }
    return result == FLOW_GOING ? FLOW_ENDED : result;
}

flow waiting_perform(player *self, const segment *part)
{
    const delivery *how = &part->how;
    if (how->ask != NULL) {
        self->venue->person->ask(how->ask);
    }
    self->switching = how->session != SESSION_SAME ? part : NULL;
    flow result = deliver(self, part);
    if (result == FLOW_GOING && how->session != SESSION_SAME) {
        result = await_cipher(self, part);
    }
    if (result == FLOW_GOING && (how->pause > 0 || how->confirm != NULL)) {
        result = synchronise(self);
        result = result == FLOW_GOING ? idle(self, how->pause) : result;
    }
    if (part->wanted.then != THEN_NOTHING && (result == FLOW_GOING || result == FLOW_CLOSED)) {
        result = await_parting(self, part);
    }
    if (result == FLOW_GOING && part->wanted.wait) {
        result = await(self, part, false);
    }
    if (result == FLOW_GOING && how->confirm != NULL &&
        !self->venue->person->confirm(how->confirm)) {
        player_mismatch(self, how->confirm, "yes", "no");
    }
    if (result == FLOW_GOING) {
        wire_link_send(&self->venue->client.link, &how->after);
    }
    return result;
}
