#include "cli/command.h"

#include "loadgen/shards.h"
#include "loadgen/verdict.h"
#include "reports/load_json.h"
#include "reports/output.h"
#include "reports/terminal/terminal.h"

#include <string.h>

typedef struct {
    report_paths paths;
    bool tap;
    text_list thresholds;
} merge_settings;

static const option options[] = {
    {"threshold", 0, OPTION_LIST, offsetof(merge_settings, thresholds), "LIMIT",
     "judge by this too, such as 'p99<50ms'; may be repeated", 0, 0},
    {"json", 0, OPTION_OUTPUT, offsetof(merge_settings, paths.json), "FILE",
     "write the merged report as JSON", 0, 0},
    {"junit", 0, OPTION_OUTPUT, offsetof(merge_settings, paths.junit), "FILE", "write JUnit XML", 0,
     0},
    {"html", 0, OPTION_OUTPUT, offsetof(merge_settings, paths.html), "FILE",
     "write a self-contained HTML page", 0, 0},
    {"tap", 0, OPTION_FLAG, offsetof(merge_settings, tap), NULL, "print TAP on standard output", 0,
     0},
    {0},
};

static bool check_kept(const char *input, const report_paths *paths, sw_error *error)
{
    bool clashes = report_paths_clash(input, paths->json) ||
                   report_paths_clash(input, paths->html) ||
                   report_paths_clash(input, paths->junit);
    return !clashes || strcmp(input, "-") == 0 ||
           sw_fail(error, "%s is one of the reports to merge, and would be overwritten", input);
}

static bool add_file(shard_set *shards, const char *path, sw_error *error)
{
    document doc;
    if (!document_load(&doc, path, LOAD_JSON_MAX_SIZE, error)) {
        return false;
    }
    load_report report = {0};
    bool added =
        load_json_read(&report, &doc, error) && shard_set_add(shards, &report, path, error);
    load_report_free(&report);
    document_free(&doc);
    return added;
}

static bool read_shards(shard_set *shards, const text_list *inputs, const report_paths *paths,
                        sw_error *error)
{
    for (size_t i = 0; i < inputs->count; i++) {
        if (!check_kept(inputs->items[i], paths, error) ||
            !add_file(shards, inputs->items[i], error)) {
            return false;
        }
    }
    shard_set_finish(shards);
    return true;
}

static bool read_thresholds(threshold_set *thresholds, const shard_set *shards,
                            const text_list *added, sw_error *error)
{
    string_list names = {0};
    for (size_t i = 0; i < shards->merged.step_count; i++) {
        string_list_add(&names, shards->merged.steps[i].name);
    }
    bool valid = true;
    for (size_t i = 0; valid && i < shards->thresholds.count; i++) {
        valid = threshold_set_add(thresholds, shards->thresholds.items[i], &names, error);
    }
    for (size_t i = 0; valid && i < added->count; i++) {
        valid = threshold_set_add(thresholds, added->items[i], &names, error);
    }
    string_list_free(&names);
    return valid;
}

static exit_status judge(load_report *merged, const threshold_set *thresholds,
                         const report_paths *paths)
{
    exit_status status = verdict_judge(merged, thresholds);
    console out = console_open(report_paths_console(paths));
    load_summary_print(&out, merged);
    sw_error error;
    if (!report_write_load(merged, paths, &error)) {
        return command_fail(STATUS_CANNOT_RUN, "%s", error.message);
    }
    /* It was a shard that was interrupted, and a script must not take it that this command was. */
    return status == STATUS_INTERRUPTED ? STATUS_CANNOT_RUN : status;
}

static exit_status run(const invocation *call)
{
    const merge_settings *settings = call->settings;
    report_paths paths = settings->paths;
    paths.tap = settings->tap ? "-" : NULL;
    shard_set shards = {0};
    threshold_set thresholds = {0};
    sw_error error;
    bool valid = report_paths_check(&paths, &error) &&
                 read_shards(&shards, &call->operands, &paths, &error) &&
                 read_thresholds(&thresholds, &shards, &settings->thresholds, &error);
    exit_status status = valid ? judge(&shards.merged, &thresholds, &paths)
                               : command_fail(STATUS_BAD_INPUT, "%s", error.message);
    threshold_set_free(&thresholds);
    shard_set_free(&shards);
    return status;
}

const command merge_command = {
    .name = "merge",
    .summary = "Join the reports of a load run's shards, and judge the whole",
    .operands = "SHARD.json...",
    .least_operands = 1,
    .most_operands = LOAD_MAX_SHARDS,
    .description = "Reads what each 'swimtest load --shard I/N --start-at TIME --json FILE' wrote. "
                   "Histograms merge exactly, and the shards' thresholds are judged again on the "
                   "whole. A repeated shard, or one of another plan, is exit 2. If a shard is "
                   "missing, was interrupted or ran at another time, the reports are still "
                   "written, and the exit status is 3.",
    .examples = "swimtest merge shard-*.json --json run.json --html run.html\n"
                "swimtest merge shard-*.json --threshold 'p99<50ms'",
    .options = options,
    .defaults = &(const merge_settings){.tap = false},
    .settings_size = sizeof(merge_settings),
    .run = run,
};
