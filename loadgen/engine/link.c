#include "loadgen/engine/link.h"

#include "loadgen/engine/driver.h"
#include "loadgen/engine/member.h"
#include "loadgen/engine/readiness.h"
#include "loadgen/engine/round.h"
#include "loadgen/engine/timeline.h"
#include "loadgen/engine/transfer.h"
#include "support/random.h"

#define FIRST_BACK_OFF (100 * MILLISECOND)
#define LONGEST_BACK_OFF (5 * SECOND)

bool link_is_connected(const member *self)
{
    return self->phase == PHASE_SETTING_UP || self->phase == PHASE_READY;
}

static void note_connected(worker *host, uint64_t connected)
{
    host->connected = connected;
    if (!host->done) {
        load_report_set_clients(host->report, connected, timeline_series_moment(host));
    }
}

void link_close(member *self)
{
    if (link_is_connected(self)) {
        member_take_screenshot(self);
        note_connected(self->worker, self->worker->connected - 1);
    }
    connection_close(&self->connection);
    member_set_timer(self, TIMER_LINK, SW_NEVER);
    member_set_timer(self, TIMER_READ, SW_NEVER);
    self->phase = PHASE_OFFLINE;
}

void link_hang_up(member *self)
{
    link_close(self);
    if (sw_client_state(self->client) == SW_CLIENT_CONNECTED) {
        sw_client_disconnected(self->client, self->worker->now);
    }
}

void link_connect_soon(member *self)
{
    member_set_opening(self, true);
    self->phase = PHASE_BACKING_OFF;
    member_set_timer(self, TIMER_LINK, self->worker->now);
}

/* The wait doubles with each connection in a row that did not last. Half of it is left to chance,
 * so that clients which were dropped together do not come back together. */
static void back_off(member *self, bool first_is_prompt)
{
    uint64_t now = self->worker->now;
    if (self->attempt.established != 0 && now >= self->attempt.established + LONGEST_BACK_OFF) {
        self->streak = 0;
    }
    uint64_t wait = earlier(FIRST_BACK_OFF << self->streak, LONGEST_BACK_OFF);
    bool prompt = first_is_prompt && self->streak == 0;
    if (wait < LONGEST_BACK_OFF) {
        self->streak++;
    }
    wait -= random_below(&self->random, (uint32_t)wait / 2);
    self->phase = PHASE_BACKING_OFF;
    member_set_timer(self, TIMER_LINK, prompt ? now : now + wait);
}

void link_fail(member *self, load_error cause)
{
    member_count_error(self, cause);
    member_set_present(self, false);
    link_hang_up(self);
    self->worker->driver->cut_off(self, true);
    back_off(self, false);
}

static bool is_redirected(const member *self)
{
    uint32_t ip = 0;
    uint32_t port = 0;
    sw_client_server(self->client, &ip, &port);
    return ip != self->attempt.ip || port != self->attempt.port;
}

/* The connection ends because the server meant it to. */
static void part(member *self)
{
    member_set_present(self, false);
    member_set_opening(self, true);
    link_hang_up(self);
    self->worker->driver->cut_off(self, false);
    back_off(self, true);
}

static bool has_heard_only_noise(const member *self)
{
    return self->attempt.has_bytes && self->attempt.greeted == 0;
}

static void lose(member *self, load_error cause)
{
    /* Whether a close shows as a reset depends on whether our first bytes had been read. */
    bool closed = cause == LOAD_ERROR_CLOSED || cause == LOAD_ERROR_RESET;
    if (closed && is_redirected(self)) {
        part(self);
    } else if (has_heard_only_noise(self)) {
        link_fail(self, LOAD_ERROR_MALFORMED);
    } else if (closed && self->phase == PHASE_SETTING_UP && self->attempt.greeted == 0) {
        link_fail(self, LOAD_ERROR_CLOSED_AFTER_ACCEPT);
    } else {
        link_fail(self, cause);
    }
}

/* A name may have an address that the server does not listen on, as localhost often has. */
static void fail_to_connect(member *self, load_error cause)
{
    const route *target = self->worker->job->route;
    connection_close(&self->connection);
    self->address = (uint8_t)((self->address + 1U) % target->address_count);
    if (self->attempt.ip == 0 && ++self->addresses_tried < target->address_count) {
        link_connect(self);
    } else {
        self->addresses_tried = 0;
        link_fail(self, cause);
    }
}

static bool pick_server(member *self, address *server)
{
    worker *host = self->worker;
    bool redirected = is_redirected(self);
    self->attempt = (attempt){.started = host->now};
    sw_client_server(self->client, &self->attempt.ip, &self->attempt.port);
    sw_error error;
    if (!route_pick(host->job->route, self->attempt.ip, self->attempt.port, self->address, server,
                    &error)) {
        member_warn(self, LOAD_ERROR_REDIRECT_REFUSED, "A client was ended: %s.", error.message);
        return false;
    }
    host->report->clients.redirects += redirected;
    return true;
}

