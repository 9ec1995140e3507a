/* A walker's dealings with its client: giving input, and telling an answer. */
#include "loadgen/scenario/variables.h"
#include "loadgen/walker.h"

static scope await_scope(const walker *self, const walk *shared)
{
    return (scope){.scenario = shared->scenario,
                   .client = self->client,
                   .count = self->count,
                   .input = self->values};
}

static bool value_is(scope *variables, const scenario_value *value, uint32_t seen)
{
    uint32_t expected = 0;
    return scope_value(variables, value, &expected) && expected == seen;
}

bool walker_packet_answers(const walker *self, const walk *shared, const scenario_await *await,
                           const sw_packet *packet)
{
    const sw_constants *constants = &shared->scenario->constants;
    if (await->kind != AWAIT_PACKET ||
        (await->packet != SW_NO_NAME && packet->cmd != constants->value[await->packet])) {
        return false;
    }
    scope variables = await_scope(self, shared);
    if (await->has_param && !value_is(&variables, &await->param, packet->param)) {
        return false;
    }
    sw_order order = scenario_population(shared->scenario, self->client)->features.order;
    for (size_t i = 0; i < await->word_count; i++) {
        const await_word *word = &await->words[i];
        if (word->index >= packet->payload_size / sizeof(uint32_t) ||
            !value_is(&variables, &word->value, sw_packet_word(packet, word->index, order))) {
            return false;
        }
    }
    return true;
}

static bool peek(const walker *self, const walk *shared, const scenario_await *await,
                 const sw_client *client, uint32_t *value)
{
    scope variables = await_scope(self, shared);
    uint32_t offset = 0;
    return await->kind == AWAIT_MEMORY && scope_value(&variables, &await->offset, &offset) &&
           sw_client_peek(client, await->memory, offset, value);
}

static bool state_holds(const walker *self, const walk *shared, const scenario_await *await,
                        const sw_client *client)
{
    if (await->kind == AWAIT_PROMPT) {
        return sw_client_wants_text(client);
    }
    scope variables = await_scope(self, shared);
    uint32_t value = 0;
    uint32_t operand = 0;
    if (!peek(self, shared, await, client, &value) ||
        !scope_value(&variables, &await->operand, &operand)) {
        return false;
    }
    switch (await->test) {
    case TEST_EQUALS:
        return value == operand;
    case TEST_DIFFERS:
        return value != operand;
    case TEST_AT_LEAST:
        return (int32_t)value >= (int32_t)operand;
    case TEST_AT_MOST:
        return (int32_t)value <= (int32_t)operand;
    default:
        return value != self->before;
    }
}

bool walker_state_answers(walker *self, const walk *shared, const scenario_await *await,
                          const sw_client *client)
{
    bool holds = state_holds(self, shared, await, client);
    if (await == &scenario_population(shared->scenario, self->client)->ready) {
        return holds;
    }
    self->stale &= holds;
    return holds && !self->stale;
}

void walker_rearm(walker *self, const walk *shared, const scenario_await *await,
                  const sw_client *client)
{
    if (!peek(self, shared, await, client, &self->before)) {
        self->before = 0;
    }
    self->stale = state_holds(self, shared, await, client);
}

static void draw_input(walker *self, const walk *shared, const scenario_step *step, sw_buffer *text)
{
    scope variables = {.scenario = shared->scenario,
                       .client = self->client,
                       .count = ++self->count,
                       .random = &self->random};
    if (step->kind == STEP_TEXT) {
        scope_expand(&variables, step->text, text, NULL);
        return;
    }
    scope_value(&variables, &step->values[0], &self->values[0]);
    scope_value(&variables, &step->values[1], &self->values[1]);
}

static void press(const walker *self, const scenario_step *step, bool down, sw_client *client,
                  uint64_t clock)
{
    if (step->kind == STEP_KEY) {
        sw_client_key(client, self->values[0], down, clock);
    } else {
        sw_client_click(client, self->values[0], self->values[1], down, clock);
    }
}

static void give_input(const walker *self, const scenario_step *step, const char *text,
                       sw_client *client, uint64_t clock)
{
    if (step->kind == STEP_TEXT) {
        sw_client_text(client, text, clock);
    } else if (step->kind == STEP_GAMEPAD) {
        sw_client_gamepad(client, self->values[0], clock);
    } else {
        press(self, step, step->press != PRESS_UP, client, clock);
        if (step->press == PRESS_TAP) {
            press(self, step, false, client, clock);
        }
    }
}

void walker_perform(walker *self, const walk *shared, const scenario_step *step, sw_client *client,
                    uint64_t clock)
{
    self->pending = false;
    if (!step_is_input(step)) {
        walker_rearm(self, shared, &step->await, client);
        self->stale = false;
        return;
    }
    sw_buffer text = {0};
    draw_input(self, shared, step, &text);
    walker_rearm(self, shared, &step->await, client);
    give_input(self, step, sw_buffer_text(&text), client, clock);
    self->stale = self->stale && state_holds(self, shared, &step->await, client);
    sw_buffer_free(&text);
}
