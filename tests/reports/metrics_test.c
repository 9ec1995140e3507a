#include "reports/metrics.h"
#include "support/clock.h"
#include "tests/kit/kit.h"

#include <errno.h>
#include <event2/event.h>
#include <signal.h>
#include <unistd.h>

static struct event_base *base;
static metrics_server *server;
static endpoint place;

static void start(void)
{
    sw_error error;
    signal(SIGPIPE, SIG_IGN);
    base = event_base_new();
    ck_assert(endpoint_parse_listen("0", &place, &error));
    server = metrics_server_start(base, &place, &error);
    ck_assert_ptr_nonnull(server);
}

static void stop(void)
{
    metrics_server_free(server);
    event_base_free(base);
}

static int send_request(const char *request)
{
    address target;
    ck_assert_uint_eq(endpoint_resolve(&place, &target, 1, NULL), 1);
    int peer = socket(target.storage.ss_family, SOCK_STREAM, 0);
    ck_assert_int_eq(connect(peer, (struct sockaddr *)&target.storage, target.size), 0);
    ck_assert_int_eq(send(peer, request, strlen(request), 0), (ssize_t)strlen(request));
    event_base_loop(base, EVLOOP_NONBLOCK);
    return peer;
}

/* Runs the server until it has closed the connection, and returns all that it sent. */
static sw_buffer read_reply(int peer)
{
    sw_buffer reply = {0};
    for (ssize_t got = -1; got != 0;) {
        char bytes[4096];
        event_base_loop(base, EVLOOP_NONBLOCK);
        got = recv(peer, bytes, sizeof bytes, MSG_DONTWAIT);
        got = got < 0 && errno != EAGAIN ? 0 : got;
        sw_buffer_append(&reply, bytes, got > 0 ? (size_t)got : 0);
    }
    close(peer);
    return reply;
}

static void assert_reply(const char *request, const char *part)
{
    sw_buffer reply = read_reply(send_request(request));
    ck_assert_msg(strstr(sw_buffer_text(&reply), part) != NULL, "the reply lacks %s", part);
    sw_buffer_free(&reply);
}

#define SCRAPE "GET /metrics HTTP/1.1\r\nHost: x\r\n\r\n"

START_TEST(a_scrape_gets_the_latest_snapshot)
{
    start();
    assert_reply(SCRAPE, "\nswimtest_clients 0\n");
    load_report report = {0};
    size_t step = load_report_step(&report, "a\"b\\\n");
    load_report_set_clients(&report, 12, 0);
    load_report_action_sent(&report, step, 0);
    load_report_action_settled(&report, step, ACTION_ANSWERED, 0, 29 * MILLISECOND,
                               30 * MILLISECOND);
    metrics_server_update(server, &report);
    load_report_free(&report);
    assert_reply(SCRAPE, "\nswimtest_clients 12\n");
    assert_reply(SCRAPE, "\nswimtest_latency_seconds_bucket{le=\"0.025\"} 0\n"
                         "swimtest_latency_seconds_bucket{le=\"0.05\"} 1\n");
    assert_reply(SCRAPE, "\nswimtest_send_latency_seconds_bucket{le=\"0.001\"} 1\n");
    assert_reply(SCRAPE, "{step=\"a\\\"b\\\\\\\\x0A\",outcome=\"answered\"} 1\n");
    stop();
}
END_TEST

START_TEST(other_requests_are_refused)
{
    start();
    assert_reply("GET /other HTTP/1.0\r\n\r\n", " 404 ");
    assert_reply("POST /metrics HTTP/1.0\r\nContent-Length: 0\r\n\r\n", " 501 ");
    sw_buffer request = {0};
    sw_buffer_printf(&request, "GET /metrics HTTP/1.0\r\nX: %09000d\r\n\r\n", 0);
    assert_reply(sw_buffer_text(&request), " 400 ");
    sw_buffer_free(&request);
    stop();
}
END_TEST

START_TEST(stuck_scrapers_make_way_for_new_ones)
{
    start();
    int stuck[40];
    for (int i = 0; i < COUNT(stuck); i++) {
        stuck[i] = send_request("GET /met");
    }
    assert_reply(SCRAPE, "200 OK");
    char byte = 0;
    ck_assert(recv(stuck[0], &byte, 1, 0) <= 0);
    stop();
    for (int i = 0; i < COUNT(stuck); i++) {
        ck_assert(recv(stuck[i], &byte, 1, 0) <= 0);
        close(stuck[i]);
    }
}
END_TEST

START_TEST(a_port_in_use_is_an_error)
{
    start();
    sw_error error;
    ck_assert_ptr_null(metrics_server_start(base, &place, &error));
    assert_contains(error.message, "in use");
    stop();
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_scrape_gets_the_latest_snapshot);
    tcase_add_test(tests, other_requests_are_refused);
    tcase_add_test(tests, stuck_scrapers_make_way_for_new_ones);
    tcase_add_test(tests, a_port_in_use_is_an_error);
}
