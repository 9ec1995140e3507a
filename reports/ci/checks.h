/* A run of either kind as a list of test cases, which is how CI systems want it. The list has a
 * failure or an error in it whenever the run does not exit with 0. */
#ifndef REPORTS_CI_CHECKS_H
#define REPORTS_CI_CHECKS_H

#include "reports/conformance_report.h"
#include "reports/load_report.h"

typedef enum {
    CHECK_PASSED,
    CHECK_FAILED,
    CHECK_ERROR,
    CHECK_SKIPPED,
    CHECK_EXCUSED /* it ran and did not pass, but that does not fail the run */
} check_status;

/* The strings are on the heap. */
typedef struct {
    check_status status;
    char *group;
    char *name;
    char *message; /* one line; NULL for a pass */
    char *detail;  /* any number of lines, or NULL */
    double seconds;
} check;

typedef struct {
    const char *name;
    uint64_t started; /* microseconds since 1970, or 0 */
    double seconds;
    check *items;
    size_t count;
} check_list;

check_list check_list_of_conformance(const conformance_report *report);
check_list check_list_of_load(const load_report *report);
void check_list_free(check_list *list);

size_t check_list_count(const check_list *list, check_status status);

void check_list_write_junit(const check_list *list, sw_buffer *out);

/* TAP version 13. */
void check_list_write_tap(const check_list *list, sw_buffer *out);

#endif
