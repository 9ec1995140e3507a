/* From paths and filters to a run's order, and what a certificate says about them. */
#ifndef CONFORMANCE_PREPARE_H
#define CONFORMANCE_PREPARE_H

#include "conformance/suite/select.h"
#include "core/constants.h"
#include "reports/conformance_report.h"

/* Loads the paths, or with none the standard set. A user's vectors are worked out once here, so
 * that a fault in any of them is found before a client is bothered. */
bool prepare_suite(suite *set, const char *const *paths, size_t count,
                   const sw_constants *constants, sw_error *error);

/* Fills in what was tested, and whether a run with these results certifies the client. */
void prepare_certificate(conformance_report *report, const suite *set, const char *const *paths,
                         size_t count, const sw_constants *constants);

#endif
