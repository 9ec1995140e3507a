#include "core/names.h"

#include <string.h>

#define NAME_ROW(name, group, ...) {#name, SW_GROUP_##group},
static const struct {
    const char *text;
    sw_group group;
} names[SW_NAME_COUNT] = {SW_NAMES(NAME_ROW)};

const char *sw_name_text(sw_name name)
{
    return name < SW_NAME_COUNT ? names[name].text : "?";
}

sw_group sw_name_group(sw_name name)
{
    return name < SW_NAME_COUNT ? names[name].group : SW_GROUP_COUNT;
}

sw_name sw_name_parse(const char *text)
{
    for (sw_name name = 0; name < SW_NAME_COUNT; name++) {
        if (names[name].text[0] == text[0] && strcmp(names[name].text, text) == 0) {
            return name;
        }
    }
    return SW_NO_NAME;
}
