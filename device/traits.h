/* Makes the built-in device into another one, from the words of a command line. */
#ifndef DEVICE_TRAITS_H
#define DEVICE_TRAITS_H

#include "core/features.h"

/* "little" or "big". */
bool traits_set_order(sw_features *features, const char *text, sw_error *error);

/* "NAME" for a flag, "NAME=NUMBER", or "NAME=FORMAT,FORMAT" for a list. */
bool traits_set(sw_features *features, const sw_constants *constants, const char *text,
                sw_error *error);
bool traits_remove(sw_features *features, const char *name, sw_error *error);

#endif
