/* Any bytes as a JSON string, and back. A byte NN that is not part of valid UTF-8 is written as the
 * private-use character U+EFNN, and so is each byte of such a character, so nothing is lost. */
#ifndef REPORTS_JSON_BYTES_H
#define REPORTS_JSON_BYTES_H

#include <jansson.h>

/* JSON's null for NULL. */
json_t *json_bytes_encode(const char *bytes);

/* The bytes that a JSON string's value stands for, on the heap. NULL for NULL. */
char *json_bytes_decode(const char *text);

#endif
