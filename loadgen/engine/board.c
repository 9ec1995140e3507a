#include "loadgen/engine/board.h"

#include <stddef.h>
#include <sys/mman.h>

board *board_new(void)
{
    void *memory =
        mmap(NULL, sizeof(board), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    return memory != MAP_FAILED ? memory : NULL;
}

void board_free(board *self)
{
    munmap(self, sizeof *self);
}

void board_enter(board *self)
{
    uint64_t present = ++self->present;
    uint64_t peak = self->peak;
    while (peak < present && !atomic_compare_exchange_weak(&self->peak, &peak, present)) {
        /* `peak` now holds what another worker stored. */
    }
}

void board_leave(board *self)
{
    self->present--;
}

void board_propose_release(board *self, uint64_t time)
{
    uint64_t unset = 0;
    atomic_compare_exchange_strong(&self->release, &unset, time);
}
