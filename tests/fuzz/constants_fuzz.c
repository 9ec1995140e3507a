/* A port's constants, in any syntax and encoding. */
#include "core/client.h"
#include "core/constants_reader.h"
#include "core/text.h"
#include "tests/fuzz/fuzz.h"

#include <string.h>

static void check_round_trip(const sw_constants *constants)
{
    sw_buffer text = {0};
    sw_buffer warnings = {0};
    sw_constants again;
    sw_error error;
    sw_constants_write(constants, &text);
    fuzz_require(
        sw_constants_read(sw_buffer_text(&text), "again.const", &again, &warnings, &error) &&
            memcmp(&again, constants, sizeof again) == 0,
        "a table survives a round trip");
    sw_buffer_free(&text);
    sw_buffer_free(&warnings);
}

static void check_client_starts(const sw_constants *constants)
{
    sw_world *world = sw_world_new(constants);
    sw_profile profile;
    sw_profile_init(&profile, constants);
    sw_client *client = sw_client_new(world, &profile, NULL, NULL, 0);
    sw_client_connected(client, 0, 0);
    sw_client_key(client, 'a', true, 0);
    sw_client_frame(client, 0);
    fuzz_require(sw_client_state(client) == SW_CLIENT_CONNECTED, "a client runs on a valid table");
    sw_client_free(client);
    sw_world_free(world);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const char *file = size % 4 ? "fuzz.h" : "fuzz.py";
    sw_buffer text = {0};
    sw_buffer warnings = {0};
    sw_constants constants;
    sw_error error = {0};
    if (fuzz_accepted(
            sw_text_decode(data, size, &text, &error) &&
                sw_constants_read(sw_buffer_text(&text), file, &constants, &warnings, &error),
            &error) &&
        memcmp(&constants, fuzz_constants(), sizeof constants) != 0) {
        check_round_trip(&constants);
        check_client_starts(&constants);
    }
    sw_buffer_free(&text);
    sw_buffer_free(&warnings);
    return 0;
}
