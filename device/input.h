/* Lines from standard input, acted out on a client in order. */
#ifndef DEVICE_INPUT_H
#define DEVICE_INPUT_H

#include "core/client.h"
#include "device/action.h"

typedef struct {
    const sw_constants *constants;
    bool interactive; /* a person can try again, so a mistake is only a warning */
    bool ended;
    sw_buffer unread;
    size_t position; /* in `unread` */
    size_t line_number;
    sw_buffer line;
    action current; /* from `line`; ACTION_NONE once it has been done */
    uint64_t resume_at;
} input;

typedef enum { INPUT_WAITING, INPUT_ACTED, INPUT_QUIT, INPUT_BAD } input_outcome;

/* A regular file is read whole, in any encoding. A pipe or terminal is read as lines come. */
bool input_open(input *self, const sw_constants *constants, sw_error *error);
void input_free(input *self);

/* The descriptor to watch, or -1 while nothing more is wanted from it. */
int input_descriptor(const input *self);
void input_read(input *self);

/* When a `wait` ends, or SW_NEVER. */
uint64_t input_deadline(const input *self);

/* Does the next action, if it is due. */
input_outcome input_step(input *self, sw_client *client, sw_error *error);

#endif
