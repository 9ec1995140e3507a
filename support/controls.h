/* Keys, gamepad buttons and features as users name them. Case does not matter in a name, and an
 * error gives the nearest valid spelling. */
#ifndef SUPPORT_CONTROLS_H
#define SUPPORT_CONTROLS_H

#include "core/constants.h"

/* An expression without names, such as 20, -1 or 0x01000004, that fits 32 bits. */
bool word_parse(const char *text, uint32_t *word, sw_error *error);

/* One UTF-8 character, "space", a KEY_ name with or without its prefix, or a code such as 0x41. */
bool key_parse(const char *text, const sw_constants *constants, uint32_t *key, sw_error *error);

/* A GPAD_ name, with or without its prefix, as its bit. */
bool button_parse(const char *text, const sw_constants *constants, uint32_t *bit, sw_error *error);

/* A name of the group, which may leave out its first words: "FV_HAS_EU", "has_eu" or "eu". `what`
 * is the noun for the error. */
bool short_name_parse(const char *text, sw_group group, const char *what, sw_name *name,
                      sw_error *error);

#endif
