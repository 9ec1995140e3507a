#include "core/constants.h"

#include "core/wire.h"

#include <inttypes.h>

void sw_constants_init(sw_constants *constants)
{
    /* The build makes this list from swimmer.const. */
    *constants = (sw_constants){{
#include "default_constants.inc"
    }};
}

sw_name sw_constants_find(const sw_constants *constants, sw_group group, uint32_t value)
{
    for (sw_name name = 0; name < SW_NAME_COUNT; name++) {
        if (constants->value[name] == value && sw_name_group(name) == group) {
            return name;
        }
    }
    return SW_NO_NAME;
}

sw_name sw_constants_find_vector(const sw_constants *constants, uint32_t index)
{
    sw_name native = sw_constants_find(constants, SW_GROUP_NATIVE, index);
    return native != SW_NO_NAME ? native : sw_constants_find(constants, SW_GROUP_EVENT, index);
}

uint32_t sw_io_words(sw_name name)
{
    return name == SW_IO_APPID ? SW_APPID_WORDS : name == SW_IO_SRAM ? SW_SRAM_WORDS : 1;
}

void sw_constants_write(const sw_constants *constants, sw_buffer *out)
{
    for (sw_name name = 0; name < SW_NAME_COUNT; name++) {
        sw_buffer_printf(out, "%s = 0x%02" PRIX32 "\n", sw_name_text(name), constants->value[name]);
    }
}
