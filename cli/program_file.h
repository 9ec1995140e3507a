/* Program words in a file: what asm writes and disasm reads. */
#ifndef CLI_PROGRAM_FILE_H
#define CLI_PROGRAM_FILE_H

#include "core/constants.h"

typedef enum {
    PROGRAM_ANY, /* for reading: the content decides */
    PROGRAM_HEX,
    PROGRAM_LITTLE_ENDIAN,
    PROGRAM_BIG_ENDIAN
} program_form;

/* Reads the value of --endian. NULL leaves `*form` as it is. */
bool program_form_parse(const char *endian, program_form *form, sw_error *error);

bool program_file_write(const char *path, program_form form, const uint32_t *words, size_t count,
                        sw_error *error);

/* Fills the empty `words` with a uint32_t for each word. */
bool program_file_read(const char *path, program_form form, const sw_constants *constants,
                       sw_buffer *words, sw_error *error);

#endif
