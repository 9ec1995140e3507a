/* One line of `swimtest client --input`: something that a person does at the device. */
#ifndef DEVICE_ACTION_H
#define DEVICE_ACTION_H

#include "core/constants.h"

typedef enum {
    ACTION_NONE, /* an empty line or a comment */
    ACTION_KEY,
    ACTION_PRESS,
    ACTION_RELEASE,
    ACTION_CLICK,
    ACTION_GAMEPAD,
    ACTION_TEXT,
    ACTION_EXTERNAL,
    ACTION_WAIT,
    ACTION_UNTIL,
    ACTION_QUIT
} action_kind;

enum { ACTION_MAX_VALUES = 3 };

typedef struct {
    action_kind kind;
    uint32_t values[ACTION_MAX_VALUES]; /* a key, the buttons, or the numbers as written */
    uint64_t duration;
    const char *text; /* points into the line */
} action;

/* Splits `line` in place. */
bool action_parse(char *line, const sw_constants *constants, action *parsed, sw_error *error);

#endif
