#include "conformance/evidence.h"

#include "conformance/script/code.h"
#include "support/alloc.h"

#include <stdlib.h>
#include <string.h>

enum { LONGEST_INPUT = 80, MOST_INPUTS = 12 };

void shell_quote(const char *word, sw_buffer *out)
{
    static const char plain[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789/-_.+:,=@";
    if (word[0] != '\0' && word[strspn(word, plain)] == '\0') {
        sw_buffer_puts(out, word);
        return;
    }
    sw_buffer_puts(out, "'");
    for (; *word != '\0'; word++) {
        sw_buffer_append(out, *word == '\'' ? "'\\''" : word, *word == '\'' ? 4 : 1);
    }
    sw_buffer_puts(out, "'");
}

char *evidence_rerun(const char *rerun, const char *id)
{
    sw_buffer command = {0};
    sw_buffer_printf(&command, "%s --only ", rerun);
    shell_quote(id, &command);
    sw_buffer_puts(&command, " --trace");
    return alloc_take(&command);
}

static void append_value(const json_t *value, sw_buffer *out)
{
    char *text = json_is_string(value) ? alloc_text(json_string_value(value))
                                       : json_dumps(value, JSON_ENCODE_ANY);
    size_t length = 0;
    for (const char *at = text; at != NULL && *at != '\0' && length <= LONGEST_INPUT; at++) {
        if (*at != '"') {
            sw_buffer_append(out, length < LONGEST_INPUT ? at : "...",
                             length < LONGEST_INPUT ? 1 : 3);
            length++;
        }
    }
    free(text);
}

static void append_given(const json_t *step, sw_buffer *out)
{
    size_t count = 0;
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach (json_object_get(step, "given"), key, value) {
        if (count++ < MOST_INPUTS) {
            sw_buffer_printf(out, "%s%s = ", out->size > 0 ? ", " : "", key);
            append_value(value, out);
        }
    }
}

static char *describe_inputs(const json_t *root, const json_t *step)
{
    static const char *const actions[] = {"call",    "event", "run",  "watch",
                                          "unwatch", "send",  "args", "note"};
    sw_buffer text = {0};
    append_given(root, &text);
    append_given(step, &text);
    for (size_t i = 0; i < sizeof actions / sizeof *actions; i++) {
        const json_t *value = json_object_get(step != NULL ? step : root, actions[i]);
        if (value != NULL && !json_is_true(value)) {
            sw_buffer_printf(&text, "%s%s ", text.size > 0 ? "; " : "", actions[i]);
            append_value(value, &text);
        }
    }
    return text.size > 0 ? alloc_take(&text) : NULL;
}

void evidence_gather(vector_result *result, outcome *out, const char *rerun)
{
    const scope *names = out->failed->names;
    const json_t *root = names->body.root;
    const json_t *code = json_object_get(root, "code");
    result->cases_failed = out->cases_failed;
    result->inputs = describe_inputs(
        root, json_array_get(json_object_get(root, "steps"), out->failed->step - 1));
    if (code != NULL) {
        code_list(code, &names->code, CODE_ORIGIN, &result->code);
    }
    if (out->result == PLAY_ERROR) {
        result->reason = alloc_text(out->reason.message);
    } else if (out->found.count > out->found.shown_count) {
        result->reason = alloc_printf("%zu differences, of which the first %zu are shown",
                                      out->found.count, out->found.shown_count);
    }
    /* A client that dies may lose answers that it had made, so the case is then only a guess. */
    bool certain = out->result != PLAY_ERROR || names->shop->vector->case_names.count < 2;
    result->failed_case = vector_case_id(names->shop->vector, names->index);
    result->rerun = evidence_rerun(rerun, certain ? result->failed_case : result->id);
    if (!certain) {
        free(result->inputs);
        free(result->failed_case);
        result->inputs = NULL;
        result->failed_case = NULL;
    }
    result->differences = out->found.shown;
    result->difference_count = out->found.shown_count;
    result->trace = out->trace;
    result->client_output = out->client_output;
    out->found.shown = NULL;
    out->found.shown_count = 0;
    out->trace = (string_list){0};
    out->client_output = NULL;
}
