#include "device/input.h"

#include "core/text.h"
#include "support/clock.h"
#include "support/file.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MAX_LINE_SIZE = 65536, MAX_FILE_SIZE = 16 << 20, READ_SIZE = 4096 };

bool input_open(input *self, const sw_constants *constants, sw_error *error)
{
    *self = (input){.constants = constants, .interactive = isatty(STDIN_FILENO)};
    struct stat about;
    if (fstat(STDIN_FILENO, &about) < 0) {
        return sw_fail(error, "standard input: %s", strerror(errno));
    }
    self->ended = S_ISREG(about.st_mode);
    return !self->ended || file_read_text("-", MAX_FILE_SIZE, &self->unread, error);
}

void input_free(input *self)
{
    sw_buffer_free(&self->unread);
    sw_buffer_free(&self->line);
}

int input_descriptor(const input *self)
{
    return self->ended || self->current.kind != ACTION_NONE ? -1 : STDIN_FILENO;
}

void input_read(input *self)
{
    sw_buffer_consume(&self->unread, self->position);
    self->position = 0;
    uint8_t bytes[READ_SIZE];
    ssize_t size = read(STDIN_FILENO, bytes, sizeof bytes);
    if (size > 0) {
        sw_buffer_append(&self->unread, bytes, (size_t)size);
    } else {
        self->ended = size == 0 || (errno != EINTR && errno != EAGAIN);
    }
}

uint64_t input_deadline(const input *self)
{
    return self->current.kind == ACTION_WAIT ? self->resume_at : SW_NEVER;
}

/* The size of the next line with its end, or 0 if more of it is to come. */
static size_t next_line_size(const input *self)
{
    const char *start = sw_buffer_text(&self->unread) + self->position;
    size_t left = self->unread.size - self->position;
    const char *end = memchr(start, '\n', left);
    if (end != NULL) {
        return (size_t)(end - start) + 1;
    }
    return self->ended || left > MAX_LINE_SIZE ? left : 0;
}

static bool take_line(input *self, size_t size, sw_error *error)
{
    const uint8_t *bytes = self->unread.data + self->position;
    self->position += size;
    self->line_number++;
    if (size > MAX_LINE_SIZE) {
        return sw_fail(error, "the line is longer than %d bytes", MAX_LINE_SIZE);
    }
    sw_buffer_truncate(&self->line, 0);
    if (!sw_text_decode(bytes, size, &self->line, error)) {
        return sw_fail(error, "the line is not text");
    }
    sw_buffer_truncate(&self->line, strcspn(sw_buffer_text(&self->line), "\n"));
    if (self->line.size == 0) {
        return true;
    }
    if (!action_parse((char *)self->line.data, self->constants, &self->current, error)) {
        return false;
    }
    self->resume_at = clock_now() + self->current.duration;
    return true;
}

/* False if the action has to wait. */
static bool perform(const input *self, sw_client *client, uint64_t now)
{
    const action *todo = &self->current;
    uint32_t seen = 0;
    switch (todo->kind) {
    case ACTION_KEY:
        sw_client_key(client, todo->values[0], true, now);
        sw_client_key(client, todo->values[0], false, now);
        return true;
    case ACTION_PRESS:
    case ACTION_RELEASE:
        sw_client_key(client, todo->values[0], todo->kind == ACTION_PRESS, now);
        return true;
    case ACTION_CLICK:
        sw_client_click(client, todo->values[0], todo->values[1], true, now);
        sw_client_click(client, todo->values[0], todo->values[1], false, now);
        return true;
    case ACTION_GAMEPAD:
        sw_client_gamepad(client, todo->values[0], now);
        return true;
    case ACTION_TEXT:
        return sw_client_text(client, todo->text, now);
    case ACTION_EXTERNAL:
        sw_client_external(client, todo->values, now);
        return true;
    case ACTION_WAIT:
        return now >= self->resume_at;
    case ACTION_UNTIL:
        return sw_client_peek(client, SW_DATA_MEM, todo->values[0], &seen) &&
               seen == todo->values[1];
    default:
        return true;
    }
}

static input_outcome reject(input *self, sw_error *error)
{
    self->current.kind = ACTION_NONE;
    sw_error_set(error, "standard input:%zu: %s", self->line_number, error->message);
    return INPUT_BAD;
}

input_outcome input_step(input *self, sw_client *client, sw_error *error)
{
    if (self->current.kind == ACTION_NONE) {
        size_t size = next_line_size(self);
        if (size == 0) {
            return INPUT_WAITING;
        }
        if (!take_line(self, size, error)) {
            return reject(self, error);
        }
    }
    if (self->current.kind == ACTION_QUIT) {
        return INPUT_QUIT;
    }
    if (perform(self, client, clock_now())) {
        self->current.kind = ACTION_NONE;
        return INPUT_ACTED;
    }
    if (self->current.kind == ACTION_TEXT && self->interactive) {
        sw_error_set(error, "the server has not asked for text");
        return reject(self, error);
    }
    return INPUT_WAITING;
}
