/* What a step or a ready condition waits for. */
#include "loadgen/scenario/compiler.h"
#include "support/alloc.h"

#include <stdlib.h>
#include <string.h>

static bool compile_member(compiler *self, const json_t *object, const char *key,
                           scenario_value *value)
{
    return compile_value(self, object, key, json_object_get(object, key), IN_AWAIT, value);
}

static scenario_value *add_word(scenario_await *await, size_t index)
{
    await->words = alloc_grow(await->words, await->word_count, sizeof *await->words);
    await->words[await->word_count].index = index;
    return &await->words[await->word_count++].value;
}

/* An optional list of payload words from `first` on, in which null matches anything. */
static bool compile_words(compiler *self, const json_t *object, const char *key, size_t first,
                          scenario_await *await)
{
    const json_t *list = json_object_get(object, key);
    if (list != NULL && !compile_list(self, object, key, 0, SCENARIO_MAX_WORDS)) {
        return false;
    }
    for (size_t i = 0; i < json_array_size(list); i++) {
        const json_t *item = json_array_get(list, i);
        if (!json_is_null(item) &&
            !compile_value(self, object, key, item, IN_AWAIT, add_word(await, first + i))) {
            return false;
        }
    }
    return true;
}

static bool compile_param(compiler *self, const json_t *object, const char *key,
                          scenario_await *await)
{
    await->has_param = true;
    return compile_member(self, object, key, &await->param) &&
           (await->param.constant <= UINT8_MAX ||
            compile_member_fail(self, object, key, "\"%s\" must be from 0 to 255", key));
}

static bool compile_packet(compiler *self, const json_t *object, scenario_await *await)
{
    static const char *const keys[] = {"packet", "param", "words", NULL};
    const char *text = json_string_value(json_object_get(object, "packet"));
    bool any = text != NULL && strcmp(text, "any") == 0;
    await->packet = SW_NO_NAME;
    return document_check_keys(self->doc, object, keys, self->error) &&
           (any ||
            compile_constant_name(self, object, "packet", SW_GROUP_PACKET, &await->packet)) &&
           (json_object_get(object, "param") == NULL ||
            compile_param(self, object, "param", await)) &&
           compile_words(self, object, "words", 0, await);
}

static bool compile_event(compiler *self, const json_t *object, scenario_await *await)
{
    static const char *const keys[] = {"event", "args", NULL};
    await->packet = SW_CMD_EVENT;
    return document_check_keys(self->doc, object, keys, self->error) &&
           compile_param(self, object, "event", await) &&
           compile_words(self, object, "args", 0, await);
}

/* A native function's bare name stands for a reference to it, as in assembly text. */
static bool compile_call(compiler *self, const json_t *object, scenario_await *await)
{
    static const char *const keys[] = {"call", "args", NULL};
    await->packet = SW_CMD_CALL;
    scenario_value *reference = add_word(await, 0);
    if (!document_check_keys(self->doc, object, keys, self->error) ||
        !compile_member(self, object, "call", reference)) {
        return false;
    }
    const char *text = json_string_value(json_object_get(object, "call"));
    sw_name name = text != NULL ? sw_name_parse(text) : SW_NO_NAME;
    if (name != SW_NO_NAME && sw_name_group(name) == SW_GROUP_NATIVE) {
        reference->constant |= SW_NATIVE_BIT;
    }
    return compile_words(self, object, "args", 1, await);
}

static bool compile_data_packet(compiler *self, const json_t *object, scenario_await *await)
{
    static const char *const keys[] = {"data", "type", "words", NULL};
    sw_name memory = SW_DATA_MEM;
    if (!document_check_keys(self->doc, object, keys, self->error) ||
        !compile_constant_name(self, object, "type", SW_GROUP_MEMORY, &memory)) {
        return false;
    }
    await->packet = SW_CMD_DATA;
    await->has_param = true;
    await->param.constant = self->scenario->constants.value[memory];
    return compile_member(self, object, "data", add_word(await, 0)) &&
           compile_words(self, object, "words", 1, await);
}

static bool require_true(compiler *self, const json_t *object, const char *key)
{
    return json_is_true(json_object_get(object, key)) ||
           compile_member_fail(self, object, key, "\"%s\" can only be true", key);
}

static bool compile_memory(compiler *self, const json_t *object, scenario_await *await)
{
    static const char *const keys[] = {"memory",   "type",    "equals",  "differs",
                                       "at_least", "at_most", "changes", NULL};
    const char *const *tests = keys + 2; /* in the order of memory_test */
    int test = 0;
    await->kind = AWAIT_MEMORY;
    await->memory = SW_DATA_MEM;
    if (!document_check_keys(self->doc, object, keys, self->error) ||
        !compile_constant_name(self, object, "type", SW_GROUP_MEMORY, &await->memory) ||
        !compile_member(self, object, "memory", &await->offset) ||
        !compile_one_of(self, object, tests, &test)) {
        return false;
    }
    await->test = (memory_test)test;
    return await->test == TEST_CHANGES ? require_true(self, object, tests[test])
                                       : compile_member(self, object, tests[test], &await->operand);
}

static bool compile_prompt(compiler *self, const json_t *object, scenario_await *await)
{
    static const char *const keys[] = {"prompt", NULL};
    await->kind = AWAIT_PROMPT;
    return document_check_keys(self->doc, object, keys, self->error) &&
           require_true(self, object, "prompt");
}

bool compile_await(compiler *self, const json_t *object, const char *key, scenario_await *await)
{
    static const char *const kinds[] = {"packet", "event",  "call", "data",
                                        "memory", "prompt", NULL};
    static bool (*const compilers[])(compiler *, const json_t *, scenario_await *) = {
        compile_packet,      compile_event,  compile_call,
        compile_data_packet, compile_memory, compile_prompt};
    static const char *const all_keys[] = {
        "packet", "event", "call",   "data",    "memory",   "prompt",  "param",   "words",
        "args",   "type",  "equals", "differs", "at_least", "at_most", "changes", NULL};
    const json_t *condition = json_object_get(object, key);
    int kind = 0;
    if (condition == NULL) {
        return true;
    }
    if (!json_is_object(condition)) {
        return compile_member_fail(self, object, key,
                                   "\"%s\" must be an object, such as {\"packet\": \"any\"}", key);
    }
    await->kind = AWAIT_PACKET;
    return document_check_keys(self->doc, condition, all_keys, self->error) &&
           compile_one_of(self, condition, kinds, &kind) && compilers[kind](self, condition, await);
}

void await_free(scenario_await *await)
{
    for (size_t i = 0; i < await->word_count; i++) {
        free(await->words[i].value.expression);
    }
    free(await->words);
    free(await->param.expression);
    free(await->offset.expression);
    free(await->operand.expression);
}
