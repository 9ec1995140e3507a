#include "reports/terminal/terminal.h"
#include "support/clock.h"
#include "tests/kit/kit.h"

#include <pty.h>
#include <stdlib.h>
#include <unistd.h>

typedef struct {
    int reader;
    console out;
    char text[4096];
} screen;

static screen open_terminal(unsigned short columns, const char *kind, const char *no_colour)
{
    screen view = {0};
    int writer = -1;
    struct termios raw = {0};
    cfmakeraw(&raw);
    setenv("TERM", kind, 1);
    setenv("NO_COLOR", no_colour, 1);
    ck_assert_int_eq(
        openpty(&view.reader, &writer, NULL, &raw, &(struct winsize){24, columns, 0, 0}), 0);
    view.out = console_open(fdopen(writer, "w"));
    return view;
}

static void close_and_read(screen *view)
{
    fclose(view->out.stream);
    size_t size = 0;
    for (ssize_t got = 0;
         (got = read(view->reader, view->text + size, sizeof view->text - 1 - size)) > 0;) {
        size += (size_t)got;
    }
    close(view->reader);
}

/* 40 actions are planned in the second of three seconds; 39 take 7 ms, and one times out. */
static load_report snapshot(void)
{
    load_report report = {.clients.asked = 1500};
    for (int i = 0; i < 40; i++) {
        load_report_action_sent(&report, LOAD_NO_STEP, SECOND);
        load_report_action_settled(&report, LOAD_NO_STEP,
                                   i > 0 ? ACTION_ANSWERED : ACTION_TIMED_OUT, SECOND, SECOND,
                                   SECOND + (i > 0 ? 7 : 900) * MILLISECOND);
    }
    load_report_add_error(&report, LOAD_ERROR_RESET, SECOND);
    load_report_add_error(&report, LOAD_ERROR_REFUSED, SECOND);
    load_report_set_clients(&report, 1200, 2 * SECOND);
    return report;
}

START_TEST(a_load_view_has_every_figure_and_only_a_terminal_gets_control_codes)
{
    screen view = open_terminal(80, _i ? "xterm" : "dumb", "");
    load_report report = snapshot();
    load_progress_show(&view.out, &report, 2 * SECOND, 10 * SECOND);
    close_and_read(&view);
    const char *const parts[] = {"8 s left",
                                 "1,200",
                                 "40 sent/s",
                                 "p50 7 ms",
                                 "p99 900 ms",
                                 "1 unanswered",
                                 _i ? "errors   2" : "2 errors"};
    for (int i = 0; i < COUNT(parts); i++) {
        assert_contains(view.text, parts[i]);
    }
    ck_assert_int_eq(strchr(view.text, '\033') != NULL, _i);
    load_report_free(&report);
}
END_TEST

START_TEST(a_view_fits_the_width_and_is_taken_away_for_other_text)
{
    screen view = open_terminal(12, "xterm", "1");
    conformance_progress progress = {.out = &view.out};
    conformance_progress_show(&progress, 1, 4, &(vector_result){.id = "\033[2J/ab\xC3\xA9/long"});
    console_line(&view.out, STYLE_BAD, "next");
    close_and_read(&view);
    ck_assert_str_eq(view.text, "[#####-----\n\\x1B[2J/ab\n\r\033[2A\033[Jnext\n");
}
END_TEST

START_TEST(a_narrow_view_drops_whole_figures)
{
    screen view = open_terminal(39, "xterm", "1");
    load_report report = snapshot();
    load_progress_show(&view.out, &report, 2 * SECOND, 10 * SECOND);
    close_and_read(&view);
    assert_contains(view.text, "  latency  p50 7 ms, p90 7 ms\n");
    load_report_free(&report);
}
END_TEST

START_TEST(a_log_gets_a_line_now_and_then_with_the_failures_so_far)
{
    screen view = open_terminal(80, "dumb", "");
    conformance_progress progress = {.out = &view.out};
    vector_result failed = {.id = "a", .verdict = VERDICT_FAIL};
    conformance_progress_show(&progress, 1, 9, &failed);
    view.out.last_drawn -= 60 * SECOND;
    conformance_progress_show(&progress, 2, 9, &(vector_result){.id = "b"});
    close_and_read(&view);
    ck_assert_str_eq(view.text, "2 of 9 vectors, 1 failed\n");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_load_view_has_every_figure_and_only_a_terminal_gets_control_codes,
                        0, 2);
    tcase_add_test(tests, a_view_fits_the_width_and_is_taken_away_for_other_text);
    tcase_add_test(tests, a_narrow_view_drops_whole_figures);
    tcase_add_test(tests, a_log_gets_a_line_now_and_then_with_the_failures_so_far);
}
