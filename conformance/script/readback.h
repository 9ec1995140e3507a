/* Asks the client for its state, through CALL_SEND_DATA. */
#ifndef CONFORMANCE_SCRIPT_READBACK_H
#define CONFORMANCE_SCRIPT_READBACK_H

#include "conformance/script/builder.h"

/* Adds a check to the segment. `at` is where the value lies, and `shown` what to call it. */
void readback_check(builder *self, place shown, place at, element expected, bool listed);

/* Checks that the model's cells, all or those that the case touched, still hold their values. */
void readback_unchanged(builder *self, bool all);

/* Asks for the segment's checks from `first` on. A guarded read that might raise is followed by
 * clearing the exception, so that two of them are not fatal. */
void readback_request(builder *self, size_t first, bool guarded);

/* Notes in the segment how wide each bank is now. */
void readback_note_widths(builder *self);

#endif
