/* The state of one drawing, and the choices that all its parts make. */
#ifndef CONFORMANCE_FUZZ_DRAW_AUTHOR_H
#define CONFORMANCE_FUZZ_DRAW_AUTHOR_H

#include "conformance/fuzz/allowance.h"
#include "conformance/fuzz/sample.h"

enum { MOST_REGIONS = 8, RECENT_REGISTERS = 6 };

/* Elements whose content the case knows. */
typedef struct {
    uint32_t first;
    uint32_t size;
    uint32_t bits;
} region;

typedef struct {
    const allowance *allowed;
    uint64_t random;
    sample out;
    bool own_setup;               /* it may map banks and use multicalls */
    region regions[MOST_REGIONS]; /* the first lies in the zero page */
    uint32_t region_count;

    /* Of the code being drawn. */
    bool uses_scratch;
    uint32_t recent[RECENT_REGISTERS];
    uint32_t labels;
    uint32_t subroutines;
    uint32_t fuel; /* constructs yet to draw */
    uint32_t gap_room;
    uint32_t stack_room;
} author;

/* From `least` to `most`, both included. */
uint32_t draw_between(author *self, uint32_t least, uint32_t most);
bool draw_one_in(author *self, uint32_t odds);

/* Any word, most often one at or beside a boundary. */
uint32_t draw_value(author *self);

/* Often equal or close to `other`, or different from it in one bit. */
uint32_t draw_value_near(author *self, uint32_t other);

/* The first of `count` registers. */
uint32_t draw_range(author *self, uint32_t count);

/* A source was written lately. A destination is as often a new one, so that results last. */
uint32_t draw_source(author *self);
uint32_t draw_destination(author *self);

/* One of at least `size` elements and, unless `bits` is 0, of that width; else the zero page. */
region draw_region(author *self, uint32_t size, uint32_t bits);

/* The address of `count` elements in a region, often at one of its ends. */
uint32_t draw_span(author *self, region within, uint32_t count);

/* The same in any region, or seldom an address that is not mapped. */
term draw_address(author *self, uint32_t count);

void author_add(author *self, sample_line added);

/* Draws a `move` of one value. */
void author_move(author *self, uint32_t destination, term value);

/* The parts of a case. With `from_code` a call is made by instructions, and else by a packet. */
void draw_call(author *self, bool from_code);
void draw_multicall(author *self, bool from_code);
void draw_plain_instruction(author *self, sw_name opcode);
void draw_code(author *self);

/* A call of a function that a multicall can repeat. Its addresses have `margin` elements to spare
 * on each side. It may add lines that write the call's input. */
sample_line draw_arguments(author *self, uint32_t margin);
void author_call(author *self, sample_line call, bool from_code);

#endif
