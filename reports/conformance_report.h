/* What a conformance run found. Every string is on the heap and owned by the report, may be NULL
 * where it does not apply, and may hold any bytes that a user or a client chose. */
#ifndef REPORTS_CONFORMANCE_REPORT_H
#define REPORTS_CONFORMANCE_REPORT_H

#include "support/string_list.h"

#include <stdint.h>

typedef enum {
    VERDICT_PASS,
    VERDICT_FAIL,
    VERDICT_DIFFERS,
    VERDICT_SKIP,
    VERDICT_ERROR,
    VERDICT_COUNT
} verdict;

typedef struct {
    char *what; /* such as "r16" */
    char *expected;
    char *seen;
} difference;

typedef struct {
    char *id;
    char *why;
    char *spec; /* the section or ruling that the vector rests on */
    verdict verdict;
    string_list covers;  /* names from the specification */
    string_list rulings; /* the open points that it tests */
    char *reason;        /* why it was skipped, or what the error was */
    bool known_failing;  /* listed by --known-failing */
    size_t cases;
    size_t cases_failed;
    double duration_ms;

    /* The rest describes the first case that went wrong. */
    char *failed_case; /* its id, which --only takes */
    char *inputs;      /* such as "r17 = -1, r18 = 1" */
    string_list code;  /* the listing */
    difference *differences;
    size_t difference_count;
    string_list trace;   /* decoded packets, each starting "> " (sent) or "< " (received) */
    char *client_output; /* the end of what a launched client printed */
    char *rerun;         /* a shell command */
    char *suspect;       /* the one of the report's suspects that explains it */
} vector_result;

typedef struct {
    char *name;
    char *value;
} named_text;

typedef struct {
    bool certified;
    bool passed;  /* the run exits with 0 */
    bool partial; /* interrupted */
    bool strict;
    char *problem;     /* what stopped the run, such as wrong constants or no client */
    string_list notes; /* such as why a passing run certifies nothing */
    string_list suspects;

    char *version;    /* of swimtest, which is that of the standard set */
    uint64_t started; /* microseconds since 1970 */
    double duration_s;
    char *client; /* the command, the device's address, or "built-in" */
    char *byte_order;
    named_text *features;
    size_t feature_count;
    char *constants; /* the file, or "default" */
    char *constants_digest;
    char *suite; /* "standard", or the paths given */
    char *suite_digest;
    size_t suite_size; /* vectors before any filter */

    vector_result *results;
    size_t result_count;
} conformance_report;

void vector_result_free(vector_result *result);
void conformance_report_free(conformance_report *report);

/* The first part of its id, such as "opcode", on the heap. */
char *vector_result_area(const vector_result *result);

size_t conformance_report_count(const conformance_report *report, verdict value);

/* Whether it stands in the way of a certificate. */
static inline bool verdict_is_failure(verdict value)
{
    return value == VERDICT_FAIL || value == VERDICT_ERROR;
}

/* "pass", "fail" and so on. */
const char *verdict_text(verdict value);

#endif
