#include "conformance/trial.h"

#include "conformance/evidence.h"
#include "support/alloc.h"
#include "support/clock.h"
#include "support/random.h"

#include <stdlib.h>

static void start_result(trial *self, const vector *source)
{
    vector_result *result = &self->result;
    *self = (trial){0};
    result->id = alloc_text(source->id);
    result->why = alloc_text(source->why);
    result->spec = alloc_text(source->spec);
    result->known_failing = source->known_failing;
    for (size_t i = 0; i < source->covers.count; i++) {
        string_list_add(&result->covers, source->covers.items[i]);
    }
    for (size_t i = 0; i < source->rulings.count; i++) {
        string_list_add(&result->rulings, source->rulings.items[i]);
    }
}

void trial_free(trial *self)
{
    vector_result_free(&self->result);
    mismatches_free(&self->found);
    for (size_t i = 0; i < self->saved_count; i++) {
        free((char *)self->saved[i].name);
    }
    free(self->saved);
    *self = (trial){0};
}

void trial_give_error(trial *self, const vector *source, const trial_options *options,
                      const char *reason)
{
    start_result(self, source);
    self->result.verdict = VERDICT_ERROR;
    self->result.reason = alloc_text(reason);
    self->result.rerun = evidence_rerun(options->rerun, source->id);
}

static const char *reason_to_skip(const stage *venue, const vector *source,
                                  const trial_options *options)
{
    bool launched = venue->client.options.command != NULL;
    if (source->strict_only && !options->strict) {
        return "it is sent only with --strict";
    }
    if (source->wipes && !launched && !options->destructive) {
        return "it would wipe stored resources, which takes --destructive on a device";
    }
    if (source->setup == SETUP_FRESH && !launched) {
        return "it needs a client that the harness has just launched";
    }
    return NULL;
}

/* Each vector's random bytes depend on the seed and its id alone, not on what ran before it. */
static uint64_t seed_for(const vector *source, uint64_t seed)
{
    for (const char *at = source->id; *at != '\0'; at++) {
        seed = random_next(&seed) + (uint8_t)*at;
    }
    return seed;
}

static bool connect_client(trial *self, stage *venue, bool fresh)
{
    if (fresh && !venue->client.fresh) {
        peer_discard(&venue->client);
    }
    peer_event event = peer_connect(&venue->client, &self->problem);
    if (event != PEER_READY) {
        self->status = event == PEER_INTERRUPTED ? TRIAL_INTERRUPTED : TRIAL_NO_CLIENT;
    }
    return event == PEER_READY;
}

/* Whether a case must have a play of its own, since the connection cannot be used after it. */
static bool ends_play(const segment *part)
{
    aftermath then = part->wanted.then;
    return then == THEN_CLOSES || then == THEN_EXITS || then == THEN_STAYS_AWAY ||
           part->how.session != SESSION_SAME || part->names->shop->vector->setup == SETUP_FRESH;
}

/* Plays the script, in as few parts as it allows, up to the first that does not pass. */
static void play_all(trial *self, stage *venue, const script *whole, outcome *out)
{
    script part = *whole;
    for (size_t first = 0; first < whole->count && out->result == PLAY_PASSED;
         first += part.count) {
        part.segments = whole->segments + first;
        part.count = 0;
        for (bool last = false; first + part.count < whole->count;) {
            const segment *next = part.segments[part.count++];
            last = last || ends_play(next);
            if (last && next->role == ROLE_CLEANUP) {
                break;
            }
        }
        if (!connect_client(self, venue, whole->shop.vector->setup == SETUP_FRESH)) {
            return;
        }
        play_script(venue, &part, out);
    }
    if (out->result == PLAY_INTERRUPTED) {
        self->status = TRIAL_INTERRUPTED;
    }
}

typedef struct {
    script plan;
    outcome out;
} attempt;

