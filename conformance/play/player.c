#include "conformance/play/player.h"

#include "conformance/script/content.h"
#include "support/clock.h"

enum {
    TIMEOUTS_BEFORE_HASTE = 2,
    INBOX_LIMIT = 4 << 20,
    BYTES_PER_CHECK = 16 /* if each element came in a packet of its own */
};

uint64_t player_timeout(const player *self)
{
    uint64_t timeout = self->venue->client.options.timeout;
    return self->venue->timeouts >= TIMEOUTS_BEFORE_HASTE && timeout > SECOND ? SECOND : timeout;
}

void barrier_send(wire_link *link, const target *client, sw_order order, uint32_t nonce)
{
    const uint32_t *value = client->constants->value;
    const uint32_t words[] = {SW_NATIVE_BIT | value[SW_CALL_SEND_USER_EVENT], client->barrier_event,
                              1, nonce};
    sw_buffer packet = {0};
    sw_packet_append(&packet, value[SW_CMD_CALL], 0, words, sizeof words / sizeof *words, order);
    wire_link_send(link, &packet);
    sw_buffer_free(&packet);
}

/* The nonce may lie anywhere, so that a port with a slip in this event can still be tested. */
bool barrier_matches(const sw_packet *packet, const target *client, uint32_t nonce)
{
    enum { WORDS_SEARCHED = 4 };
    if (packet->cmd != client->constants->value[SW_CMD_EVENT]) {
        return false;
    }
    for (size_t i = 0; i < packet->payload_size / 4 && i < WORDS_SEARCHED; i++) {
        if (sw_packet_word(packet, i, client->features.order) == nonce) {
            return true;
        }
    }
    return false;
}

static uint32_t barrier_nonce(const player *self, size_t index)
{
    return self->first_nonce + (uint32_t)index;
}

static uint32_t ping_nonce(const player *self, uint32_t index)
{
    return self->first_nonce - 1 - index;
}

void player_send_barrier(player *self)
{
    barrier_send(&self->venue->client.link, self->target, self->target->features.order,
                 barrier_nonce(self, self->sent++));
}

void player_send_ping(player *self)
{
    barrier_send(&self->venue->client.link, self->target, self->target->features.order,
                 ping_nonce(self, self->pings_sent++));
}

static size_t current_index(const player *self)
{
    return self->done < self->plan->count ? self->done : self->plan->count - 1;
}

/* Counts the case as failed. Returns whether it is the first. */
static bool note_failure(player *self)
{
    const segment *part = self->plan->segments[current_index(self)];
    if (self->last_failed_case != part->names) {
        self->last_failed_case = part->names;
        self->out->cases_failed++;
    }
    if (self->out->result != PLAY_PASSED) {
        return false;
    }
    self->out->result = PLAY_MISMATCH;
    self->out->failed = part;
    self->failed_at = current_index(self);
    return true;
}

void player_mismatch(player *self, const char *what, const char *expected, const char *seen)
{
    if (note_failure(self) || self->failed_at == current_index(self)) {
        mismatches_add(&self->out->found, self->out->failed, what, expected, seen);
    }
}

void player_error(player *self, const char *format, ...)
{
    sw_error reason;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(reason.message, sizeof reason.message, format, arguments);
    va_end(arguments);
    note_failure(self);
    self->out->reason = reason;
    self->out->result = PLAY_ERROR;
}

void player_judge(player *self)
{
    const segment *part = self->plan->segments[self->done];
    /* After a case's first difference, the rest would only be its consequences. */
    if (part->names != self->last_failed_case) {
        mismatches found = {0};
        part->names->elapsed = clock_now() - self->started;
        judge_segment(part, &self->inboxes[self->done], &found);
        if (found.count > 0 && note_failure(self)) {
            self->out->found = found;
        } else {
            mismatches_free(&found);
        }
    }
    self->done++;
}

static sw_cipher *make_cipher(const delivery *how)
{
    if (how->session == SESSION_BLOWFISH) {
        return sw_cipher_new_blowfish(how->key.data, how->key.size, how->seed);
    }
    sw_buffer public_key = {0};
    sw_cipher *cipher = how->session == SESSION_RSA ? content_rsa_session(&public_key) : NULL;
    sw_buffer_free(&public_key);
    return cipher;
}

