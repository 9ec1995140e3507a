/* Who the clients are: their devices, and how many there are of each. */
#include "core/client.h"
#include "loadgen/scenario/compiler.h"
#include "support/alloc.h"
#include "support/controls.h"

#include <math.h>
#include <stdlib.h>

enum { MAX_FRAME_RATE = 1000, WEIGHT_SCALE = 1000, MAX_ROTA_SIZE = 100000 };

void population_init(population *self, const sw_constants *constants)
{
    sw_profile profile;
    sw_profile_init(&profile, constants);
    *self =
        (population){.weight = 1, .features = profile.features, .frame_rate = SW_FRAMES_PER_SECOND};
}

static bool compile_formats(compiler *self, const json_t *object, const char *key, sw_name feature,
                            sw_features *features)
{
    if (!compile_list(self, object, key, 0, SW_MAX_FORMATS)) {
        return false;
    }
    const json_t *list = json_object_get(object, key);
    sw_features_set(features, feature, 0);
    for (size_t i = 0; i < json_array_size(list); i++) {
        const char *text = json_string_value(json_array_get(list, i));
        sw_name type = SW_NO_NAME;
        sw_error cause;
        if (!short_name_parse(text != NULL ? text : "", SW_GROUP_RESOURCE_TYPE, "format", &type,
                              &cause)) {
            return compile_fail(self, list, "%s", cause.message);
        }
        sw_features_add_format(features, feature, self->scenario->constants.value[type]);
    }
    return true;
}

static bool compile_feature(compiler *self, const json_t *object, const char *key,
                            sw_features *features)
{
    sw_name feature = SW_NO_NAME;
    sw_error cause;
    if (!short_name_parse(key, SW_GROUP_FEATURE, "feature", &feature, &cause)) {
        return compile_member_fail(self, object, key, "%s", cause.message);
    }
    if (feature == SW_FV_CUSTOM) {
        return compile_member_fail(self, object, key, "custom features cannot be set");
    }
    if (json_is_false(json_object_get(object, key))) {
        sw_features_remove(features, feature);
        return true;
    }
    if (sw_feature_kind_of(feature) == SW_FEATURE_LIST) {
        return compile_formats(self, object, key, feature, features);
    }
    bool present = true;
    int64_t value = 1;
    int64_t most = (INT64_C(1) << 8 * sw_feature_width(feature)) - 1;
    bool valid = sw_feature_kind_of(feature) == SW_FEATURE_FLAG
                     ? document_get_bool(self->doc, object, key, &present, self->error)
                     : document_get_integer(self->doc, object, key, 0, most, &value, self->error);
    sw_features_set(features, feature, (uint32_t)value);
    return valid;
}

static bool compile_features(compiler *self, const json_t *device, sw_features *features)
{
    json_t *object = json_object_get(device, "features");
    if (object != NULL && !json_is_object(object)) {
        return compile_member_fail(self, device, "features", "\"features\" must be an object");
    }
    for (void *at = json_object_iter(object); at != NULL; at = json_object_iter_next(object, at)) {
        if (!compile_feature(self, object, json_object_iter_key(at), features)) {
            return false;
        }
    }
    return true;
}

static bool compile_screen(compiler *self, const json_t *device, sw_features *features)
{
    static const sw_name sides[] = {SW_FV_SCREEN_WIDTH, SW_FV_SCREEN_HEIGHT};
    const json_t *screen = json_object_get(device, "screen");
    for (size_t i = 0; screen != NULL && i < 2; i++) {
        int64_t pixels = 0;
        if (json_array_size(screen) != 2 ||
            !document_read_whole(json_array_get(screen, i), &pixels) || pixels < 1 ||
            pixels > UINT16_MAX) {
            return compile_member_fail(self, device, "screen",
                                       "\"screen\" must be [width, height], each from 1 to %d",
                                       UINT16_MAX);
        }
        sw_features_set(features, sides[i], (uint32_t)pixels);
    }
    return true;
}

static bool compile_device(compiler *self, const json_t *device, population *group)
{
    static const char *const keys[] = {"byte_order", "screen", "frame_rate", "features", NULL};
    static const char *const orders[] = {
        [SW_LITTLE_ENDIAN] = "little", [SW_BIG_ENDIAN] = "big", NULL};
    int order = (int)group->features.order;
    int64_t frame_rate = group->frame_rate;
    if (!document_check_keys(self->doc, device, keys, self->error) ||
        !document_get_choice(self->doc, device, "byte_order", orders, &order, self->error) ||
        !document_get_integer(self->doc, device, "frame_rate", 1, MAX_FRAME_RATE, &frame_rate,
                              self->error)) {
        return false;
    }
    group->features.order = (sw_order)order;
    group->frame_rate = (uint32_t)frame_rate;
    return compile_screen(self, device, &group->features) &&
           compile_features(self, device, &group->features);
}

