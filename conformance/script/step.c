#include "conformance/script/step.h"

#include "conformance/script/answers.h"
#include "conformance/script/known_state.h"
#include "conformance/script/readback.h"
#include "conformance/script/rule.h"

static void read_session(builder *self, const json_t *keys)
{
    static const char *const choices[] = {"same", "none", "rsa", "unknown", "wrapped", NULL};
    static const char *const blowfish_keys[] = {"blowfish", "seed", NULL};
    scope *names = self->names;
    delivery *how = &self->segment->how;
    const json_t *value = json_object_get(keys, "session");
    if (json_is_object(value) && scope_check_keys(names, value, blowfish_keys)) {
        how->session = SESSION_BLOWFISH;
        how->seed = scope_need_number(names, value, "seed");
        sequence_read_bytes(names, json_object_get(value, "blowfish"), &how->key);
    } else if (value != NULL) {
        how->session = (session)scope_choose(names, value, json_string_value(value), choices);
    }
    if (how->session != SESSION_SAME) {
        self->encrypted = how->session != SESSION_NONE;
    }
}

static void read_delivery(builder *self, const json_t *keys)
{
    delivery *how = &self->segment->how;
    how->split = scope_get_number(self->names, keys, "split", 0);
    how->trickle = scope_get_number(self->names, keys, "trickle", 0);
    how->plain = scope_get_flag(self->names, keys, "plain");
    how->ask = scope_get_text(self->names, keys, "ask");
    how->confirm = scope_get_text(self->names, keys, "confirm");
    read_session(self, keys);
}

static void forget_memory(builder *self, sw_name memory)
{
    /* The harness clears this one after each step, so it stays known. */
    place exception = builder_io(self, SW_IO_EXCP_EX);
    cell kept = *model_cell(&self->state, exception);
    model_forget(&self->state, memory);
    *model_cell(&self->state, exception) = kept;
    self->left.hidden = true;
    self->left.netstate_entry = self->left.netstate_entry || memory == SW_VECTOR_MEM;
}

static void forget(builder *self, const json_t *keys)
{
    static const char *const choices[] = {"memory", "program", "vectors", "io", "registers", NULL};
    static const sw_name memories[] = {SW_DATA_MEM, SW_PROGRAM_MEM, SW_VECTOR_MEM, SW_IO_MEM,
                                       SW_REGISTER_MEM};
    const json_t *list = scope_get_list(self->names, keys, "forget");
    for (size_t i = 0; i < json_array_size(list); i++) {
        const json_t *word = json_array_get(list, i);
        forget_memory(self,
                      memories[scope_choose(self->names, word, json_string_value(word), choices)]);
    }
    if (self->segment->wanted.then != THEN_NOTHING) {
        model_free(&self->state);
        self->encrypted = false;
    }
}

/* A case that calls any other function may have changed more than memory. */
static void note_hidden_state(builder *self)
{
    const name_set *uses = &self->script->shop.uses;
    for (sw_name native = SW_CALL_ENTER_LINEMODE; native <= SW_CALL_DO_MULTICALL; native++) {
        self->left.hidden =
            self->left.hidden || (uses->has[native] && native != SW_CALL_GET_FEATURE);
    }
    self->left.hidden = self->left.hidden || segment_waits(self->segment) ||
                        uses->has[SW_IO_NETSTATE] || uses->has[SW_IO_SERVERIP] ||
                        uses->has[SW_IO_SERVERPORT] || uses->has[SW_IO_TIMER_TRIGGER];
    self->left.render_target = uses->has[SW_CALL_SET_RENDER_TARGET];
    self->views_mapped = self->views_mapped && !self->left.hidden;
    for (size_t i = 0; i < self->state.page_count; i++) {
        for (size_t k = 0; k < PAGE_CELLS; k++) {
            self->state.pages[i]->cells[k].verified = false;
        }
    }
    scope_spend(self->names, NULL, self->state.page_count);
}

static void check_listed(builder *self, place shown, place at, element expected)
{
    readback_check(self, shown, at, expected, true);
    builder_note(self, at, expected);
    at = model_resolve(&self->state, at);
    if (model_find(&self->state, at) != NULL) {
        model_cell(&self->state, at)->verified = true;
    }
}

