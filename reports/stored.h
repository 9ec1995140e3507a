/* A report of either kind, read back from its JSON file. */
#ifndef REPORTS_STORED_H
#define REPORTS_STORED_H

#include "reports/conformance_report.h"
#include "reports/load_report.h"

typedef enum { STORED_CONFORMANCE, STORED_LOAD } stored_kind;

/* The member of the other kind is empty. */
typedef struct {
    stored_kind kind;
    conformance_report conformance;
    load_report load;
} stored_report;

/* The file is untrusted. "-" is standard input. A failure leaves nothing to free. */
bool stored_report_load(stored_report *stored, const char *path, sw_error *error);
void stored_report_free(stored_report *stored);

/* "conformance" or "load". */
const char *stored_kind_text(stored_kind kind);

#endif
