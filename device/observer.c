#include "device/observer.h"

#include "core/describe.h"
#include "core/text.h"
#include "support/clock.h"

#include <string.h>
#include <sys/random.h>

void observer_free(observer *self)
{
    sw_buffer_free(&self->screen);
}

void observer_note(const observer *self, const char *format, ...)
{
    if (self->trace == NULL) {
        return;
    }
    fprintf(self->trace, "%9.3f ", (double)(clock_now() - self->started_at) / (double)SECOND);
    va_list arguments;
    va_start(arguments, format);
    vfprintf(self->trace, format, arguments);
    va_end(arguments);
    fputc('\n', self->trace);
    fflush(self->trace);
}

static void trace_packet(const observer *self, const char *arrow, const sw_packet *packet)
{
    if (self->trace != NULL) {
        sw_buffer line = {0};
        sw_packet_describe(packet, self->constants, self->profile->features.order, &line);
        observer_note(self, "%s %s", arrow, sw_buffer_text(&line));
        sw_buffer_free(&line);
    }
}

static void on_receiving(void *user, const sw_packet *packet)
{
    observer *self = user;
    self->heard = true;
    trace_packet(self, "<-", packet);
}

static void on_sending(void *user, const sw_packet *packet)
{
    trace_packet(user, "->", packet);
}

void observer_describe_exception(const observer *self, sw_buffer *out)
{
    const sw_exception *last = &self->last;
    sw_buffer_printf(out, "%s at pc 0x%X", sw_name_text(last->kind), last->pc);
    if (last->native != SW_NO_NAME) {
        sw_buffer_printf(out, ", in %s", sw_name_text(last->native));
    }
    if (last->kind == SW_EXCP_MEM_READ || last->kind == SW_EXCP_MEM_WRITE) {
        sw_buffer_printf(out, ", address 0x%08X", last->address);
    }
}

static void on_exception(void *user, const sw_exception *exception)
{
    observer *self = user;
    self->last = *exception;
    if (self->trace != NULL) {
        sw_buffer line = {0};
        observer_describe_exception(self, &line);
        observer_note(self, "exception %s", sw_buffer_text(&line));
        sw_buffer_free(&line);
    }
}

void observer_print(const char *label, const char *text)
{
    sw_buffer line = {0};
    sw_text_escape(text, strlen(text), &line);
    fprintf(stderr, "%s: %s\n", label, sw_buffer_text(&line));
    sw_buffer_free(&line);
}

static void on_debug_print(void *user, const char *text)
{
    (void)user;
    observer_print("debug", text);
}

static bool on_random(void *user, uint8_t *bytes, size_t size)
{
    (void)user;
    while (size > 0) {
        ssize_t filled = getrandom(bytes, size, 0);
        if (filled <= 0) {
            return false;
        }
        bytes += filled;
        size -= (size_t)filled;
    }
    return true;
}

void observer_keep_screen(observer *self)
{
    if (self->profile->draws && self->heard && !self->reset_in_turn) {
        sw_buffer_truncate(&self->screen, 0);
        sw_client_screenshot(self->client, &self->screen, NULL);
    }
}

/* One picture a turn at most, however many resets the server asks for. */
static void on_resetting(void *user)
{
    observer *self = user;
    observer_keep_screen(self);
    self->reset_in_turn = true;
}

const sw_hooks observer_hooks = {
    .receiving = on_receiving,
    .sending = on_sending,
    .exception = on_exception,
    .resetting = on_resetting,
    .debug_print = on_debug_print,
    .random = on_random,
};
