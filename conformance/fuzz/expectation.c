#include "conformance/fuzz/expectation.h"

#include "conformance/fuzz/draft.h"
#include "conformance/play/judge.h"

enum { WORD_SIZE = 4 };

static void set_unless_empty(json_t *step, const char *key, json_t *value)
{
    if (json_object_size(value) + json_array_size(value) > 0) {
        json_object_set(step, key, value);
    }
    json_decref(value);
}

/* Lists a model's known cells in order. `value_of` may give NULL to leave one out. */
static json_t *list_cells(const model *cells, const step_record *record,
                          json_t *(*value_of)(const step_record *record, place at, uint32_t held))
{
    listing list = {.object = json_object()};
    for (size_t i = 0; i < cells->page_count; i++) {
        const page *each = cells->pages[i];
        for (size_t k = 0; k < PAGE_CELLS; k++) {
            place at = place_plus(each->first, k);
            json_t *value =
                each->cells[k].known ? value_of(record, at, each->cells[k].value) : NULL;
            if (value != NULL) {
                listing_add(&list, at, value);
            }
        }
    }
    return list.object;
}

static json_t *final_value(const step_record *record, place at, uint32_t last_write)
{
    if (place_is_scratch(at)) {
        /* These show only where the harness's wrapper gets to copy them out. */
        if (!record->watch->wrapped || record->watch->raised) {
            return NULL;
        }
        at.offset += SHADOW_REGISTERS;
    }
    if (!guard_is_sure(record->watch, at)) {
        return json_string("any");
    }
    term written = record->made->effects[last_write].value;
    bool symbolic = written.kind == TERM_LABEL || written.name != NULL;
    return term_json(symbolic ? written : term_value(puppet_peek(record->client, at)));
}

static json_t *list_writes(const step_record *record)
{
    model written;
    model_init(&written);
    for (size_t i = record->first_effect; i < record->made->effect_count; i++) {
        const effect *each = &record->made->effects[i];
        if (each->written) {
            *model_cell(&written, each->at) = (cell){.value = (uint32_t)i, .known = true};
        }
    }
    json_t *list = list_cells(&written, record, final_value);
    model_free(&written);
    return list;
}

static json_t *reported_value(const step_record *record, place at, uint32_t value)
{
    (void)record;
    (void)at;
    return term_json(term_value(value));
}

static json_t *list_data(const step_record *record)
{
    sw_order order = record->client->profile.features.order;
    model reported;
    model_init(&reported);
    sw_packet packet;
    for (size_t next = 0; packets_next(record->answers, &next, &packet);) {
        if (packet.cmd != record->client->constants->value[SW_CMD_DATA]) {
            continue;
        }
        place at = {SW_DATA_MEM, sw_packet_word(&packet, 0, order)};
        size_t width = model_width(&record->watch->sure, at);
        for (size_t i = WORD_SIZE; i < packet.payload_size; i += width, at.offset++) {
            *model_cell(&reported, at) =
                (cell){.value = sw_wire_get(packet.payload + i, width, order), .known = true};
        }
    }
    json_t *list = list_cells(&reported, record, reported_value);
    model_free(&reported);
    return list;
}

static json_t *list_events(const step_record *record)
{
    json_t *events = json_array();
    sw_packet packet;
    for (size_t next = 0; packets_next(record->answers, &next, &packet);) {
        const char *name = packet.cmd == record->client->constants->value[SW_CMD_EVENT]
                               ? allowance_event_name(record->watch->allowed, packet.param)
                               : NULL;
        if (name == NULL) {
            continue;
        }
        json_t *words = json_array();
        for (size_t i = 0; i < packet.payload_size / WORD_SIZE; i++) {
            uint32_t word = sw_packet_word(&packet, i, record->client->profile.features.order);
            json_array_append_new(words, i == 0 && word == PUPPET_TIMER
                                             ? json_string("any")
                                             : term_json(term_value(word)));
        }
        json_array_append_new(events, json_pack("{s:s, s:o}", "event", name, "args", words));
    }
    return events;
}

void expectation_write(json_t *step, const step_record *record)
{
    sw_name exception = puppet_exception(record->client);
    if (exception != SW_NO_NAME) {
        json_object_set_new(step, "raises", json_string(sw_name_text(exception)));
    }
    set_unless_empty(step, "expect", list_writes(record));
    set_unless_empty(step, "events", list_events(record));
    set_unless_empty(step, "data", list_data(record));
}
