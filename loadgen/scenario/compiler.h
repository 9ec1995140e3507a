/* What the parts of the scenario compiler share. Whatever they allocate hangs from the scenario at
 * once, so that scenario_free also cleans up after a failure. */
#ifndef LOADGEN_SCENARIO_COMPILER_H
#define LOADGEN_SCENARIO_COMPILER_H

#include "loadgen/scenario.h"
#include "support/document.h"

enum { MAX_TEXT_LENGTH = 1024, MAX_NAME_LENGTH = 64 };

typedef struct {
    scenario *scenario;
    const document *doc;
    sw_error *error;
    uint64_t number_columns; /* a bit for each column that is known to hold only numbers */
    uint32_t loop_depth;
    bool offline; /* after a disconnect */
} compiler;

/* Each sets the error, at a value or at an object's key, and yields false. */
#define compile_fail(self, value, ...) document_fail((self)->doc, value, (self)->error, __VA_ARGS__)
#define compile_member_fail(self, object, key, ...)                                                \
    document_member_fail((self)->doc, object, key, (self)->error, __VA_ARGS__)

/* values.c */
typedef enum { IN_INPUT, IN_AWAIT } value_place;

/* `value` is the member `key` of `object`, or an item of that member. */
bool compile_value(compiler *self, const json_t *object, const char *key, const json_t *value,
                   value_place place, scenario_value *out);
bool compile_text(compiler *self, const json_t *object, const char *key, char **text);
bool compile_name(compiler *self, const json_t *object, const char **name);
bool compile_weight(compiler *self, const json_t *object, double *weight);

/* A member that must be a list of `least` to `most` items. */
bool compile_list(compiler *self, const json_t *object, const char *key, size_t least, size_t most);

/* A member that, if there, names a constant of the group. */
bool compile_constant_name(compiler *self, const json_t *object, const char *key, sw_group group,
                           sw_name *name);

/* Finds the one key of the NULL-ended list that the object has, as its index. */
bool compile_one_of(compiler *self, const json_t *object, const char *const *keys, int *index);

/* data.c: "define", "values" and "csv". */
bool compile_data(compiler *self, const json_t *root);

/* settings.c: "load". */
bool compile_settings(compiler *self, const json_t *load);

/* await.c */
bool compile_await(compiler *self, const json_t *object, const char *key, scenario_await *await);
void await_free(scenario_await *await);

/* input.c: what a step of that kind holds. */
bool compile_input(compiler *self, const json_t *object, scenario_step *step);
bool compile_think(compiler *self, const json_t *object, think_time *think);

/* steps.c: appends the object's "steps" and a STEP_END. */
bool compile_steps(compiler *self, const json_t *object);

/* populations.c */
bool compile_populations(compiler *self, const json_t *root);
void population_init(population *self, const sw_constants *constants);

#endif
