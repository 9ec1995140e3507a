/* The few facts that the workers of one run share, in memory that survives a fork. Nobody waits on
 * it, so a worker that dies or stalls holds up no other. */
#ifndef LOADGEN_ENGINE_BOARD_H
#define LOADGEN_ENGINE_BOARD_H

#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>

typedef struct {
    _Atomic uint64_t present;
    _Atomic uint64_t peak;    /* 0 as long as no server has been reached */
    _Atomic uint64_t arrived; /* workers whose clients are ready for the first action */
    _Atomic uint64_t release; /* when the plan goes on after the ramp, by the clock; or 0 */
    atomic_bool stop;
} board;

/* Zeroed; NULL when out of memory. */
board *board_new(void);
void board_free(board *self);

/* A client comes to count towards the peak, or ceases to. */
void board_enter(board *self);
void board_leave(board *self);

/* The first time that is proposed stands. */
void board_propose_release(board *self, uint64_t time);

#endif
