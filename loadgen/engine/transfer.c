#include "loadgen/engine/transfer.h"

#include "loadgen/engine/driver.h"
#include "loadgen/engine/member.h"
#include "loadgen/engine/readiness.h"

#include <ctype.h>
#include <errno.h>

enum { SLOW_READS_PER_SECOND = 20, LONGEST_QUOTE = 40, MOST_UNSENT = 64 << 10 };

static size_t read_size(const member *self)
{
    uint64_t rate = self->population->read_rate;
    return rate == 0 ? READ_SIZE : earlier(later(rate / SLOW_READS_PER_SECOND, 1), READ_SIZE);
}

static void rest_after_reading(member *self, size_t size)
{
    uint64_t rate = self->population->read_rate;
    if (rate != 0) {
        connection_pause(&self->connection, true);
        member_set_timer(self, TIMER_READ, self->worker->now + size * SECOND / rate);
    }
}

/* A client would take the text of HTTP or SSH for a long packet of an unknown kind, and wait for
 * the rest. */
static bool is_text(member *self, const uint8_t *bytes, size_t size)
{
    int length = 0;
    while ((size_t)length < earlier(size, LONGEST_QUOTE) && isprint(bytes[length])) {
        length++;
    }
    if (length < SW_HEADER_SIZE || self->worker->is_command[bytes[0]]) {
        return false;
    }
    member_warn(self, LOAD_ERROR_MALFORMED,
                "The server seems to speak another protocol: it began with \"%.*s\".", length,
                (const char *)bytes);
    return true;
}

socket_call transfer_plan_read(const member *self, uint8_t *room)
{
    socket_call read = {.size = (uint32_t)read_size(self), .socket = self->connection.socket};
    read.bytes = room;
    return read;
}

static socket_call take_read(member *self)
{
    const socket_call *ahead = self->connection.ahead;
    self->connection.ahead = NULL;
    if (ahead != NULL) {
        return *ahead;
    }
    socket_call read = transfer_plan_read(self, self->worker->input);
    socket_call_make(&read, SOCKET_READ);
    return read;
}

bool transfer_read(member *self, load_error *cause)
{
    worker *host = self->worker;
    socket_call read = take_read(self);
    if (read.moved == 0) {
        *cause = self->attempt.was_reset ? LOAD_ERROR_RESET : connection_name_fault(read.fault);
        return read.fault == 0;
    }
    host->traffic.bytes_received += read.moved;
    if (!self->attempt.has_bytes) {
        self->attempt.has_bytes = true;
        if (is_text(self, read.bytes, read.moved)) {
            *cause = LOAD_ERROR_MALFORMED;
            return false;
        }
    }
    rest_after_reading(self, read.moved);
    sw_client_receive(self->client, read.bytes, read.moved, host->now);
    return true;
}

socket_call transfer_plan_write(const member *self)
{
    size_t size = 0;
    uint8_t *bytes = (uint8_t *)sw_client_output(self->client, &size);
    return (socket_call){.bytes = bytes,
                         .size = (uint32_t)earlier(size, INT32_MAX),
                         .socket = self->connection.socket};
}

void transfer_wrote(member *self, socket_call *write)
{
    connection_wrote(&self->connection, write);
    self->worker->traffic.bytes_sent += write->moved;
    self->attempt.was_reset |= write->fault == ECONNRESET;
    sw_client_output_sent(self->client, write->moved);

    /* Any progress starts the wait anew, and a fault is for a read to find. */
    if (self->attempt.choked && (write->moved > 0 || write->fault != 0)) {
        self->attempt.choked = false;
        connection_pause(&self->connection, false);
        member_set_timer(self, TIMER_READ, SW_NEVER);
    }
}

void transfer_write(member *self)
{
    socket_call write = transfer_plan_write(self);
    if (write.size > 0) {
        socket_call_make(&write, SOCKET_WRITE);
        transfer_wrote(self, &write);
    }
}

void transfer_hold_back(member *self)
{
    size_t size = 0;
    sw_client_output(self->client, &size);
    if (size > MOST_UNSENT && !self->attempt.choked) {
        self->attempt.choked = true;
        connection_pause(&self->connection, true);
        member_set_timer(self, TIMER_READ, self->worker->now + self->worker->plan->timeout);
    }
}

static void note_first_packet(member *self)
{
    worker *host = self->worker;
    self->attempt.greeted = host->now;

    /* The first answer of a server that sends nothing unasked is no greeting. */
    if (self->phase == PHASE_SETTING_UP) {
        histogram_record(&host->report->first_packet, host->now - self->attempt.started);
        host->greetings++;
        host->last_greeting = host->now;
        host->greeting_delay = host->now - self->attempt.established;
    }
}

void transfer_packet_received(void *user, const sw_packet *packet)
{
    member *self = user;
    worker *host = self->worker;
    host->traffic.packets_received++;

    /* Neither a packet that ends the connection nor noise, which often frames as a packet of an
     * unknown kind, may pass for an answer. */
    if (!host->is_command[packet->cmd] || sw_client_state(self->client) != SW_CLIENT_CONNECTED) {
        return;
    }
    if (self->attempt.greeted == 0) {
        note_first_packet(self);
    }
    host->last_heard = host->now;
    if (self->phase == PHASE_SETTING_UP) {
        readiness_observe(self, packet);
    } else {
        host->driver->heard(self, packet);
    }
}

void transfer_packet_sending(void *user, const sw_packet *packet)
{
    (void)packet;
    const member *self = user;
    self->worker->traffic.packets_sent++;
}
