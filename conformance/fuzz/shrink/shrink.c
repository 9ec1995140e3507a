#include "conformance/fuzz/shrink/shrinker.h"

#include "support/clock.h"
#include "support/interrupt.h"

#include <stdlib.h>
#include <string.h>

void failure_free(failure *found)
{
    for (size_t i = 0; i < found->count; i++) {
        specimen_free(&found->cases[i]);
    }
    free(found->cases);
    trial_free(&found->shown);
}

bool shrinker_has_time(const shrinker *self)
{
    return !self->client_lost && !interrupt_requested() && clock_now() < self->deadline;
}

/* A crash or hang may give way to a wrong value, which is cheaper to try and says more, but not
 * the other way round. */
static bool still_fails(shrinker *self, const specimen *cases, size_t count)
{
    if (!shrinker_has_time(self)) {
        return false;
    }
    trial tried;
    batch_play(self->ground, batch_vector(self->ground, cases, count), &tried);
    trial *shown = &self->found->shown;
    self->client_lost = tried.status == TRIAL_NO_CLIENT;
    bool fails = trial_failed(&tried) && (tried.mismatched || !shown->mismatched);
    if (fails) {
        trial_free(shown);
        *shown = tried;
        self->accepted++;
    } else {
        trial_free(&tried);
    }
    return fails;
}

bool shrinker_try(shrinker *self, sample candidate)
{
    specimen before = *self->subject;
    bool taken =
        specimen_make(self->subject, self->ground->world, &self->ground->allowed, candidate) &&
        still_fails(self, self->found->cases, self->found->count);
    specimen_free(taken ? &before : self->subject);
    if (!taken) {
        *self->subject = before;
    }
    return taken;
}

static void remove_cases(failure *found, size_t first, size_t count)
{
    for (size_t i = first; i < first + count; i++) {
        specimen_free(&found->cases[i]);
    }
    found->count -= count;
    memmove(found->cases + first, found->cases + first + count,
            (found->count - first) * sizeof *found->cases);
}

static bool keep_only(shrinker *self, size_t first, size_t count)
{
    failure *found = self->found;
    if (count == found->count || !still_fails(self, found->cases + first, count)) {
        return false;
    }
    remove_cases(found, first + count, found->count - first - count);
    remove_cases(found, 0, first);
    return true;
}

static bool drop_case(shrinker *self, size_t index)
{
    failure *found = self->found;
    specimen dropped = found->cases[index];
    size_t later = (found->count - index - 1) * sizeof dropped;
    memmove(found->cases + index, found->cases + index + 1, later);
    if (still_fails(self, found->cases, found->count - 1)) {
        specimen_free(&dropped);
        found->count--;
        return true;
    }
    memmove(found->cases + index + 1, found->cases + index, later);
    found->cases[index] = dropped;
    return false;
}

/* More than one is left where a fault shows only after what an earlier case did. */
static void shrink_batch(shrinker *self)
{
    failure *found = self->found;
    const char *id = found->shown.result.failed_case;
    const char *row = id != NULL ? strchr(id, '#') : NULL;
    size_t number = row != NULL ? strtoul(row + 1, NULL, 10) : 0;
    if (number > 0 && !keep_only(self, number - 1, 1)) {
        keep_only(self, 0, number);
    }
    while (found->count > 1 && (keep_only(self, 0, found->count / 2) ||
                                keep_only(self, found->count / 2, (found->count + 1) / 2))) {
    }
    for (size_t i = 0; i < found->count && found->count > 1;) {
        i += !drop_case(self, i);
    }
}

static void shrink_case(shrinker *self)
{
    size_t size = 0;
    do {
        size_t accepted = 0;
        do {
            accepted = self->accepted;
            shrink_by_dropping(self);
            shrink_by_folding(self);
        } while (self->accepted > accepted);
        size = sample_size(&self->subject->source);
        shrink_by_marking(self);
        shrink_ranges(self);
        shrink_by_listing_inputs(self);
        shrink_values(self);
        shrink_calls(self);
        shrink_by_dropping(self);
        shrink_by_listing_inputs(self);
        shrink_registers(self);
        shrink_values(self);
    } while (sample_size(&self->subject->source) < size);
    shrink_by_tidying(self);
}

void failure_shrink(failure *found, const arena *ground, uint64_t deadline)
{
    shrinker self = {.found = found, .ground = ground, .deadline = deadline};
    /* A fault that does not show again would have every candidate tried in vain. */
    if (!still_fails(&self, found->cases, found->count)) {
        return;
    }
    shrink_batch(&self);
    for (size_t i = found->count; i-- > 0;) {
        self.subject = &found->cases[i];
        shrink_case(&self);
    }
}
