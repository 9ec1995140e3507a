/* The parts of the conformance page that show vectors. */
#ifndef REPORTS_HTML_VECTORS_H
#define REPORTS_HTML_VECTORS_H

#include "core/buffer.h"
#include "reports/conformance_report.h"

/* The verdict and the id, which links to the fullest account of the vector on the page. */
void vector_write_link(sw_buffer *out, const conformance_report *report,
                       const vector_result *result);

/* For a vector that neither passed nor was skipped: a line that opens to all that is known. */
void vector_write_failure(sw_buffer *out, const conformance_report *report,
                          const vector_result *result, bool open);

/* Every vector, by area. */
void vectors_write_list(sw_buffer *out, const conformance_report *report);

/* A cell for each opcode, native function and so on, which opens a list of its vectors. */
void vectors_write_grid(sw_buffer *out, const conformance_report *report);

#endif
