#include "conformance/fuzz/batch.h"

#include "conformance/fuzz/loose_vector.h"
#include "core/instruction.h"

#define WHY                                                                                        \
    "A random case, clear of the open points. The expected values are what swimtest's own client " \
    "does."

/* Whatever is left in a shrunk case is needed to show the fault. That says most against what is
 * seldom needed merely to set the scene. */
enum { RANK_ABSENT, RANK_CONTROL, RANK_WORK, RANK_SCENERY, RANK_MOVE, RANK_COUNT };

static uint8_t rank_of(sw_name name)
{
    switch (name) {
    case SW_OP_MOVE3C:
        return RANK_MOVE;
    case SW_OP_RET:
    case SW_OP_BRAF:
    case SW_OP_CALL:
    case SW_CALL_MAP_MEM:
        return RANK_SCENERY;
    case SW_CALL_SET_MULTICALL:
    case SW_CALL_DO_MULTICALL:
        return RANK_CONTROL;
    default:
        return sw_name_group(name) == SW_GROUP_OPCODE &&
                       (sw_syntax_has(sw_syntax_of(name), SW_OPERAND_AHEAD) ||
                        sw_syntax_has(sw_syntax_of(name), SW_OPERAND_BEHIND))
                   ? RANK_CONTROL
                   : RANK_WORK;
    }
}

static void rank_names(const sample *source, uint8_t ranks[SW_NAME_COUNT])
{
    for (size_t i = 0; i < source->count; i++) {
        const sample_line *each = &source->lines[i];
        if (each->kind == LINE_CALL || each->kind == LINE_INSTRUCTION) {
            ranks[each->name] = rank_of(each->name);
        }
        for (size_t k = 0; k < each->count; k++) {
            sw_name native = term_native(each->terms[k]);
            if (native != SW_NO_NAME) {
                ranks[native] = rank_of(native);
            }
        }
    }
}

static json_t *list_covers(const specimen *cases, size_t count)
{
    uint8_t ranks[SW_NAME_COUNT] = {0};
    for (size_t i = 0; i < count; i++) {
        rank_names(&cases[i].source, ranks);
    }
    json_t *covers = json_array();
    for (unsigned rank = RANK_CONTROL; rank < RANK_COUNT; rank++) {
        for (size_t name = SW_NAME_COUNT; name-- > 0;) {
            if (ranks[name] == rank) {
                json_array_append_new(covers, json_string(sw_name_text((sw_name)name)));
            }
        }
    }
    if (json_array_size(covers) > 0) {
        return covers;
    }
    /* Nothing is left but what the harness does itself, to show R0 to R15. */
    json_decref(covers);
    return json_pack("[s, s, s]", sw_name_text(SW_OP_OR3), sw_name_text(SW_OP_BSRB),
                     sw_name_text(SW_OP_RET));
}

static json_t *list_needs(const specimen *cases, size_t count)
{
    json_t *needs = json_array();
    for (reliance point = 0; point < RELIANCE_COUNT; point++) {
        bool needed = false;
        for (size_t i = 0; i < count; i++) {
            needed = needed || cases[i].relies[point];
        }
        if (needed) {
            json_array_append_new(needs, json_string(reliance_texts[point].need));
        }
    }
    return needs;
}

static void add_table(json_t *root, const specimen *cases, size_t count, bool has_eu)
{
    json_t *rows = json_array();
    for (size_t i = 0; i < count; i++) {
        json_t *code = json_object_get(cases[i].body, "code");
        json_array_append_new(rows, json_pack("[O, o, O]", json_object_get(cases[i].body, "banks"),
                                              code != NULL ? json_incref(code) : json_array(),
                                              json_object_get(cases[i].body, "steps")));
    }
    json_object_update_new(root, json_pack("{s:s, s:s*, s:s, s:[s, s, s], s:o}", "banks", "{banks}",
                                           "code", has_eu ? "{code}" : NULL, "steps", "{steps}",
                                           "columns", "banks", "code", "steps", "cases", rows));
}

static void drop_if_empty(json_t *root, const char *key)
{
    const json_t *value = json_object_get(root, key);
    if (!json_is_string(value) && json_array_size(value) + json_object_size(value) == 0) {
        json_object_del(root, key);
    }
}

json_t *batch_vector(const arena *ground, const specimen *cases, size_t count)
{
    json_t *root =
        json_pack("{s:i, s:s, s:s, s:o, s:o}", "format", 1, "id", ground->id, "why", WHY, "covers",
                  list_covers(cases, count), "needs", list_needs(cases, count));
    if (count > 1) {
        add_table(root, cases, count, ground->allowed.client->has_eu);
    } else {
        json_object_update(root, cases[0].body);
        json_t *steps = json_object_get(cases[0].body, "steps");
        if (json_array_size(steps) == 1) {
            json_object_del(root, "steps");
            json_object_update(root, json_array_get(steps, 0));
        }
        if (json_is_true(json_object_get(root, "run"))) {
            json_object_del(root, "run");
        }
    }
    drop_if_empty(root, "needs");
    drop_if_empty(root, "banks");
    return root;
}

void batch_play(const arena *ground, json_t *root, trial *out)
{
    loose_vector source;
    *out = (trial){.status = TRIAL_FAULTY_VECTOR};
    if (loose_vector_read(&source, root, &out->problem)) {
        trial_run(out, ground->venue, ground->allowed.client, &source.vector, &ground->options,
                  NULL);
    }
    loose_vector_free(&source);
}

bool trial_failed(const trial *done)
{
    return done->status == TRIAL_JUDGED && verdict_is_failure(done->result.verdict);
}
