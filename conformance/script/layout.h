/* A case's own blobs, code and banks, and where they lie in the client. */
#ifndef CONFORMANCE_SCRIPT_LAYOUT_H
#define CONFORMANCE_SCRIPT_LAYOUT_H

#include "conformance/script/builder.h"

/* Makes the blobs and the code, and defines their names. */
void layout_prepare(builder *self);

/* Writes the known state, after a reset if asked, and then the case's own. */
void layout_write(builder *self, bool reset);

#endif