void link_connect(member *self)
{
    worker *host = self->worker;
    address server;
    if (!pick_server(self, &server)) {
        member_fail(self, LOAD_ERROR_REDIRECT_REFUSED);
        return;
    }
    connection_request request = {
        .base = host->loop,
        .server = &server,
        .source = source_set_pick(host->job->sources, self->slot + host->job->part, &server),
        .small_window = self->population->read_rate != 0,
        .callback = round_note_socket,
        .user = self,
    };
    self->phase = PHASE_CONNECTING;
    int fault = connection_open(&self->connection, &request);
    if (fault != 0) {
        fail_to_connect(self, connection_name_fault(fault));
    } else {
        member_set_timer(self, TIMER_LINK, host->now + timeline_patience(host->plan));
    }
}

static void establish(member *self)
{
    worker *host = self->worker;
    uint64_t took = host->now - self->attempt.started;
    self->attempt.established = host->now;
    self->addresses_tried = 0;
    host->address = self->attempt.ip == 0 ? self->address : host->address;
    host->report->clients.connections++;
    histogram_record(&host->report->connect, took);
    member_set_present(self, true);
    note_connected(host, host->connected + 1);
    connection_pause(&self->connection, false);
    sw_client_connected(self->client, took, host->now);
    readiness_begin(self);
}

static void finish_connecting(member *self)
{
    int fault = connection_outcome(&self->connection);
    if (fault == 0) {
        establish(self);
    } else if (connection_name_fault(fault) == LOAD_ERROR_RESET) {
        /* It was accepted, and dropped before we looked. */
        establish(self);
        lose(self, LOAD_ERROR_RESET);
    } else {
        fail_to_connect(self, connection_name_fault(fault));
    }
}

void link_serve(member *self, short events)
{
    load_error cause = LOAD_ERROR_OTHER;
    if (self->phase == PHASE_CONNECTING) {
        finish_connecting(self);
    } else if ((events & EV_READ) != 0 && !transfer_read(self, &cause)) {
        lose(self, cause);
    } else if ((events & EV_WRITE) != 0) {
        transfer_write(self);
    }
}

static void serve_now(member *self, short events)
{
    if (events != 0) {
        self->worker->now = clock_now();
        link_serve(self, events);
    }
}

void link_catch_up(member *self)
{
    serve_now(self, self->connection.ahead != NULL ? EV_READ : 0);
    serve_now(self, connection_poll(&self->connection));
}

void link_time_out(member *self)
{
    link_catch_up(self);
    if (member_timer(self, TIMER_LINK) != SW_NEVER) {
        return;
    }
    if (self->phase == PHASE_BACKING_OFF) {
        link_connect(self);
    } else if (self->phase == PHASE_CONNECTING) {
        fail_to_connect(self, LOAD_ERROR_TIMED_OUT);
    } else if (self->phase == PHASE_SETTING_UP && !readiness_check(self)) {
        lose(self, LOAD_ERROR_TIMED_OUT);
    }
}

void link_read_on(member *self)
{
    if (!self->attempt.choked) {
        connection_pause(&self->connection, false);
        return;
    }
    link_catch_up(self);
    if (self->attempt.choked && member_timer(self, TIMER_READ) == SW_NEVER) {
        member_warn(self, LOAD_ERROR_TIMED_OUT, "The server stopped reading from a client.");
        link_fail(self, LOAD_ERROR_TIMED_OUT);
    }
}

/* The server may have left the client offline for good, or may have its code come back later. */
static void go_offline(member *self)
{
    link_close(self);
    self->dismissed = true;
    member_set_present(self, false);
    member_set_opening(self, false);
    self->worker->driver->cut_off(self, false);
}

bool link_can_write(const member *self)
{
    return link_is_connected(self) && self->connection.writable == NULL;
}

void link_follow_client(member *self)
{
    bool connected = link_is_connected(self);
    if (link_can_write(self)) {
        transfer_write(self);
    }
    if (connected && self->connection.writable != NULL) {
        transfer_hold_back(self);
    }
    sw_client_status state = sw_client_state(self->client);
    if (state == SW_CLIENT_CONNECTING && connected) {
        if (sw_client_cause(self->client) == SW_CAUSE_MALFORMED) {
            link_fail(self, LOAD_ERROR_MALFORMED);
        } else {
            part(self);
        }
    } else if (state == SW_CLIENT_CONNECTING && self->dismissed) {
        self->dismissed = false;
        back_off(self, true);
    } else if (state == SW_CLIENT_OFFLINE && !self->dismissed) {
        go_offline(self);
    }
}
