#include "cli/command.h"

#include "reports/compare/compare.h"
#include "reports/stored.h"
#include "support/clock.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_PERCENT = 10000 };

typedef struct {
    const char *percent;
    uint64_t margin;
} compare_settings;

static const option options[] = {
    {"tolerance", 0, OPTION_TEXT, offsetof(compare_settings, percent), "PERCENT",
     "how much worse a load figure may get (default 10%)", 0, 0},
    {"margin", 0, OPTION_DURATION, offsetof(compare_settings, margin), "D",
     "a latency may always grow by this much (default 1ms)", 0, MAX_DURATION},
    {0},
};

static bool parse_percent(const char *text, double *percent)
{
    char *end = NULL;
    *percent = strtod(text, &end);
    return end > text && end == text + strspn(text, "0123456789.") &&
           (*end == '\0' || strcmp(end, "%") == 0) && *percent <= MAX_PERCENT;
}

static exit_status compare(const stored_report *old, const stored_report *new, tolerance allowed)
{
    comparison result = old->kind == STORED_LOAD
                            ? compare_load(&old->load, &new->load, allowed)
                            : compare_conformance(&old->conformance, &new->conformance);
    console out = console_open(stdout);
    comparison_print(&out, &result);
    exit_status status = comparison_status(&result);
    comparison_free(&result);
    return status;
}

static exit_status run(const invocation *call)
{
    const compare_settings *settings = call->settings;
    tolerance allowed = {.margin_ms = (double)settings->margin / MILLISECOND};
    if (!parse_percent(settings->percent, &allowed.percent)) {
        return command_fail(STATUS_BAD_INPUT,
                            "--tolerance: \"%s\" is not a percentage from 0 to %d, such as 10%%",
                            settings->percent, MAX_PERCENT);
    }
    const char *const *paths = call->operands.items;
    stored_report old = {0};
    stored_report new = {0};
    sw_error error;
    exit_status status;
    if (!stored_report_load(&old, paths[0], &error) ||
        !stored_report_load(&new, paths[1], &error)) {
        status = command_fail(STATUS_BAD_INPUT, "%s", error.message);
    } else if (old.kind != new.kind) {
        status =
            command_fail(STATUS_BAD_INPUT, "%s is a %s report, but %s is a %s report", paths[0],
                         stored_kind_text(old.kind), paths[1], stored_kind_text(new.kind));
    } else {
        status = compare(&old, &new, allowed);
    }
    stored_report_free(&old);
    stored_report_free(&new);
    return status;
}

const command compare_command = {
    .name = "compare",
    .summary = "Show what got worse between two stored runs",
    .operands = "OLD.json NEW.json",
    .least_operands = 2,
    .most_operands = 2,
    .description = "Exits with 1 on a regression: a vector that newly fails or no longer runs, a "
                   "slower percentile, a lower rate, or more errors. Exits with 3 if it cannot "
                   "tell, because a run is partial or its generator was the limit.",
    .examples = "swimtest compare main.json branch.json\n"
                "swimtest compare before.json after.json --tolerance 25% --margin 5ms",
    .options = options,
    .defaults = &(const compare_settings){.percent = "10%", .margin = MILLISECOND},
    .settings_size = sizeof(compare_settings),
    .run = run,
};
