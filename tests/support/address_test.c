#include "support/address.h"
#include "tests/kit/kit.h"

#include <unistd.h>

static const char *const addresses[] = {"localhost:1", "127.0.0.1:65535", "[::1]:7000"};

START_TEST(an_address_is_written_as_it_was_read)
{
    endpoint place;
    char text[ENDPOINT_TEXT_SIZE];
    ck_assert(endpoint_parse(addresses[_i], &place, NULL));
    endpoint_format(&place, text);
    ck_assert_str_eq(text, addresses[_i]);
}
END_TEST

static const char *const faults[][2] = {
    {"localhost", "HOST:PORT"}, {":80", "HOST:PORT"}, {"[::1]", "HOST:PORT"},
    {"tcp://a:1", "HOST:PORT"}, {"::1:80", "IPv6"},   {"a:0", "from 1 to 65535"},
    {"a:65536", "65535"},       {"a:-1", "65535"},    {"a:", "65535"}};

START_TEST(a_bad_address_says_what_to_write)
{
    endpoint place;
    sw_error error;
    ck_assert(!endpoint_parse(faults[_i][0], &place, &error));
    assert_contains(error.message, faults[_i][1]);
}
END_TEST

START_TEST(a_listener_is_on_loopback_and_keeps_its_port_to_itself)
{
    endpoint place;
    sw_error error;
    ck_assert(endpoint_parse_listen("0", &place, &error));
    ck_assert_str_eq(place.host, "127.0.0.1");
    int listener = endpoint_listen(&place, &error);
    address found;
    ck_assert(listener >= 0 && endpoint_resolve(&place, &found, 1, &error) == 1);
    int caller = socket(AF_INET, SOCK_STREAM, 0);
    ck_assert_int_eq(connect(caller, (struct sockaddr *)&found.storage, found.size), 0);
    ck_assert_int_eq(endpoint_listen(&place, &error), -1);
    assert_contains(error.message, "cannot listen on 127.0.0.1:");
    close(caller);
    close(listener);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, an_address_is_written_as_it_was_read, 0, COUNT(addresses));
    tcase_add_loop_test(tests, a_bad_address_says_what_to_write, 0, COUNT(faults));
    tcase_add_test(tests, a_listener_is_on_loopback_and_keeps_its_port_to_itself);
}
