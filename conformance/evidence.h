/* What a person needs to understand a failure. */
#ifndef CONFORMANCE_EVIDENCE_H
#define CONFORMANCE_EVIDENCE_H

#include "conformance/play/play.h"

/* Fills in the result's account of the failed case, taking what it can from the outcome. */
void evidence_gather(vector_result *result, outcome *out, const char *rerun);

/* The command that runs one vector or case again. */
char *evidence_rerun(const char *rerun, const char *id);

/* Appends a word such that a shell reads it back unchanged. */
void shell_quote(const char *word, sw_buffer *out);

#endif
