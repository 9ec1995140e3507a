/* Walks the values of a JSON text in order without building them. Jansson keeps no places and has
 * no limit on size, so this gives both. It stays within any text, valid or not. */
#ifndef SUPPORT_JSON_SCAN_H
#define SUPPORT_JSON_SCAN_H

#include <stdbool.h>
#include <stddef.h>

/* Set `rest` to the text and zero the others. */
typedef struct {
    const char *rest;
    const char *value; /* where the current value starts */
    const char *key;   /* where its key starts, or the value itself if it has none */
    size_t depth;      /* the arrays and objects that are open, the current value among them */
} json_scan;

/* Moves to the next value, containers before their content. False at the end of the text. */
bool json_scan_next(json_scan *scan);

#endif
