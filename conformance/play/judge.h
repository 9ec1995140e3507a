/* Compares what came in answer to a segment with what it asks for. An inbox holds whole, plain
 * packets. */
#ifndef CONFORMANCE_PLAY_JUDGE_H
#define CONFORMANCE_PLAY_JUDGE_H

#include "conformance/script/script.h"
#include "reports/conformance_report.h"

typedef struct {
    difference *shown; /* the first few */
    size_t shown_count;
    size_t count;
    place *unlisted; /* places that changed though the vector does not list them */
    size_t unlisted_count;
} mismatches;

void mismatches_free(mismatches *self);
void mismatches_add(mismatches *self, const segment *part, const char *what, const char *expected,
                    const char *seen);

void judge_segment(const segment *part, const sw_buffer *inbox, mismatches *out);

/* How many of the things that it waits for have yet to come. */
size_t judge_missing(const segment *part, const sw_buffer *inbox);

/* Steps through packets: `for (size_t at = 0; packets_next(inbox, &at, &packet);)`. */
bool packets_next(const sw_buffer *packets, size_t *at, sw_packet *packet);

/* The two halves of judging. With a NULL `out` they only count what is missing. */
size_t judge_events(const segment *part, const sw_buffer *inbox, mismatches *out);
size_t judge_data(const segment *part, const sw_buffer *inbox, mismatches *out);

#endif
