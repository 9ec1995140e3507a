#include "support/string_list.h"

#include "support/alloc.h"

#include <stdlib.h>
#include <string.h>

void string_list_free(string_list *list)
{
    for (size_t i = 0; i < list->count; i++) {
        free(list->items[i]);
    }
    free(list->items);
    *list = (string_list){0};
}

void string_list_take(string_list *list, char *text)
{
    list->items = alloc_grow(list->items, list->count, sizeof *list->items);
    list->items[list->count++] = text;
}

void string_list_add(string_list *list, const char *text)
{
    string_list_take(list, alloc_text(text));
}

void string_list_add_once(string_list *list, const char *text)
{
    if (!string_list_has(list, text)) {
        string_list_add(list, text);
    }
}

bool string_list_has(const string_list *list, const char *text)
{
    for (size_t i = 0; i < list->count; i++) {
        if (strcmp(list->items[i], text) == 0) {
            return true;
        }
    }
    return false;
}
