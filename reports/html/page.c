#include "reports/html/page.h"

#include "reports/escape.h"
#include "reports/figure.h"
#include "support/embedded.h"

static const embedded_file style_sheets[] = {
#include "report_assets.inc"
};

const char *page_class(text_style style)
{
    static const char *const classes[] = {
        [STYLE_PLAIN] = "plain", [STYLE_BOLD] = "strong", [STYLE_DIM] = "dim",
        [STYLE_GOOD] = "good",   [STYLE_BAD] = "bad",     [STYLE_WARNING] = "warning",
    };
    return classes[style];
}

void page_begin(sw_buffer *out, const char *kind, const char *verdict_word, text_style style,
                const char *headline)
{
    /* The policy is a second guard: even text that got through as markup could not run or fetch. */
    markup_printf(out,
                  "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
                  "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; "
                  "style-src 'unsafe-inline'; img-src data:\">\n"
                  "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
                  "<link rel=\"icon\" href=\"data:,\">\n<title>%s: %s</title>\n<style>\n",
                  verdict_word, kind);
    for (size_t i = 0; i < sizeof style_sheets / sizeof *style_sheets; i++) {
        sw_buffer_puts(out, style_sheets[i].text);
    }
    markup_printf(out,
                  "</style>\n</head>\n<body>\n<main>\n<header class=\"%s\">\n"
                  "<p class=\"kind\">%s</p>\n<h1>%s</h1>\n<p class=\"headline\">%s</p>\n",
                  page_class(style), kind, verdict_word, headline);
}

void page_end_banner(sw_buffer *out)
{
    sw_buffer_puts(out, "</header>\n");
}

void page_end(sw_buffer *out, const char *version, uint64_t started)
{
    markup_printf(out, "</main>\n<footer>Run by swimtest %s", version);
    if (started > 0) {
        markup_printf(out, " at <time>%s</time>", figure_date(started).text);
    }
    sw_buffer_puts(out, "</footer>\n</body>\n</html>\n");
}

void page_begin_section(sw_buffer *out, const char *id, const char *title, const char *note)
{
    markup_printf(out, "<section id=\"%s\">\n<h2>%s</h2>\n", id, title);
    if (note != NULL) {
        markup_printf(out, "<p class=\"note\">%s</p>\n", note);
    }
}

void page_end_section(sw_buffer *out)
{
    sw_buffer_puts(out, "</section>\n");
}

void page_tile(sw_buffer *out, text_style style, const char *value, const char *label)
{
    markup_printf(out, "<div class=\"%s\"><b>%s</b> <span>%s</span></div>\n", page_class(style),
                  value, label);
}

void page_sentences(sw_buffer *out, text_style style, const string_list *sentences)
{
    if (sentences->count == 0) {
        return;
    }
    markup_printf(out, "<ul class=\"sentences %s\">\n", page_class(style));
    for (size_t i = 0; i < sentences->count; i++) {
        markup_printf(out, "<li>%s</li>\n", sentences->items[i]);
    }
    sw_buffer_puts(out, "</ul>\n");
}

static const char *alignment(const table *rows, size_t column)
{
    return rows->columns[column].numeric ? "number" : "text";
}

static void write_facts(sw_buffer *out, const table *rows)
{
    sw_buffer_puts(out, "<dl>\n");
    for (size_t i = 0; i < rows->row_count; i++) {
        char *const *cells = rows->rows[i].cells.items;
        markup_printf(out, "<dt>%s</dt><dd>%s</dd>\n", cells[0], cells[1]);
    }
    sw_buffer_puts(out, "</dl>\n");
}

static void write_grid(sw_buffer *out, const table *rows)
{
    sw_buffer_puts(out, "<div class=\"scroll\"><table>\n<thead><tr>");
    for (size_t column = 0; column < rows->column_count; column++) {
        markup_printf(out, "<th class=\"%s\">%s</th>", alignment(rows, column),
                      rows->columns[column].heading);
    }
    sw_buffer_puts(out, "</tr></thead>\n<tbody>\n");
    for (size_t i = 0; i < rows->row_count; i++) {
        markup_printf(out, "<tr class=\"%s\">", page_class(rows->rows[i].style));
        for (size_t column = 0; column < rows->column_count; column++) {
            markup_printf(out, "<td class=\"%s\">%s</td>", alignment(rows, column),
                          rows->rows[i].cells.items[column]);
        }
        sw_buffer_puts(out, "</tr>\n");
    }
    sw_buffer_puts(out, "</tbody></table></div>\n");
}

void page_table(sw_buffer *out, const table *rows)
{
    if (rows->row_count > 0) {
        (table_has_headings(rows) ? write_grid : write_facts)(out, rows);
    }
}
