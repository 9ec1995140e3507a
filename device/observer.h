/* The client's hooks: what the device notes, and shows, of what its client does. */
#ifndef DEVICE_OBSERVER_H
#define DEVICE_OBSERVER_H

#include "core/client.h"

#include <stdio.h>

typedef struct {
    const sw_constants *constants;
    const sw_profile *profile;
    const sw_client *client;
    FILE *trace; /* or NULL */
    uint64_t started_at;
    bool heard;         /* a packet has come on the present connection */
    sw_exception last;  /* the last that was raised */
    sw_buffer screen;   /* a PNG file, if the profile draws */
    bool reset_in_turn; /* so `screen` is from before it */
} observer;

/* For a client whose `user` is the observer. */
extern const sw_hooks observer_hooks;

void observer_free(observer *self);

/* Prints "label: text" to standard error, as plain text. */
void observer_print(const char *label, const char *text);

/* Adds a line to the trace, if there is one. */
void observer_note(const observer *self, const char *format, ...) SW_PRINTF(2, 3);

/* Keeps the screen of a connection that is ending, as it was before any reset that ended it. */
void observer_keep_screen(observer *self);

/* Appends the last exception, in words. */
void observer_describe_exception(const observer *self, sw_buffer *out);

#endif
