/* Scenarios for tests, written in JSON with ` in place of each double quote. */
#ifndef TESTS_KIT_SCRIPT_H
#define TESTS_KIT_SCRIPT_H

#include "loadgen/walker.h"

/* It must not move once opened. */
typedef struct {
    scenario scenario;
    load_plan plan;
    walk walk;
} script;

/* The file is named s.json, and the constants are shuffled. */
bool script_parse(scenario *result, const char *text, sw_error *error);

/* The scenario and its plan must be sound. */
void script_open(script *self, const char *text);
void script_close(script *self);

#endif
