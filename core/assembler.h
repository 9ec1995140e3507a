/* Assembly text to program words. docs/assembly.md gives the syntax. */
#ifndef SW_ASSEMBLER_H
#define SW_ASSEMBLER_H

#include "core/constants.h"

enum { SW_MAX_STATEMENTS = 1 << 20, SW_MAX_PROGRAM_WORDS = 1 << 22 };

typedef struct {
    const char *name;
    int64_t value;
} sw_symbol;

typedef struct {
    const char *file; /* for messages */
    const sw_constants *constants;
    const sw_symbol *symbols; /* as -D gives them; the constants' names are known too */
    size_t symbol_count;
    uint32_t origin; /* the address of the first word */
} sw_assembly_options;

typedef struct {
    uint32_t *words;
    uint32_t *lines; /* each word's source line, from 1; 0 for what the assembler added */
    size_t count;
    sw_symbol *labels; /* with absolute addresses; a local one reads "outer.local" */
    size_t label_count;
} sw_program;

/* `text` is UTF-8. An error reads "file:line:column: cause", and leaves nothing to free. */
bool sw_assemble(const char *text, const sw_assembly_options *options, sw_program *program,
                 sw_error *error);
void sw_program_free(sw_program *program);
bool sw_program_label(const sw_program *program, const char *name, uint32_t *address);

#endif
