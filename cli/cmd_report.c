#include "cli/command.h"

#include "reports/output.h"
#include "reports/stored.h"
#include "reports/terminal/terminal.h"

#include <string.h>

typedef struct {
    report_paths paths;
    bool tap;
    bool trace;
} report_settings;

static const option options[] = {
    {"html", 0, OPTION_OUTPUT, offsetof(report_settings, paths.html), "FILE",
     "write a self-contained HTML page", 0, 0},
    {"junit", 0, OPTION_OUTPUT, offsetof(report_settings, paths.junit), "FILE", "write JUnit XML",
     0, 0},
    {"json", 0, OPTION_OUTPUT, offsetof(report_settings, paths.json), "FILE",
     "write the JSON again, in full", 0, 0},
    {"tap", 0, OPTION_FLAG, offsetof(report_settings, tap), NULL, "print TAP on standard output", 0,
     0},
    {"trace", 0, OPTION_FLAG, offsetof(report_settings, trace), NULL,
     "show every failing vector in full, with its packets", 0, 0},
    {0},
};

static bool check_paths(const char *input, const report_paths *paths, sw_error *error)
{
    if (strcmp(input, "-") != 0 &&
        (report_paths_clash(input, paths->html) || report_paths_clash(input, paths->junit))) {
        return sw_fail(error, "%s is the stored run, and would be overwritten", input);
    }
    return report_paths_check(paths, error);
}

static bool render(const stored_report *stored, const report_paths *paths, bool trace,
                   sw_error *error)
{
    console out = console_open(report_paths_console(paths));
    if (stored->kind == STORED_LOAD) {
        load_summary_print(&out, &stored->load);
        return report_write_load(&stored->load, paths, error);
    }
    conformance_summary_print(&out, &stored->conformance, trace);
    return report_write_conformance(&stored->conformance, paths, error);
}

static exit_status run(const invocation *call)
{
    const report_settings *settings = call->settings;
    const char *input = call->operands.items[0];
    report_paths paths = settings->paths;
    paths.tap = settings->tap ? "-" : NULL;
    sw_error error;
    stored_report stored;
    if (!check_paths(input, &paths, &error) || !stored_report_load(&stored, input, &error)) {
        return command_fail(STATUS_BAD_INPUT, "%s", error.message);
    }
    bool written = render(&stored, &paths, settings->trace, &error);
    stored_report_free(&stored);
    return written ? STATUS_PASSED : command_fail(STATUS_CANNOT_RUN, "%s", error.message);
}

const command report_command = {
    .name = "report",
    .summary = "Show a stored run again, in any format",
    .operands = "RUN.json",
    .least_operands = 1,
    .most_operands = 1,
    .description = "Reads what conform, load or merge wrote with --json. It exits with 0 once the "
                   "run is shown, whatever the run's verdict was. A FILE of - is standard output.",
    .examples = "swimtest report run.json\n"
                "swimtest report run.json --html run.html --junit run.xml",
    .options = options,
    .defaults = &(const report_settings){.tap = false},
    .settings_size = sizeof(report_settings),
    .run = run,
};
