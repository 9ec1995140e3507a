/* Program words to assembly text. */
#ifndef SW_DISASSEMBLER_H
#define SW_DISASSEMBLER_H

#include "core/constants.h"

/* Appends the instruction at words[index], with no line end. words[0] lies at `origin`. */
void sw_disassemble_one(const sw_constants *constants, const uint32_t *words, size_t count,
                        size_t index, uint32_t origin, sw_buffer *out);

/* Appends a listing that assembles back to the same words. */
void sw_disassemble(const sw_constants *constants, const uint32_t *words, size_t count,
                    uint32_t origin, sw_buffer *out);

/* How much the words look like code, for comparing two readings of the same bytes. */
size_t sw_code_score(const sw_constants *constants, const uint32_t *words, size_t count);

#endif
