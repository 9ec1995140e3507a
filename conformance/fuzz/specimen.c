#include "conformance/fuzz/specimen.h"

#include "conformance/fuzz/draft.h"
#include "conformance/fuzz/expectation.h"
#include "conformance/fuzz/loose_vector.h"
#include "conformance/script/script.h"
#include "support/alloc.h"

#include <stdlib.h>

/* Dropping a line changes what the later ones see, so they may have to go in their turn. */
enum { MOST_REPAIRS = 6 };

typedef enum { SAMPLE_CLEAR, SAMPLE_REPAIRED, SAMPLE_UNUSABLE } finding;

typedef struct {
    specimen *made;
    draft text;
    const sw_program *code;
    guard watch;
    puppet client;
    bool surprised; /* our client and the guard disagree on whether a step raises */
} examination;

static size_t line_at(const examination *self, site where)
{
    uint32_t word = where.pc - CODE_ORIGIN;
    size_t number = word < self->code->count ? self->code->lines[word] : 0;
    size_t count = json_array_size(json_object_get(self->text.body, "code"));
    return number >= 1 && number <= count ? self->text.code_lines[number - 1]
                                          : self->text.step_lines[where.step];
}

/* A label or a symbolic name stays one, as long as it has only been moved into a register. */
static term value_of(const sample_line *by, const touch *done)
{
    enum { FIRST_CONSTANT = 2 };
    bool moves = by->kind == LINE_INSTRUCTION && by->name == SW_OP_MOVE3C;
    return moves ? by->terms[FIRST_CONSTANT + done->at.offset - by->terms[0].number]
                 : term_value(done->value);
}

static void note_effects(examination *self)
{
    specimen *made = self->made;
    while (made->effect_count < self->watch.touch_count) {
        const touch *done = &self->watch.touches[made->effect_count];
        size_t line = line_at(self, done->by);
        made->effects = alloc_grow(made->effects, made->effect_count, sizeof *made->effects);
        made->effects[made->effect_count++] =
            (effect){line, self->text.step_lines[done->by.step], done->at,
                     value_of(&made->source.lines[line], done), done->written};
    }
}

static void take_step(examination *self, const segment *action)
{
    const sw_buffer *packets = &action->packets;
    size_t start = action->how.action_start;
    sw_packet call = {0};
    sw_packet_parse(packets->data + start, packets->size - start, &call);
    guard_prepare(&self->watch, packets->data, start);
    guard_follow(&self->watch, &call);
    if (self->watch.objection_count > 0) {
        return;
    }
    size_t first = self->made->effect_count;
    note_effects(self);
    sw_buffer sent = {0};
    puppet_send(&self->client, packets->data, packets->size, &sent);
    self->surprised =
        self->surprised || self->watch.raised != (puppet_exception(&self->client) != SW_NO_NAME);
    const step_record record = {&self->watch, &self->client, &sent, self->made, first};
    expectation_write(json_array_get(json_object_get(self->text.body, "steps"), action->step - 1),
                      &record);
    puppet_clear_exception(&self->client);
    sw_buffer_free(&sent);
}

static void play(examination *self, const script *plan)
{
    for (size_t i = 0; i < plan->count; i++) {
        const segment *part = plan->segments[i];
        if (part->role == ROLE_ACTION) {
            take_step(self, part);
        } else if (part->role == ROLE_SETUP) {
            guard_prepare(&self->watch, part->packets.data, part->packets.size);
            puppet_send(&self->client, part->packets.data, part->packets.size, NULL);
        }
    }
}

static void drop_objections(examination *self)
{
    sample *source = &self->made->source;
    bool *dropped = alloc_array(source->count, sizeof *dropped);
    for (size_t i = 0; i < self->watch.objection_count; i++) {
        dropped[line_at(self, self->watch.objections[i])] = true;
    }
    for (size_t i = source->count; i-- > 0;) {
        if (dropped[i]) {
            sample_remove(source, i);
        }
    }
    free(dropped);
}

static finding examine_script(examination *self, sw_world *world, const allowance *allowed,
                              const script *plan)
{
    self->code = &plan->cases[0]->code;
    guard_init(&self->watch, world, allowed, self->code);
    puppet_init(&self->client, world, allowed->client);
    self->made->effect_count = 0;
    play(self, plan);
    bool clear = self->watch.objection_count == 0;
    drop_objections(self);
    for (reliance point = 0; point < RELIANCE_COUNT; point++) {
        self->made->relies[point] = self->watch.relies[point];
    }
    puppet_free(&self->client);
    guard_free(&self->watch);
    return !clear ? SAMPLE_REPAIRED : self->surprised ? SAMPLE_UNUSABLE : SAMPLE_CLEAR;
}

/* The harness works the draft out just as it will the finished vector, and skips one that is past
 * the client's limits. */
static finding examine(specimen *made, sw_world *world, const allowance *allowed)
{
    examination job = {.made = made};
    draft_write(&job.text, &made->source);
    json_t *root = json_copy(job.text.body);
    json_object_set_new(root, "id", json_string("draft"));
    loose_vector source;
    script plan = {0};
    sw_error error;
    bool usable =
        loose_vector_read(&source, root, &error) &&
        script_compile(&plan, allowed->client, &source.vector, &(liberties){0}, 0, true, &error) &&
        plan.case_count == 1;
    finding found = usable ? examine_script(&job, world, allowed, &plan) : SAMPLE_UNUSABLE;
    if (found == SAMPLE_CLEAR) {
        made->body = json_incref(job.text.body);
    }
    script_free(&plan);
    loose_vector_free(&source);
    draft_free(&job.text);
    return found;
}

bool specimen_make(specimen *self, sw_world *world, const allowance *allowed, sample source)
{
    *self = (specimen){.source = source};
    finding found = SAMPLE_REPAIRED;
    for (size_t i = 0; i <= MOST_REPAIRS && found == SAMPLE_REPAIRED; i++) {
        found = examine(self, world, allowed);
    }
    if (found != SAMPLE_CLEAR) {
        specimen_free(self);
    }
    return found == SAMPLE_CLEAR;
}

void specimen_free(specimen *self)
{
    sample_free(&self->source);
    json_decref(self->body);
    free(self->effects);
    *self = (specimen){0};
}
