#include "device/traits.h"

#include "support/alloc.h"
#include "support/controls.h"

#include <stdlib.h>
#include <string.h>

bool traits_set_order(sw_features *features, const char *text, sw_error *error)
{
    bool big = strcmp(text, "big") == 0;
    features->order = big ? SW_BIG_ENDIAN : SW_LITTLE_ENDIAN;
    return big || strcmp(text, "little") == 0 ||
           sw_fail(error, "\"%s\" is neither little nor big", text);
}

static bool parse_name(const char *text, sw_name *feature, sw_error *error)
{
    return short_name_parse(text, SW_GROUP_FEATURE, "feature", feature, error) &&
           (*feature != SW_FV_CUSTOM || sw_fail(error, "the device has no custom features"));
}

static bool set_list(sw_features *features, const sw_constants *constants, sw_name list,
                     char *items, sw_error *error)
{
    sw_features_set(features, list, 0);
    char *rest = NULL;
    for (char *item = strtok_r(items, ", ", &rest); item != NULL;
         item = strtok_r(NULL, ", ", &rest)) {
        sw_name type = SW_NO_NAME;
        if (!short_name_parse(item, SW_GROUP_RESOURCE_TYPE, "format", &type, error)) {
            return false;
        }
        sw_features_add_format(features, list, constants->value[type]);
    }
    return true;
}

static bool set_number(sw_features *features, sw_name feature, const char *text, sw_error *error)
{
    uint32_t value = 1;
    if (text != NULL && !word_parse(text, &value, error)) {
        return sw_fail(error, "%s: %s", sw_name_text(feature), error->message);
    }
    bool flag = sw_feature_kind_of(feature) == SW_FEATURE_FLAG;
    uint32_t most = flag ? 1 : UINT32_MAX >> 8 * (4 - sw_feature_width(feature));
    if (value > most || (text != NULL && text[0] == '-')) {
        return sw_fail(error, "%s goes from 0 to %u", sw_name_text(feature), most);
    }
    if (flag && value == 0) {
        sw_features_remove(features, feature);
    } else {
        sw_features_set(features, feature, value);
    }
    return true;
}

static bool set_value(sw_features *features, const sw_constants *constants, sw_name feature,
                      char *value, sw_error *error)
{
    sw_feature_kind kind = sw_feature_kind_of(feature);
    if (value == NULL && kind != SW_FEATURE_FLAG) {
        return sw_fail(error, "write it as %s=VALUE", sw_name_text(feature));
    }
    return kind == SW_FEATURE_LIST ? set_list(features, constants, feature, value, error)
                                   : set_number(features, feature, value, error);
}

bool traits_set(sw_features *features, const sw_constants *constants, const char *text,
                sw_error *error)
{
    char *copy = alloc_text(text);
    char *value = copy;
    const char *name = strsep(&value, "=");
    sw_name feature = SW_NO_NAME;
    bool set =
        parse_name(name, &feature, error) && set_value(features, constants, feature, value, error);
    free(copy);
    return set;
}

bool traits_remove(sw_features *features, const char *name, sw_error *error)
{
    sw_name feature = SW_NO_NAME;
    if (!parse_name(name, &feature, error)) {
        return false;
    }
    sw_features_remove(features, feature);
    return true;
}
