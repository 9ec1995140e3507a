#include "tests/kit/script.h"

#include "support/alloc.h"
#include "tests/kit/kit.h"
#include "tests/kit/shuffle.h"

#include <stdlib.h>

bool script_parse(scenario *result, const char *text, sw_error *error)
{
    char *json = alloc_text(text);
    for (char *quote = strchr(json, '`'); quote != NULL; quote = strchr(quote, '`')) {
        *quote = '"';
    }
    sw_constants constants;
    sw_constants_init(&constants);
    shuffle_constants(&constants, 1);
    bool valid = scenario_parse(result, "s.json", json, strlen(json), &constants, error);
    free(json);
    return valid;
}

void script_open(script *self, const char *text)
{
    sw_error error;
    const load_settings no_options = LOAD_SETTINGS_UNSET;
    ck_assert_msg(script_parse(&self->scenario, text, &error) &&
                      scenario_plan(&self->scenario, &no_options, &self->plan, &error),
                  "%s", error.message);
    self->walk = (walk){&self->scenario, &self->plan};
}

void script_close(script *self)
{
    scenario_free(&self->scenario);
}