/* Returns whether this was the result that a change of cipher waits for. */
static bool switch_cipher(player *self, const sw_packet *packet)
{
    const uint32_t *value = self->target->constants->value;
    sw_order order = self->target->features.order;
    if (self->switching == NULL || packet->cmd != value[SW_CMD_EVENT] ||
        packet->param != value[SW_VEC_RESULT] ||
        (sw_packet_word(packet, 1, order) & ~SW_NATIVE_BIT) != value[SW_CALL_SET_ENCRYPTION]) {
        return false;
    }
    if (sw_packet_word(packet, 2, order) == value[SW_RC_SUCCESS]) {
        wire_link_set_cipher(&self->venue->client.link, make_cipher(&self->switching->how));
    }
    self->switching = NULL;
    return true;
}

static flow file_packet(player *self, const sw_packet *packet)
{
    const uint32_t *value = self->target->constants->value;
    if (packet->cmd != value[SW_CMD_EVENT] && packet->cmd != value[SW_CMD_DATA] &&
        packet->cmd != value[SW_CMD_FEATURES] && packet->cmd != value[SW_CMD_DEBUG]) {
        sw_error_set(&self->out->reason,
                     "the client broke framing: it sent CMD 0x%02X, which no client sends",
                     packet->cmd);
        return FLOW_BROKEN;
    }
    if (self->done == self->plan->count) {
        return FLOW_GOING;
    }
    sw_buffer *inbox = &self->inboxes[self->done];
    if (inbox->size >
        INBOX_LIMIT + BYTES_PER_CHECK * self->plan->segments[self->done]->check_count) {
        sw_error_set(&self->out->reason, "the client floods: it sent over %d MiB unasked",
                     INBOX_LIMIT >> 20);
        return FLOW_BROKEN;
    }
    sw_buffer_append(inbox, packet->payload - SW_HEADER_SIZE,
                     SW_HEADER_SIZE + packet->payload_size);
    return FLOW_GOING;
}

/* FLOW_SILENT if no packet was there. */
static flow take_packets(player *self)
{
    flow result = FLOW_SILENT;
    while (result == FLOW_SILENT || result == FLOW_GOING) {
        sw_packet packet;
        link_status status = wire_link_next(&self->venue->client.link, &packet, &self->out->reason);
        if (status != LINK_PACKET) {
            return status == LINK_EMPTY    ? result
                   : status == LINK_BROKEN ? FLOW_BROKEN
                                           : FLOW_GARBLED;
        }
        result = FLOW_GOING;
        if (self->done < self->sent &&
            barrier_matches(&packet, self->target, barrier_nonce(self, self->done))) {
            player_judge(self);
        } else if (self->pings_answered < self->pings_sent &&
                   barrier_matches(&packet, self->target, ping_nonce(self, self->pings_answered))) {
            self->pings_answered++;
        } else {
            result = file_packet(self, &packet);
            /* What follows may be in a cipher that we are not meant to read. */
            if (switch_cipher(self, &packet)) {
                break;
            }
        }
    }
    return result;
}

flow player_pump(player *self, uint64_t deadline)
{
    for (;;) {
        flow taken = take_packets(self);
        if (taken != FLOW_SILENT) {
            return taken;
        }
        switch (peer_exchange(&self->venue->client, deadline)) {
        case PEER_READY:
            break;
        case PEER_CLOSED:
            return FLOW_CLOSED;
        case PEER_INTERRUPTED:
            return FLOW_INTERRUPTED;
        default:
            return FLOW_SILENT;
        }
    }
}

flow player_drain(player *self)
{
    uint64_t deadline = clock_now() + player_timeout(self);
    while (self->done < self->sent || self->pings_answered < self->pings_sent) {
        size_t before = self->done;
        flow result = player_pump(self, deadline);
        if (result != FLOW_GOING) {
            return result;
        }
        /* Only an answer shows progress: a client may hang and still send events. */
        if (self->done > before) {
            deadline = clock_now() + player_timeout(self);
        } else if (clock_now() > deadline + player_timeout(self)) {
            return FLOW_SILENT;
        }
    }
    return FLOW_GOING;
}
