#include "support/json_scan.h"

#include <string.h>

static const char *skip_string(const char *at)
{
    for (at++; *at != '\0' && *at != '"'; at++) {
        at += at[0] == '\\' && at[1] != '\0';
    }
    return at + (*at == '"');
}

bool json_scan_next(json_scan *scan)
{
    const char *key = NULL;
    for (;;) {
        const char *start = scan->rest + strspn(scan->rest, " \t\n,:");
        if (*start == '\0') {
            return false;
        }
        scan->rest = start + 1;
        if (*start == ']' || *start == '}') {
            scan->depth -= scan->depth > 0;
            continue;
        }
        if (*start == '[' || *start == '{') {
            scan->depth++;
        } else if (*start == '"') {
            scan->rest = skip_string(start);
            if (scan->rest[strspn(scan->rest, " \t\n")] == ':') {
                key = start;
                continue;
            }
        } else {
            scan->rest += strcspn(scan->rest, " \t\n,:[]{}\"");
        }
        scan->value = start;
        scan->key = key != NULL ? key : start;
        return true;
    }
}
