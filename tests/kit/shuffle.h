/* Other numbers for every name, as a port that chose its own might have. */
#ifndef TESTS_KIT_SHUFFLE_H
#define TESTS_KIT_SHUFFLE_H

#include "core/constants.h"

/* Fills in a valid table. One seed always gives the same one. */
void shuffle_constants(sw_constants *constants, uint64_t seed);

#endif
