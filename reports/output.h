/* Writes a run's reports, in every format that was asked for. */
#ifndef REPORTS_OUTPUT_H
#define REPORTS_OUTPUT_H

#include "reports/conformance_report.h"
#include "reports/load_report.h"

#include <stdio.h>

/* NULL for a format that is not wanted, and "-" for standard output. */
typedef struct {
    const char *json;
    const char *junit;
    const char *html;
    const char *tap;
} report_paths;

/* Whether writing to one of two paths would spoil the other. Either may be NULL. */
bool report_paths_clash(const char *left, const char *right);

/* Refuses two formats that would go to one place. Call it before the run. */
bool report_paths_check(const report_paths *paths, sw_error *error);

/* Where text for people goes: standard output, unless a report has taken that. */
FILE *report_paths_console(const report_paths *paths);

/* Each file is replaced atomically. One that fails does not stop the others, and `error` names
 * every one that did. */
bool report_write_conformance(const conformance_report *report, const report_paths *paths,
                              sw_error *error);
bool report_write_load(const load_report *report, const report_paths *paths, sw_error *error);

#endif
