/* The order of a run: the basics, then the selected vectors, each after those that it needs. */
#ifndef CONFORMANCE_SUITE_ORDER_H
#define CONFORMANCE_SUITE_ORDER_H

#include "conformance/suite/suite.h"

/* One need of a vector, and the earlier places in the order that decide it. */
typedef struct {
    const char *label;
    size_t *deciders;
    size_t count;
} need;

typedef struct {
    const vector *vector;
    bool reported; /* else it runs only because others need it */
    need *needs;
    size_t need_count;
} task;

typedef struct {
    task *tasks;
    size_t count;
    size_t basic_count;
} run_order;

/* Fails on a need that no vector tests or provides. Free it even then. */
bool run_order_make(run_order *order, const suite *set, sw_error *error);
void run_order_free(run_order *order);

#endif
