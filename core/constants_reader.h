/* A port's constants, from its own source. docs/constants.md lists what is understood. */
#ifndef SW_CONSTANTS_READER_H
#define SW_CONSTANTS_READER_H

#include "core/constants.h"

enum { SW_MAX_CONSTANTS_SIZE = 4 << 20 };

/* Fills in a valid table, with our defaults for names that the file leaves out. `text` is as
 * sw_text_decode gives it. `file` is for messages, and its extension hints at the language. An
 * error reads "file:line:column: cause". Warnings are appended as lines, whether or not this fails.
 */
bool sw_constants_read(const char *text, const char *file, sw_constants *constants,
                       sw_buffer *warnings, sw_error *error);

#endif
