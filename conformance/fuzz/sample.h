/* A random case in the form that is drawn and shrunk: a flat list of lines, any of which but a
 * label can be taken out. It has no expected values, and may yet touch an open point. */
#ifndef CONFORMANCE_FUZZ_SAMPLE_H
#define CONFORMANCE_FUZZ_SAMPLE_H

#include "core/names.h"
#include "core/wire.h"

typedef enum {
    TERM_VALUE,
    TERM_FIXED, /* a value that shrinking leaves alone */
    TERM_REGISTER,
    TERM_LABEL
} term_kind;

typedef struct {
    term_kind kind;
    uint32_t number;
    const char *name; /* a static expression of symbolic names to OR with it, or NULL */
} term;

typedef enum {
    LINE_BANK,        /* bank, size, width in bits */
    LINE_GIVEN,       /* place, value: for the next call or run; `name` is the memory */
    LINE_CALL,        /* the arguments of a CallPacket to the function `name` */
    LINE_RUN,         /* a label, then the arguments of a CallPacket to it */
    LINE_LABEL,       /* the label */
    LINE_INSTRUCTION, /* the operands of the opcode `name`, in the order of assembly text */
    LINE_GAP          /* a number of words, each a return */
} line_kind;

enum { MOST_TERMS = 1 + SW_MAX_CALL_ARGUMENTS, MOST_LABELS = 256 };

typedef struct {
    line_kind kind;
    sw_name name;
    size_t count;
    term terms[MOST_TERMS];
} sample_line;

/* A zeroed one is empty. */
typedef struct {
    sample_line *lines;
    size_t count;
} sample;

void sample_free(sample *self);
sample sample_copy(const sample *source);
void sample_insert(sample *self, size_t index, sample_line added);
void sample_remove(sample *self, size_t index);

/* How many instructions and calls by packet it has. */
size_t sample_size(const sample *self);

/* Whether a line runs the code from its first word, for which a vector needs no label. */
bool sample_runs_from_start(const sample *self, const sample_line *action);

/* Marks the labels that the sample's vector needs. */
void sample_find_labels(const sample *self, bool used[MOST_LABELS]);

/* The line that writes a register or a data address. */
sample_line line_given(sw_name memory, uint32_t offset, term value);

/* Whether it ends a step. */
static inline bool line_is_action(const sample_line *self)
{
    return self->kind == LINE_CALL || self->kind == LINE_RUN;
}

/* Whether an instruction's terms `index` - 1 and `index` are the ends of a range of registers. */
bool line_ends_range(const sample_line *self, size_t index);

/* The native function that it names, or SW_NO_NAME. */
sw_name term_native(term value);

static inline term term_value(uint32_t number)
{
    return (term){TERM_VALUE, number, NULL};
}

static inline term term_fixed(uint32_t number)
{
    return (term){TERM_FIXED, number, NULL};
}

static inline term term_named(const char *name, uint32_t number)
{
    return (term){TERM_VALUE, number, name};
}

static inline term term_register(uint32_t number)
{
    return (term){TERM_REGISTER, number, NULL};
}

#endif
