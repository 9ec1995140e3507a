/* A list that owns its strings. A zeroed one is empty. */
#ifndef SUPPORT_STRING_LIST_H
#define SUPPORT_STRING_LIST_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    char **items;
    size_t count;
} string_list;

void string_list_free(string_list *list);

/* Adds a copy. */
void string_list_add(string_list *list, const char *text);
void string_list_add_once(string_list *list, const char *text);

/* Adds a string from the heap, and owns it from then on. */
void string_list_take(string_list *list, char *text);

bool string_list_has(const string_list *list, const char *text);

#endif
