#include "loadgen/engine/round.h"

#include "loadgen/engine/driver.h"
#include "loadgen/engine/link.h"
#include "loadgen/engine/member.h"
#include "loadgen/engine/transfer.h"
#include "support/alloc.h"

#include <stdlib.h>

/* The stagger keeps the starts of the inputs from all competing for one set of a cache. */
enum { BATCH = SOCKET_CALLS_AT_ONCE, STAGGER = 64 };

struct socket_round {
    uint32_t *slots; /* of the members whose sockets are ready */
    uint32_t size;
    uint32_t read;   /* the first this many have been read ahead */
    uint32_t served; /* and this many served */
    socket_ring *ring;
    socket_call reads[BATCH];
    uint8_t inputs[BATCH][READ_SIZE + STAGGER];
};

void round_init(worker *self)
{
    self->round = alloc_array(1, sizeof *self->round);
    self->round->slots = alloc_array(self->room, sizeof *self->round->slots);
    self->round->ring = socket_ring_new();
}

void round_free(worker *self)
{
    socket_ring_free(self->round->ring);
    free(self->round->slots);
    free(self->round);
}

void round_note_socket(evutil_socket_t socket, short events, void *user)
{
    (void)socket;
    member *noted = user;
    socket_round *own = noted->worker->round;
    if (noted->connection.events == 0) {
        own->slots[own->size++] = noted->slot;
    }
    noted->connection.events = (short)(noted->connection.events | events);
}

bool round_is_empty(const worker *self)
{
    return self->round->size == 0;
}

static member *member_at(const worker *self, uint32_t index)
{
    return &self->members[self->round->slots[index]];
}

static void prefetch_clients(const worker *self, uint32_t first, uint32_t end, sw_prefetch part)
{
    for (uint32_t i = first; i < end; i++) {
        const member *coming = member_at(self, i);
        if (coming->client != NULL) {
            sw_client_prefetch(coming->client, part);
            __builtin_prefetch(coming->course);
        }
    }
}

static void read_batch(worker *self)
{
    socket_round *own = self->round;
    uint32_t count = (uint32_t)earlier(BATCH, own->size - own->read);
    for (uint32_t i = 0; i < count; i++) {
        member *next = member_at(self, own->read + i);
        own->reads[i].size = 0;
        if ((next->connection.events & EV_READ) != 0) {
            own->reads[i] = transfer_plan_read(next, own->inputs[i]);
            next->connection.ahead = &own->reads[i];
        }
    }
    socket_calls_make(own->ring, own->reads, count, SOCKET_READ);
    own->read += count;
    prefetch_clients(self, own->served, own->read, SW_PREFETCH_STATE);
    prefetch_clients(self, own->served, own->read, SW_PREFETCH_BANKS);
}

/* Gives the write that the member's turn calls for. */
static socket_call take_turn(member *self)
{
    /* A timer may have closed the connection since, which clears its events. */
    short events = self->connection.events;
    self->connection.events = 0;
    if (events != 0) {
        link_serve(self, events);
    }
    self->worker->now = clock_now();
    if (self->phase == PHASE_READY) {
        self->worker->driver->turned(self);
    }
    return link_can_write(self) ? transfer_plan_write(self) : (socket_call){0};
}

void round_serve(worker *self, uint64_t limit)
{
    socket_round *own = self->round;
    uint32_t first = own->served;
    if (own->read == first) {
        read_batch(self);
    }
    socket_call writes[BATCH];
    uint32_t count = 0;
    self->now = clock_now();
    do {
        writes[count++] = take_turn(member_at(self, own->served++));
    } while (own->served < own->read && self->now < limit);

    socket_calls_make(own->ring, writes, count, SOCKET_WRITE);
    self->now = clock_now();
    for (uint32_t i = 0; i < count; i++) {
        member *served = member_at(self, first + i);
        if (writes[i].size > 0) {
            transfer_wrote(served, &writes[i]);
        }
        member_end_turn(served);
    }
    if (own->served == own->size) {
        own->size = own->read = own->served = 0;
    }
}
