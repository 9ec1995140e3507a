/* A vector's assembly text. */
#ifndef CONFORMANCE_SCRIPT_CODE_H
#define CONFORMANCE_SCRIPT_CODE_H

#include "conformance/script/scope.h"

/* `lines` is a text or a list, in which lists may nest. `close` adds a return at the end. There is
 * a program to free only on success. */
bool code_assemble(scope *names, const json_t *lines, uint32_t origin, bool close,
                   sw_program *program);

/* Appends a line for each instruction or run of data, with its address and source. */
void code_list(const json_t *lines, const sw_program *program, uint32_t origin, string_list *out);

#endif
