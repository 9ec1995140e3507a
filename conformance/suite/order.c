#include "conformance/suite/order.h"

#include "core/text.h"
#include "support/alloc.h"

#include <stdlib.h>

#define UNPLACED SIZE_MAX
#define BEING_PLACED (SIZE_MAX - 1)
enum { DEEPEST_NEED = 256, MOST_DECIDERS = 256 };

typedef struct {
    const suite *set;
    run_order *order;
    json_t *deciders; /* for each label or open point, the positions of its vectors in the set */
    size_t *places;   /* of each vector in the order */
    sw_error *error;
} planner;

static void offer(planner *job, const string_list *labels, size_t position)
{
    const vector *each = job->set->vectors[position];
    for (size_t i = 0; i < labels->count; i++) {
        json_t *list = json_object_get(job->deciders, labels->items[i]);
        if (list == NULL) {
            list = json_array();
            json_object_set_new(job->deciders, labels->items[i], list);
        }
        /* One that needs the point itself cannot tell whether the client follows it. */
        if (!string_list_has(&each->needs, labels->items[i]) && !each->attended &&
            json_array_size(list) < MOST_DECIDERS) {
            json_array_append_new(list, json_integer((json_int_t)position));
        }
    }
}

static bool fail_unknown(const planner *job, const vector *each, const char *label)
{
    sw_speller speller = {.word = label};
    const char *known = NULL;
    json_t *list = NULL;
    json_object_foreach (job->deciders, known, list) {
        sw_speller_offer(&speller, known);
    }
    return document_fail(each->file, filled_origin(&each->body, each->body.root), job->error,
                         "%s needs \"%s\", which no other vector tests or provides; the nearest "
                         "is \"%s\"",
                         each->id, label, speller.nearest != NULL ? speller.nearest : "");
}

static bool place(planner *job, size_t position, int depth);

static bool place_deciders(planner *job, const vector *each, need *wanted, int depth)
{
    const json_t *list = json_object_get(job->deciders, wanted->label);
    if (json_array_size(list) == 0) {
        return fail_unknown(job, each, wanted->label);
    }
    wanted->deciders = alloc_array(json_array_size(list), sizeof *wanted->deciders);
    for (size_t i = 0; i < json_array_size(list); i++) {
        size_t position = (size_t)json_integer_value(json_array_get(list, i));
        if (!place(job, position, depth + 1)) {
            return false;
        }
        /* Needs that run in a circle are cut where they close. */
        if (job->places[position] != BEING_PLACED) {
            wanted->deciders[wanted->count++] = job->places[position];
        }
    }
    return true;
}

static bool place(planner *job, size_t position, int depth)
{
    const vector *each = job->set->vectors[position];
    if (job->places[position] != UNPLACED) {
        return true;
    }
    if (depth > DEEPEST_NEED) {
        return sw_fail(job->error, "%s: the needs of %s chain more than %d deep", each->file->path,
                       each->id, DEEPEST_NEED);
    }
    job->places[position] = BEING_PLACED;
    task added = {each, each->selected, alloc_array(each->needs.count, sizeof(need)), 0};
    bool good = true;
    for (; good && added.need_count < each->needs.count; added.need_count++) {
        added.needs[added.need_count].label = each->needs.items[added.need_count];
        good = place_deciders(job, each, &added.needs[added.need_count], depth);
    }
    job->places[position] = job->order->count;
    job->order->tasks[job->order->count++] = added;
    return good;
}

bool run_order_make(run_order *order, const suite *set, sw_error *error)
{
    *order = (run_order){.tasks = alloc_array(set->count, sizeof(task))};
    planner job = {set, order, json_object(), alloc_array(set->count, sizeof(size_t)), error};
    for (size_t i = 0; i < set->count; i++) {
        job.places[i] = UNPLACED;
        offer(&job, &set->vectors[i]->rulings, i);
        offer(&job, &set->vectors[i]->provides, i);
    }
    bool good = true;
    for (size_t i = 0; good && i < set->count; i++) {
        good = !vector_is_basic(set->vectors[i]) || place(&job, i, 0);
    }
    order->basic_count = order->count;
    for (size_t i = 0; good && i < set->count; i++) {
        good = !set->vectors[i]->selected || place(&job, i, 0);
    }
    json_decref(job.deciders);
    free(job.places);
    return good;
}

void run_order_free(run_order *order)
{
    for (size_t i = 0; i < order->count; i++) {
        for (size_t k = 0; k < order->tasks[i].need_count; k++) {
            free(order->tasks[i].needs[k].deciders);
        }
        free(order->tasks[i].needs);
    }
    free(order->tasks);
}
