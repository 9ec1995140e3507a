#include "conformance/script/answers.h"

#include "conformance/script/readback.h"
#include "support/alloc.h"

static expected_event *add_event(event_list *list, uint32_t number, bool has_arguments)
{
    list->items = alloc_grow(list->items, list->count, sizeof *list->items);
    list->items[list->count] = (expected_event){.number = number, .has_arguments = has_arguments};
    return &list->items[list->count++];
}

static void read_events(builder *self, const json_t *keys)
{
    static const char *const event_keys[] = {"event", "args", "count", NULL};
    scope *names = self->names;
    answers *wanted = &self->segment->wanted;
    const json_t *events = scope_get_list(names, keys, "events");
    for (size_t i = 0; i < json_array_size(events); i++) {
        const json_t *event = json_array_get(events, i);
        scope_check_keys(names, event, event_keys);
        const json_t *arguments = json_object_get(event, "args");
        uint32_t number = scope_need_number(names, event, "event");
        uint32_t count = scope_get_number(names, event, "count", 1);
        for (uint32_t k = 0; k < count && scope_spend(names, event, 4); k++) {
            expected_event *added = add_event(&wanted->events, number, arguments != NULL);
            sequence_read_check(names, arguments, &added->arguments);
        }
        if (count == 0) {
            sequence_add(&wanted->no_events, (element){number, NULL});
        }
    }
    wanted->more_events = scope_get_flag(names, keys, "more_events");
    sequence_read(names, json_object_get(keys, "no_events"), &wanted->no_events);
}

/* A result's words are the timer, the function, the code and the key. */
static void read_result(builder *self, const json_t *function, const json_t *words)
{
    enum { RESULT_WORDS = 4 };
    scope *names = self->names;
    scope_implied_constant(names, SW_CALL_SEND_EVENT);
    sequence *arguments =
        &add_event(&self->segment->wanted.results, scope_constant(names, SW_VEC_RESULT), true)
             ->arguments;
    sequence_add(arguments, (element){0, json_null()});
    sequence_read(names, function, arguments);
    sequence_read_check(names, words, arguments);
    if (arguments->count != RESULT_WORDS || arguments->items[1].rule != NULL) {
        scope_fail(names, words,
                   "\"result\" is the [code, key] of the step's \"call\", and each of \"results\" "
                   "is [function, code, key]");
    }
}

static void read_results(builder *self, const json_t *keys)
{
    const json_t *one = scope_get_list(self->names, keys, "result");
    if (one != NULL) {
        read_result(self, json_object_get(keys, "call"), one);
    }
    const json_t *several = scope_get_list(self->names, keys, "results");
    for (size_t i = 0; i < json_array_size(several); i++) {
        read_result(self, NULL, json_array_get(several, i));
    }
}

static void add_range(range **ranges, size_t *count, range added)
{
    *ranges = alloc_grow(*ranges, *count, sizeof **ranges);
    (*ranges)[(*count)++] = added;
}

static void read_data(builder *self, const json_t *keys)
{
    scope *names = self->names;
    answers *wanted = &self->segment->wanted;
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach ((json_t *)scope_get_object(names, keys, "data"), key, value) {
        place at = scope_place(names, key, value);
        if (at.memory != SW_DATA_MEM) {
            scope_fail(names, value, "a client reports only data addresses, such as [0x10000000]");
        }
        sequence values = {0};
        sequence_read_check(names, value, &values);
        for (size_t i = 0; i < values.count && !names->stopped; i++) {
            readback_check(self, place_plus(at, i), place_plus(at, i), values.items[i], true);
        }
        add_range(&wanted->watched, &wanted->watched_count,
                  (range){at.offset, (uint32_t)values.count});
        sequence_free(&values);
    }
    for (size_t i = 0; i < self->left.watched_count; i++) {
        add_range(&wanted->watched, &wanted->watched_count, self->left.watched[i]);
    }
    sequence silent = {0};
    sequence_read(names, json_object_get(keys, "no_data"), &silent);
    for (size_t i = 0; i + 1 < silent.count; i += 2) {
        add_range(&wanted->silent, &wanted->silent_count,
                  (range){silent.items[i].value, silent.items[i + 1].value});
    }
    if (silent.count % 2 != 0) {
        scope_fail(names, keys, "\"no_data\" lists ranges, each an address and a length");
    }
    sequence_free(&silent);
    sequence_read_check(names, json_object_get(keys, "payload"), &wanted->payload);
    readback_note_widths(self);
}

static void read_aftermath(builder *self, const json_t *keys)
{
    static const char *const choices[] = {"nothing",    "closes", "reconnects",
                                          "stays-away", "exits",  NULL};
    static const char *const redirect_keys[] = {"ip", "port", NULL};
    scope *names = self->names;
    answers *wanted = &self->segment->wanted;
    const json_t *then = json_object_get(keys, "then");
    if (json_is_object(then) && scope_check_keys(names, then, redirect_keys)) {
        wanted->then = THEN_REDIRECTS;
        wanted->redirect_ip = scope_need_number(names, then, "ip");
        if (scope_need_number(names, then, "port") != self->allowed->side_port) {
            scope_fail(names, then, "a redirect goes to SIDE_PORT");
        }
    } else if (then != NULL) {
        wanted->then = (aftermath)scope_choose(names, then, json_string_value(then), choices);
    } else if (self->segment->how.disconnect) {
        wanted->then = THEN_RECONNECTS;
    }
    if ((wanted->then == THEN_EXITS || wanted->then == THEN_STAYS_AWAY) &&
        !self->allowed->may_end) {
        scope_skip(names, "it ends the client, which takes --restarts on a device");
    }
    if (wanted->then == THEN_REDIRECTS && !self->allowed->may_redirect) {
        scope_skip(names, "--no-redirect was given");
    }
    if (wanted->redirect_ip != 0 && !self->allowed->has_loopback_doors) {
        scope_skip(names, "it redirects within IPv4 loopback, where the client is not");
    }
}

void answers_read(builder *self, const json_t *keys)
{
    answers *wanted = &self->segment->wanted;
    read_events(self, keys);
    read_results(self, keys);
    read_data(self, keys);
    read_aftermath(self, keys);
    wanted->counts_features = json_object_get(keys, "features") != NULL;
    wanted->features = scope_get_number(self->names, keys, "features", 0);
    wanted->wait = scope_get_flag(self->names, keys, "wait") || wanted->wait;
}