static void check_exception(builder *self, const json_t *keys)
{
    place at = builder_io(self, SW_IO_EXCP_EX);
    const json_t *raises = json_object_get(keys, "raises");
    cell held = *model_cell(&self->state, at);
    sequence expected = {0};
    sequence_read_check(self->names, raises, &expected);
    if (raises != NULL && expected.count != 1) {
        scope_fail(self->names, raises, "\"raises\" takes one value");
    }
    if (expected.count > 0 || held.known) {
        check_listed(self, at, at,
                     expected.count > 0 ? expected.items[0] : (element){held.value, NULL});
    }
    sequence_free(&expected);
}

static void check_expected(builder *self, const step *source, bool io)
{
    scope *names = self->names;
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach ((json_t *)scope_get_object(names, source->keys, "expect"), key, value) {
        place first = scope_place(names, key, value);
        if ((first.memory == SW_IO_MEM) != io) {
            continue;
        }
        if (first.memory == SW_RESOURCE_MEM) {
            scope_fail(names, value, "to read resource memory, map a bank to it");
        }
        if (first.memory == SW_PROGRAM_MEM && !self->target->has_eu) {
            scope_skip(names, "the client has no execution unit");
        }
        sequence values = {0};
        sequence_read_check(names, value, &values);
        for (size_t i = 0; i < values.count && !names->stopped; i++) {
            place shown = place_plus(first, i);
            check_listed(self, shown, step_locate(self, source, shown, value), values.items[i]);
        }
        sequence_free(&values);
    }
}

static void check_scratch(builder *self)
{
    for (uint32_t i = 0; i < SW_SCRATCH_REGISTERS; i++) {
        place shadow = {SW_REGISTER_MEM, SHADOW_REGISTERS + i};
        cell *held = model_cell(&self->state, shadow);
        if (held->known && !held->verified) {
            readback_check(self, (place){SW_REGISTER_MEM, i}, shadow, (element){held->value, NULL},
                           false);
            held->verified = true;
        }
    }
}

/* The IO registers are read first, while they still tell of any exception. */
static void read_state(builder *self, const step *source)
{
    scope *names = self->names;
    bool keep = scope_get_flag(names, source->keys, "keep_exception");
    builder_begin(self, ROLE_READ);
    check_exception(self, source->keys);
    bool may_have_raised = self->segment->check_count > 0;
    check_expected(self, source, true);
    readback_request(self, 0, false);
    if (may_have_raised && !keep) {
        emit_clear_exception(self);
        model_cell(&self->state, builder_io(self, SW_IO_EXCP_EX))->verified = true;
    }
    size_t first = self->segment->check_count;
    check_expected(self, source, false);
    if (source->wrapped) {
        check_scratch(self);
    }
    readback_request(self, first, !keep && may_have_raised);
    self->segment->assertion = json_object_get(source->keys, "assert");
    if (self->segment->assertion != NULL) {
        assertion_rehearse(names, self->segment->assertion);
    }
}

static void check_wrapping(builder *self, step *source)
{
    const json_t *keys = source->keys;
    bool runs = json_object_get(keys, "run") != NULL ||
                (source->runs_by_default && json_object_get(keys, "call") == NULL &&
                 json_object_get(keys, "event") == NULL && json_object_get(keys, "send") == NULL);
    bool has_arguments = json_object_get(keys, "args") != NULL;
    source->wrapped = step_lists_scratch(self, source);
    if (source->wrapped && (!runs || has_arguments)) {
        scope_fail(self->names, keys,
                   "r0 to r15 can be listed only in a step that runs code, and has no \"args\"");
    }
    if (has_arguments && !runs && json_object_get(keys, "call") == NULL &&
        json_object_get(keys, "event") == NULL) {
        scope_fail(self->names, keys, "\"args\" goes with \"run\", \"call\" or \"event\"");
    }
}

bool step_compile(builder *self, step *source)
{
    builder_begin(self, ROLE_ACTION);
    segment *action = self->segment;
    check_wrapping(self, source);
    action_write(self, source);
    read_delivery(self, source->keys);
    answers_read(self, source->keys);
    note_hidden_state(self);
    forget(self, source->keys);
    aftermath then = action->wanted.then;
    if (then == THEN_CLOSES || then == THEN_EXITS || then == THEN_STAYS_AWAY ||
        action->how.session == SESSION_UNKNOWN || action->how.session == SESSION_WRAPPED) {
        if (json_object_get(source->keys, "expect") != NULL ||
            json_object_get(source->keys, "raises") != NULL) {
            scope_fail(self->names, source->keys, "no state can be read after this step");
        }
        return false;
    }
    read_state(self, source);
    return true;
}
