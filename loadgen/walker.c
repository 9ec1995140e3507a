/* A walker's way through the steps, and its timetable. */
#include "loadgen/walker.h"

#include "reports/load_report.h"
#include "support/random.h"

#include <math.h>

/* Handed out after this many thinks and jumps in a row, so that no call takes long. */
enum { MAX_SILENT_STEPS = 2 * SCENARIO_MAX_STEPS };
static const scenario_step breather = {.kind = STEP_AWAIT, .name = LOAD_NO_STEP};

static bool takes_slot(const walk *shared, const scenario_step *step)
{
    return shared->plan->rate > 0 && step != NULL && step->is_action && step_is_input(step);
}

/* Puts back a step that was handed out but not performed. */
static void take_back(walker *self, const walk *shared)
{
    if (self->pending) {
        self->pending = false;
        self->next--;
        self->slot -= takes_slot(shared, &shared->scenario->steps[self->next]);
    }
}

void walker_init(walker *self, const walk *shared, uint64_t client, uint64_t start)
{
    *self = (walker){
        .random = plan_random(shared->plan, client, DRAW_STEPS) + start,
        .client = client,
        .slot = plan_actions_before(shared->plan, client, start),
    };
    walker_start(self, shared, start);
}

void walker_start(walker *self, const walk *shared, uint64_t now)
{
    take_back(self, shared);
    self->next = (uint16_t)scenario_population(shared->scenario, self->client)->first_step;
    self->timetable = now;
    self->offline = self->timed = self->stale = false;
}

static double draw_unbounded(const think_time *think, uint64_t *random)
{
    double mean = (double)think->mean;
    switch (think->distribution) {
    case THINK_UNIFORM:
        return (double)think->min + random_fraction(random) * (double)(think->max - think->min);
    case THINK_EXPONENTIAL:
        return (double)think->min - (mean - (double)think->min) * log1p(-random_fraction(random));
    case THINK_NORMAL: {
        double radius = sqrt(-2 * log1p(-random_fraction(random))); /* Box and Muller's method */
        return mean + (double)think->deviation * radius * cos(2 * M_PI * random_fraction(random));
    }
    default:
        return mean;
    }
}

static uint64_t draw(const think_time *think, uint64_t *random)
{
    double time = draw_unbounded(think, random);
    return (uint64_t)fmin(fmax(time, (double)think->min), (double)think->max);
}

/* A rate takes the place of think times, but for the time spent offline. */
static void pause_for(walker *self, const walk *shared, uint64_t time)
{
    if (time > 0 && (shared->plan->rate == 0 || self->offline)) {
        self->timetable += time;
        self->timed = true;
    }
}

/* Multiples of the golden ratio fall evenly, so clients that start a loop together fan out. */
static uint64_t stagger_for(const walker *self, const scenario_step *loop)
{
    uint64_t state = self->client * UINT64_C(0x9E3779B97F4A7C15);
    return (uint64_t)(ldexp((double)state, -64) * (double)loop->stagger);
}

static void follow(walker *self, const walk *shared, const scenario_step *step)
{
    bool jumps = step->kind == STEP_JUMP;
    if (step->kind == STEP_THINK) {
        pause_for(self, shared, draw(&step->think, &self->random));
    } else if (step->kind == STEP_LOOP) {
        self->rounds[step->depth] = 0;
        pause_for(self, shared, stagger_for(self, step));
    } else if (step->kind == STEP_REPEAT) {
        jumps = step->count == 0 || ++self->rounds[step->depth] < step->count;
    } else if (step->kind == STEP_BRANCH) {
        jumps = random_fraction(&self->random) >= step->chance;
    }
    if (jumps) {
        self->next = (uint16_t)step->target;
    }
}

static const scenario_step *advance(walker *self, const walk *shared)
{
    for (size_t i = 0; i < MAX_SILENT_STEPS; i++) {
        const scenario_step *step = &shared->scenario->steps[self->next];
        if (step->kind == STEP_END) {
            return NULL;
        }
        self->next++;
        if (step->kind < STEP_THINK) {
            return step;
        }
        follow(self, shared, step);
    }
    return &breather;
}

const scenario_step *walker_next(walker *self, const walk *shared, uint64_t now, uint64_t *planned)
{
    const scenario_step *step = advance(self, shared);
    self->pending = step != NULL && step != &breather;
    if (takes_slot(shared, step)) {
        *planned = plan_action_time(shared->plan, self->client, self->slot++);
        return step;
    }
    /* With no think before it, a step could not have been taken before the last answer came. */
    *planned = self->timed ? self->timetable : now;
    if (step != NULL && step->kind == STEP_RECONNECT && self->offline) {
        uint64_t slot = plan_actions_before(shared->plan, self->client, *planned);
        self->slot = slot > self->slot ? slot : self->slot;
    }
    if (step != NULL && (step->kind == STEP_DISCONNECT || step->kind == STEP_RECONNECT)) {
        self->offline = step->kind == STEP_DISCONNECT;
    }
    return step;
}

void walker_done(walker *self, const walk *shared, const scenario_step *step, uint64_t usual,
                 uint64_t now)
{
    self->pending = false;
    if (!step->is_action && (self->timed || step->await.kind == AWAIT_NOTHING)) {
        return;
    }
    /* A wait that no input caused has no usual length, so the timetable starts anew after it. */
    bool keeps_time = step_is_input(step) && !shared->scenario->closed_loop &&
                      shared->plan->rate == 0 && self->timetable + usual < now;
    self->timetable = keeps_time ? self->timetable + usual : now;
    self->timed = false;
}

const scenario_step *walker_skip(walker *self, const walk *shared, uint64_t moment,
                                 uint64_t *planned)
{
    bool has_rate = shared->plan->rate > 0;
    if (!has_rate && (shared->plan->rate != 0 || shared->scenario->closed_loop)) {
        return NULL;
    }
    take_back(self, shared);
    walker ahead = *self;
    for (size_t i = 0; i < SCENARIO_MAX_STEPS; i++) {
        const scenario_step *step = walker_next(&ahead, shared, ahead.timetable, planned);
        bool had_a_time = has_rate ? takes_slot(shared, step) : ahead.timed;
        if (step == NULL || step == &breather || (had_a_time && *planned >= moment)) {
            return NULL;
        }
        ahead.timed &= !step->is_action;
        if (had_a_time && step->is_action) {
            *self = ahead;
            self->pending = false;
            return step;
        }
    }
    return NULL;
}
