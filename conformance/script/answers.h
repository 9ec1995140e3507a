/* The checking half of a step that concerns packets: what must come in answer to its action. */
#ifndef CONFORMANCE_SCRIPT_ANSWERS_H
#define CONFORMANCE_SCRIPT_ANSWERS_H

#include "conformance/script/builder.h"

/* Fills in the segment's `wanted`, and its checks of reported data. */
void answers_read(builder *self, const json_t *keys);

#endif