/* Applies the root's settings or a population's own, which come second and so override them. */
static bool compile_traits(compiler *self, const json_t *object, population *group)
{
    static const char *const caches[] = {"cold", "warm", NULL};
    const json_t *device = json_object_get(object, "device");
    int warm = group->warm_cache;
    int64_t read_rate = (int64_t)group->read_rate;
    if ((device != NULL && !compile_device(self, device, group)) ||
        !document_get_choice(self->doc, object, "cache", caches, &warm, self->error) ||
        !document_get_integer(self->doc, object, "read_rate", 1, UINT32_MAX, &read_rate,
                              self->error)) {
        return false;
    }
    group->warm_cache = warm;
    group->read_rate = (uint64_t)read_rate;
    if (json_object_get(object, "ready") == NULL) {
        return true;
    }
    await_free(&group->ready);
    group->ready = (scenario_await){0};
    return compile_await(self, object, "ready", &group->ready) &&
           (group->ready.test != TEST_CHANGES ||
            compile_member_fail(self, object, "ready", "\"ready\" needs a value, not \"changes\""));
}

/* The root's steps come first in the list, for the populations that have none of their own. */
static bool compile_population(compiler *self, const json_t *root, const json_t *object,
                               population *group)
{
    static const char *const keys[] = {"name",  "weight", "device",  "cache", "read_rate",
                                       "ready", "steps",  "comment", NULL};
    const char *name = NULL;
    double weight = 0;
    if (!compile_traits(self, root, group) ||
        !document_check_keys(self->doc, object, keys, self->error) ||
        !compile_name(self, object, &name) || !compile_weight(self, object, &weight) ||
        !compile_traits(self, object, group)) {
        return false;
    }
    group->name = alloc_text(name);
    group->weight = (uint32_t)lround(weight * WEIGHT_SCALE);
    if (json_object_get(object, "steps") == NULL) {
        return true;
    }
    group->first_step = (uint32_t)self->scenario->step_count;
    return compile_steps(self, object);
}

static uint32_t common_divisor(uint32_t a, uint32_t b)
{
    return b == 0 ? a : common_divisor(b, a % b);
}

static size_t reduce_weights(scenario *script)
{
    uint32_t divisor = script->populations[0].weight;
    for (size_t i = 1; i < script->population_count; i++) {
        divisor = common_divisor(divisor, script->populations[i].weight);
    }
    size_t total = 0;
    for (size_t i = 0; i < script->population_count; i++) {
        script->populations[i].weight /= divisor;
        total += script->populations[i].weight;
    }
    return total;
}

/* Each place goes to the population that is furthest behind its share. */
static void fill_rota(scenario *script)
{
    int64_t owed[SCENARIO_MAX_POPULATIONS] = {0};
    script->rota = alloc_array(script->rota_size, 1);
    for (size_t place = 0; place < script->rota_size; place++) {
        uint8_t pick = 0;
        for (uint8_t i = 0; i < (uint8_t)script->population_count; i++) {
            owed[i] += script->populations[i].weight;
            pick = owed[i] > owed[pick] ? i : pick;
        }
        owed[pick] -= (int64_t)script->rota_size;
        script->rota[place] = pick;
    }
}

bool compile_populations(compiler *self, const json_t *root)
{
    scenario *script = self->scenario;
    const json_t *list = json_object_get(root, "populations");
    if (!compile_steps(self, root)) {
        return false;
    }
    if (list == NULL) {
        return compile_traits(self, root, &script->populations[0]);
    }
    if (!compile_list(self, root, "populations", 1, SCENARIO_MAX_POPULATIONS)) {
        return false;
    }
    script->population_count = json_array_size(list);
    for (size_t i = 0; i < script->population_count; i++) {
        population_init(&script->populations[i], &script->constants);
        if (!compile_population(self, root, json_array_get(list, i), &script->populations[i])) {
            return false;
        }
    }
    script->rota_size = reduce_weights(script);
    if (script->rota_size > MAX_ROTA_SIZE) {
        return compile_fail(self, list, "these weights are finer than 1 in %d", MAX_ROTA_SIZE);
    }
    free(script->rota);
    fill_rota(script);
    return true;
}
