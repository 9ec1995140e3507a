#include "conformance/play/play.h"

#include "conformance/play/parting.h"
#include "conformance/play/waiting.h"
#include "core/describe.h"
#include "support/alloc.h"
#include "support/clock.h"
#include "support/interrupt.h"
#include "support/random.h"

#include <stdlib.h>

enum { LINES_PER_SIDE = 16, SEGMENTS_TRACED = 12 };

void outcome_free(outcome *self)
{
    mismatches_free(&self->found);
    string_list_free(&self->trace);
    free(self->client_output);
    *self = (outcome){0};
}

static void send_leftover(stage *venue)
{
    wire_link_send(&venue->client.link, &venue->leftover);
    sw_buffer_free(&venue->leftover);
}

static flow play_segments(player *self)
{
    wire_link *link = &self->venue->client.link;
    /* An earlier vector's clean-up writes to the state that a fresh client is there to show. */
    if (self->plan->shop.vector->setup != SETUP_FRESH) {
        send_leftover(self->venue);
    }
    while (self->sent < self->plan->count) {
        const segment *part = self->plan->segments[self->sent];
        if (!segment_waits(part)) {
            wire_link_send(link, &part->packets);
            player_send_barrier(self);
            continue;
        }
        flow result = player_drain(self);
        if (result == FLOW_GOING) {
            result = self->out->result == PLAY_PASSED ? waiting_perform(self, part) : FLOW_ENDED;
        }
        if (result != FLOW_GOING) {
            return result;
        }
        player_send_barrier(self);
    }
    return player_drain(self);
}

static void trace_packets(const player *self, char direction, const sw_buffer *packets)
{
    size_t count = 0;
    sw_packet packet;
    size_t at = 0;
    while (packets_next(packets, &at, &packet)) {
        if (count++ < LINES_PER_SIDE) {
            sw_buffer line = {0};
            sw_buffer_printf(&line, "%c ", direction);
            sw_packet_describe(&packet, self->target->constants, self->target->features.order,
                               &line);
            string_list_take(&self->out->trace, alloc_take(&line));
        }
    }
    if (count > LINES_PER_SIDE) {
        string_list_take(&self->out->trace,
                         alloc_printf("%c and %zu more", direction, count - LINES_PER_SIDE));
    }
    if (at < packets->size) {
        string_list_take(&self->out->trace, alloc_printf("%c %zu bytes that are no whole packet",
                                                         direction, packets->size - at));
    }
}

/* The failed case's actions so far, and the segment that failed. The set-up is left to --trace. */
static void trace_failure(const player *self)
{
    size_t first = self->failed_at > SEGMENTS_TRACED ? self->failed_at - SEGMENTS_TRACED : 0;
    for (size_t i = first; i <= self->failed_at; i++) {
        const segment *part = self->plan->segments[i];
        if (part->names == self->out->failed->names &&
            (part->role == ROLE_ACTION || i == self->failed_at)) {
            trace_packets(self, '>', &part->packets);
            trace_packets(self, '<', &self->inboxes[i]);
        }
    }
}

static void keep_cleanup(const player *self)
{
    size_t reached = self->sent < self->plan->count ? self->sent : self->plan->count - 1;
    for (size_t i = self->done; i < self->plan->count; i++) {
        const segment *part = self->plan->segments[i];
        if (part->role == ROLE_CLEANUP &&
            (i < reached || part->names == self->plan->segments[reached]->names)) {
            sw_buffer_append(&self->venue->leftover, part->packets.data, part->packets.size);
        }
    }
}

static uint32_t choose_nonce(stage *venue)
{
    /* Well away from the small and the extreme numbers that vectors send. */
    enum { LOWEST = 0x21000000, SPREAD = 0x1E000000 };
    return LOWEST + random_below(&venue->random, SPREAD);
}

/* Whether the next vector had better have another client. One that strayed from a vector may have
 * reconnected, and if that reset zeroed its table (O27), the next frame is fatal to it. */
static bool is_in_doubt(const player *self, flow result)
{
    if (result == FLOW_BROKEN || result == FLOW_GARBLED || result == FLOW_SILENT) {
        return true;
    }
    bool strayed = self->out->result == PLAY_MISMATCH &&
                   (result != FLOW_GOING || self->plan->shop.vector->may_close);
    return peer_is_watched(&self->venue->client) && (self->out->result == PLAY_ERROR || strayed);
}

void play_script(stage *venue, const script *plan, outcome *out)
{
    peer *client = &venue->client;
    *out = (outcome){0};
    player self = {
        .venue = venue,
        .target = plan->shop.target,
        .plan = plan,
        .out = out,
        .inboxes = alloc_array(plan->count, sizeof(sw_buffer)),
        .first_nonce = choose_nonce(venue),
        .started = clock_now(),
    };
    sw_buffer_truncate(&client->process.output, 0);
    flow result = play_segments(&self);
    parting_explain(&self, result);
    if (interrupt_requested()) {
        out->result = PLAY_INTERRUPTED;
    } else if (out->result != PLAY_PASSED) {
        trace_failure(&self);
        process_poll(&client->process);
        if (client->process.output.size > 0) {
            out->client_output = alloc_text(sw_buffer_text(&client->process.output));
        }
    }
    keep_cleanup(&self);
    if (is_in_doubt(&self, result) || client->link.cipher != NULL) {
        peer_discard(client);
    }
    for (size_t i = 0; i < plan->count; i++) {
        sw_buffer_free(&self.inboxes[i]);
    }
    free(self.inboxes);
}

bool stage_answers(stage *venue, const target *client, sw_order order)
{
    uint32_t nonce = choose_nonce(venue);
    uint64_t deadline = clock_now() + SECOND;
    barrier_send(&venue->client.link, client, order, nonce);
    do {
        sw_packet packet;
        while (wire_link_next(&venue->client.link, &packet, NULL) == LINK_PACKET) {
            if (barrier_matches(&packet, client, nonce) ||
                barrier_matches(&packet, client, __builtin_bswap32(nonce))) {
                return true;
            }
        }
    } while (clock_now() < deadline && peer_exchange(&venue->client, deadline) == PEER_READY);
    return false;
}

void stage_tidy(stage *venue, const target *client)
{
    send_leftover(venue);
    stage_answers(venue, client, client->features.order);
}
