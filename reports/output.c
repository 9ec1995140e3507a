#include "reports/output.h"

#include "reports/ci/checks.h"
#include "reports/conformance_json.h"
#include "reports/html/html.h"
#include "reports/load_json.h"
#include "support/alloc.h"
#include "support/file.h"

#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

typedef enum { FORMAT_JSON, FORMAT_JUNIT, FORMAT_HTML, FORMAT_TAP, FORMAT_COUNT } report_format;

static const char *path_of(const report_paths *paths, report_format format)
{
    const char *const all[FORMAT_COUNT] = {paths->json, paths->junit, paths->html, paths->tap};
    return all[format];
}

static bool is_standard_output(const char *path)
{
    return path != NULL && (strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0);
}

/* One spelling for all paths to a file, which need not exist yet. On the heap. */
static char *canonical_path(const char *path)
{
    char *resolved = realpath(path, NULL);
    if (resolved != NULL) {
        return resolved;
    }
    char *copy = alloc_text(path);
    char *folder = realpath(dirname(copy), NULL);
    const char *slash = strrchr(path, '/');
    resolved = folder != NULL ? alloc_printf("%s/%s", folder, slash != NULL ? slash + 1 : path)
                              : alloc_text(path);
    free(folder);
    free(copy);
    return resolved;
}

bool report_paths_clash(const char *left, const char *right)
{
    if (left == NULL || right == NULL) {
        return false;
    }
    if (is_standard_output(left) || is_standard_output(right)) {
        return is_standard_output(left) && is_standard_output(right);
    }
    struct stat status;
    if (stat(left, &status) == 0 && S_ISCHR(status.st_mode)) {
        return false; /* such as /dev/null */
    }
    char *first = canonical_path(left);
    char *second = canonical_path(right);
    bool same = strcmp(first, second) == 0;
    free(first);
    free(second);
    return same;
}

bool report_paths_check(const report_paths *paths, sw_error *error)
{
    static const char *const options[FORMAT_COUNT] = {"--json", "--junit", "--html", "--tap"};
    for (report_format second = 0; second < FORMAT_COUNT; second++) {
        const char *path = path_of(paths, second);
        for (report_format first = 0; first < second; first++) {
            if (report_paths_clash(path_of(paths, first), path)) {
                return sw_fail(error, "%s and %s would both write to %s", options[first],
                               options[second],
                               is_standard_output(path) ? "standard output" : path);
            }
        }
    }
    return true;
}

FILE *report_paths_console(const report_paths *paths)
{
    for (report_format format = 0; format < FORMAT_COUNT; format++) {
        if (is_standard_output(path_of(paths, format))) {
            return stderr;
        }
    }
    return stdout;
}

/* Frees the list. */
static void render_checks(check_list checks, report_format format, sw_buffer *out)
{
    if (format == FORMAT_JUNIT) {
        check_list_write_junit(&checks, out);
    } else {
        check_list_write_tap(&checks, out);
    }
    check_list_free(&checks);
}

static void render_conformance(const void *report, report_format format, sw_buffer *out)
{
    if (format == FORMAT_JSON) {
        conformance_json_write(report, out);
    } else if (format == FORMAT_HTML) {
        html_write_conformance(report, out);
    } else {
        render_checks(check_list_of_conformance(report), format, out);
    }
}

static void render_load(const void *report, report_format format, sw_buffer *out)
{
    if (format == FORMAT_JSON) {
        load_json_write(report, out);
    } else if (format == FORMAT_HTML) {
        html_write_load(report, out);
    } else {
        render_checks(check_list_of_load(report), format, out);
    }
}

static bool write_all(const void *report, void (*render)(const void *, report_format, sw_buffer *),
                      const report_paths *paths, sw_error *error)
{
    bool ok = true;
    sw_error failures = {""};
    for (report_format format = 0; format < FORMAT_COUNT; format++) {
        const char *path = path_of(paths, format);
        if (path == NULL) {
            continue;
        }
        sw_buffer text = {0};
        sw_error failure;
        render(report, format, &text);
        bool written = text.failed ? sw_fail(&failure, "%s: out of memory", path)
                                   : file_write(path, text.data, text.size, &failure);
        if (!written) {
            sw_error_set(&failures, "%s%s%s", failures.message, ok ? "" : "; ", failure.message);
            ok = false;
        }
        sw_buffer_free(&text);
    }
    return ok || sw_fail(error, "%s", failures.message);
}

bool report_write_conformance(const conformance_report *report, const report_paths *paths,
                              sw_error *error)
{
    return write_all(report, render_conformance, paths, error);
}

bool report_write_load(const load_report *report, const report_paths *paths, sw_error *error)
{
    return write_all(report, render_load, paths, error);
}
