/* One step as segments: its action, then the reading of what it left. */
#ifndef CONFORMANCE_SCRIPT_STEP_H
#define CONFORMANCE_SCRIPT_STEP_H

#include "conformance/script/action.h"

/* False if the connection does not outlast it, so that nothing can follow. */
bool step_compile(builder *self, step *source);

#endif
