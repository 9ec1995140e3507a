/* What the device's user does. */
#include "core/client/connection.h"
#include "core/client/event.h"
#include "core/client/span.h"
#include "core/client/turn.h"

#include <string.h>

enum { KEYBOARD = 0, FIRST_GAMEPAD = 1, INPUT_ARGUMENTS = 3 };

static void press(sw_client *client, uint32_t key, bool down, uint32_t device)
{
    const uint32_t arguments[INPUT_ARGUMENTS] = {key, down, device};
    sw_event(client, SW_VEC_KEYPRESS, arguments, INPUT_ARGUMENTS);
    sw_exception_handle(client);
}

void sw_client_key(sw_client *client, uint32_t key, bool down, uint64_t now)
{
    if (sw_turn_begin(client, now)) {
        press(client, key, down, KEYBOARD);
        sw_turn_finish(client);
    }
}

void sw_client_click(sw_client *client, uint32_t x, uint32_t y, bool down, uint64_t now)
{
    if (!sw_turn_begin(client, now)) {
        return;
    }
    sw_io_set(client, SW_IO_POINTERX, x);
    sw_io_set(client, SW_IO_POINTERY, y);
    sw_io_set(client, SW_IO_POINTERBTN, down);
    const uint32_t arguments[INPUT_ARGUMENTS] = {x, y, down};
    sw_event(client, SW_VEC_SCREENCLICK, arguments, INPUT_ARGUMENTS);
    sw_turn_finish(client);
}

void sw_client_gamepad(sw_client *client, uint32_t buttons, uint64_t now)
{
    static const struct {
        sw_name button;
        sw_name key;
    } keys[] = {
        {SW_GPAD_RIGHT, SW_KEY_RIGHT}, {SW_GPAD_LEFT, SW_KEY_LEFT},     {SW_GPAD_UP, SW_KEY_UP},
        {SW_GPAD_DOWN, SW_KEY_DOWN},   {SW_GPAD_ACTION, SW_KEY_ACTION},
    };
    if (!sw_turn_begin(client, now)) {
        return;
    }
    /* A simple joystick is only polled; a real gamepad has events as well. */
    bool has_events = sw_feature(client, SW_FV_HAS_GAMEPAD) != 0;
    uint32_t changed = has_events ? buttons ^ sw_io_get(client, SW_IO_GAMEPAD) : 0;
    sw_io_set(client, SW_IO_GAMEPAD, buttons);
    for (size_t i = 0; i < sizeof keys / sizeof *keys; i++) {
        uint32_t bit = sw_constant(client, keys[i].button);
        if ((changed & bit) != 0) {
            press(client, sw_constant(client, keys[i].key), (buttons & bit) != 0, FIRST_GAMEPAD);
        }
    }
    sw_turn_finish(client);
}

void sw_client_external(sw_client *client, const uint32_t arguments[3], uint64_t now)
{
    if (sw_turn_begin(client, now)) {
        sw_event(client, SW_VEC_EXTERNAL, arguments, INPUT_ARGUMENTS);
        sw_turn_finish(client);
    }
}

bool sw_client_wants_text(const sw_client *client)
{
    return client->line_mode.open && !sw_client_ended(client);
}

/* The most bytes of UTF-8 text, up to `limit`, that end between two characters. */
static size_t whole_characters(const char *text, size_t limit)
{
    size_t length = strnlen(text, limit);
    while (length > 0 && ((uint8_t)text[length] & 0xC0) == 0x80) {
        length--;
    }
    return length;
}

static bool store_line(sw_client *client, const sw_line_mode *line, const char *text)
{
    if (line->capacity == 0) {
        return true;
    }
    size_t length = whole_characters(text, line->capacity - 1);
    sw_span span = sw_span_at(client, line->address);
    if (!sw_span_check(client, &span, (uint64_t)length + 1, SW_WRITE)) {
        return false;
    }
    for (size_t i = 0; i <= length; i++) {
        const uint32_t element = i < length ? (uint8_t)text[i] : 0;
        sw_span_store(client, &span, i, &element, 1);
    }
    return true;
}

bool sw_client_text(sw_client *client, const char *text, uint64_t now)
{
    if (!sw_client_wants_text(client) || !sw_turn_begin(client, now)) {
        return false;
    }
    const sw_line_mode line = client->line_mode;
    client->line_mode.open = false;
    client->activity.origin.native = SW_CALL_ENTER_LINEMODE;
    bool stored = store_line(client, &line, text);
    client->activity.origin.native = SW_NO_NAME;
    if (stored) {
        sw_connection_settle(client);
        sw_event(client, SW_VEC_TEXTLINE, &line.address, 1);
    }
    sw_turn_finish(client);
    return true;
}