static void make_attempt(trial *self, attempt *made, stage *venue, const target *client,
                         const vector *source, const trial_options *options, bool isolate)
{
    peer *other_end = &venue->client;
    if (!connect_client(self, venue, false)) {
        return;
    }
    liberties allowed = {
        .may_end = other_end->options.command != NULL || options->restarts,
        .may_redirect = !options->no_redirect,
        .has_loopback_doors = peer_is_on_loopback(other_end) &&
                              doors_find(&other_end->doors, door_ip(DOOR_COUNT - 1)) >= 0,
        .side_port = other_end->doors.side_port,
    };
    if (script_compile(&made->plan, client, source, &allowed,
                       seed_for(source, options->seed + isolate), isolate, &self->problem)) {
        play_all(self, venue, &made->plan, &made->out);
    } else {
        self->status = TRIAL_FAULTY_VECTOR;
    }
}

static void conclude(trial *self, attempt *made, const trial_options *options)
{
    const script *plan = &made->plan;
    vector_result *result = &self->result;
    for (sw_name name = 0; name < SW_NAME_COUNT; name++) {
        self->uses.has[name] = plan->shop.uses.has[name] || plan->shop.implied.has[name];
    }
    result->cases = plan->case_count;
    if (plan->case_count == 0) {
        result->verdict = VERDICT_SKIP;
        result->reason = alloc_text(plan->skip);
        return;
    }
    scope *last = plan->cases[plan->case_count - 1];
    self->saved = last->saved;
    self->saved_count = last->saved_count;
    last->saved = NULL;
    last->saved_count = 0;
    if (made->out.result == PLAY_PASSED) {
        return;
    }
    self->mismatched = made->out.result == PLAY_MISMATCH;
    bool open = result->rulings.count > 0 && !options->strict;
    result->verdict = !self->mismatched ? VERDICT_ERROR : open ? VERDICT_DIFFERS : VERDICT_FAIL;
    evidence_gather(result, &made->out, options->rerun);
    self->found = made->out.found;
    made->out.found = (mismatches){0};
}

void trial_run(trial *self, stage *venue, const target *client, const vector *source,
               const trial_options *options, const char *unmet)
{
    start_result(self, source);
    const char *skip = reason_to_skip(venue, source, options);
    if (skip != NULL || unmet != NULL) {
        self->result.verdict = VERDICT_SKIP;
        self->result.reason = alloc_text(skip != NULL ? skip : unmet);
        return;
    }
    uint64_t started = clock_now();
    attempt attempts[2] = {0};
    attempt *telling = &attempts[0];
    make_attempt(self, telling, venue, client, source, options, false);
    /* Where cases shared a state, a stray change may be an earlier case's doing. */
    if (self->status == TRIAL_JUDGED && telling->plan.shared &&
        telling->out.result == PLAY_MISMATCH && telling->out.found.unlisted_count > 0) {
        make_attempt(self, &attempts[1], venue, client, source, options, true);
        telling += attempts[1].out.result != PLAY_PASSED;
    }
    if (self->status == TRIAL_JUDGED) {
        conclude(self, telling, options);
    }
    self->result.duration_ms = (double)(clock_now() - started) / (double)MILLISECOND;
    for (size_t i = 0; i < sizeof attempts / sizeof *attempts; i++) {
        outcome_free(&attempts[i].out);
        script_free(&attempts[i].plan);
    }
}

bool trial_rehearse(const target *nominal, vector *source, sw_error *error)
{
    static const liberties allowed = {true, true, true, 1};
    script plan;
    bool good = script_compile(&plan, nominal, source, &allowed, 0, false, error);
    bool stated = source->covers.count > 0;
    for (sw_name name = 0; !stated && name < SW_NAME_COUNT; name++) {
        sw_group group = sw_name_group(name);
        if (plan.shop.uses.has[name] && (group == SW_GROUP_OPCODE || group == SW_GROUP_NATIVE)) {
            string_list_add(&source->covers, sw_name_text(name));
        }
    }
    script_free(&plan);
    return good;
}
