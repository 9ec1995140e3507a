#include "reports/html/vectors.h"

#include "core/names.h"
#include "reports/escape.h"
#include "reports/figure.h"
#include "support/alloc.h"

#include <stdlib.h>
#include <string.h>

/* A name gets the last of these that any of its vectors earns. */
typedef enum {
    MARK_UNTESTED,
    MARK_SKIP,
    MARK_PASS,
    MARK_DIFFERS,
    MARK_TOPPLED,
    MARK_ERROR,
    MARK_FAIL,
    MARK_COUNT
} mark;

/* The style sheet gives each class a sign as well as a colour. */
static const struct {
    const char *class;
    const char *meaning;
} marks[MARK_COUNT] = {
    [MARK_UNTESTED] = {"untested", "not tested"},
    [MARK_SKIP] = {"skip", "skipped"},
    [MARK_PASS] = {"pass", "passed"},
    [MARK_DIFFERS] = {"differs", "differs"},
    [MARK_TOPPLED] = {"toppled", "failed through another suspect"},
    [MARK_ERROR] = {"error", "error"},
    [MARK_FAIL] = {"fail", "failed"},
};

static const struct {
    sw_group group;
    const char *id;
    const char *title;
} grids[] = {
    {SW_GROUP_OPCODE, "opcodes", "Opcodes"},
    {SW_GROUP_NATIVE, "natives", "Native functions"},
    {SW_GROUP_IO, "io", "IO registers"},
    {SW_GROUP_EVENT, "events", "Events"},
    {SW_GROUP_EXCEPTION, "exceptions", "Exceptions"},
    {SW_GROUP_PACKET, "packets", "Packets"},
};

typedef struct {
    mark mark;
    const vector_result **vectors;
    size_t count;
} cell;

static mark mark_earned(const vector_result *result, const char *name)
{
    static const mark by_verdict[VERDICT_COUNT] = {
        [VERDICT_PASS] = MARK_PASS, [VERDICT_FAIL] = MARK_FAIL,   [VERDICT_DIFFERS] = MARK_DIFFERS,
        [VERDICT_SKIP] = MARK_SKIP, [VERDICT_ERROR] = MARK_ERROR,
    };
    mark earned = by_verdict[result->verdict];
    bool blames_another = result->suspect != NULL && strcmp(result->suspect, name) != 0 &&
                          sw_name_parse(result->suspect) != SW_NO_NAME;
    return earned > MARK_TOPPLED && blames_another ? MARK_TOPPLED : earned;
}

static void add_to_cell(cell *cells, const char *name, const vector_result *result)
{
    sw_name parsed = sw_name_parse(name);
    if (parsed == SW_NO_NAME) {
        return;
    }
    cell *target = &cells[parsed];
    if (target->count == 0 || target->vectors[target->count - 1] != result) {
        target->vectors = alloc_grow(target->vectors, target->count, sizeof(vector_result *));
        target->vectors[target->count++] = result;
    }
    mark earned = mark_earned(result, name);
    target->mark = earned > target->mark ? earned : target->mark;
}

static void write_cell(sw_buffer *out, const char *name, const cell *state)
{
    /* The prefix is in the page, for searching, but takes no room. */
    const char *stem = strchr(name, '_') + 1;
    char *prefix = alloc_printf("%.*s", (int)(stem - name), name);
    markup_printf(out,
                  "<a class=\"cell %s\" href=\"#%s\" title=\"%s: %s, %zu vector%s\">"
                  "<span>%s</span>%s</a>\n",
                  marks[state->mark].class, name, name, marks[state->mark].meaning, state->count,
                  plural(state->count), prefix, stem);
    free(prefix);
}

static void write_panel(sw_buffer *out, const conformance_report *report, const char *name,
                        const cell *state)
{
    markup_printf(out,
                  "<aside id=\"%s\"><h4>%s: %s <a href=\"#closed\">close</a></h4>\n"
                  "<ul class=\"vectors\">\n",
                  name, name, marks[state->mark].meaning);
    for (mark worst = state->mark; worst > MARK_UNTESTED; worst--) {
        for (size_t i = 0; i < state->count; i++) {
            if (mark_earned(state->vectors[i], name) == worst) {
                sw_buffer_puts(out, "<li>");
                vector_write_link(out, report, state->vectors[i]);
                sw_buffer_puts(out, "</li>\n");
            }
        }
    }
    sw_buffer_puts(out, "</ul></aside>\n");
}

static void write_group(sw_buffer *out, const conformance_report *report, const cell *cells,
                        size_t index)
{
    sw_buffer grid = {0};
    sw_buffer panels = {0};
    size_t names = 0;
    size_t passed = 0;
    for (sw_name name = 0; name < SW_NAME_COUNT; name++) {
        if (sw_name_group(name) == grids[index].group) {
            write_cell(&grid, sw_name_text(name), &cells[name]);
            write_panel(&panels, report, sw_name_text(name), &cells[name]);
            names++;
            passed += cells[name].mark == MARK_PASS;
        }
    }
    markup_printf(out,
                  "<h3>%s <small>%zu of %zu passed</small></h3>\n<div class=\"grid\" id=\"%s\">\n",
                  grids[index].title, passed, names, grids[index].id);
    sw_buffer_printf(out, "%s</div>\n%s", sw_buffer_text(&grid), sw_buffer_text(&panels));
    out->failed |= grid.failed || panels.failed;
    sw_buffer_free(&grid);
    sw_buffer_free(&panels);
}

void vectors_write_grid(sw_buffer *out, const conformance_report *report)
{
    cell *cells = alloc_array(SW_NAME_COUNT, sizeof *cells);
    for (size_t i = 0; i < report->result_count; i++) {
        const vector_result *result = &report->results[i];
        for (size_t name = 0; name < result->covers.count; name++) {
            add_to_cell(cells, result->covers.items[name], result);
        }
        add_to_cell(cells, text_or(result->suspect, ""), result);
    }
    sw_buffer_puts(out, "<span id=\"closed\"></span>\n<p class=\"key\">");
    for (mark each = MARK_COUNT; each-- > 0;) {
        markup_printf(out, "<span class=\"cell %s\">%s</span> ", marks[each].class,
                      marks[each].meaning);
    }
    sw_buffer_puts(out, "</p>\n");
    for (size_t i = 0; i < sizeof grids / sizeof *grids; i++) {
        write_group(out, report, cells, i);
    }
    for (sw_name name = 0; name < SW_NAME_COUNT; name++) {
        free(cells[name].vectors);
    }
    free(cells);
}
