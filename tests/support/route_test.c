#include "support/route.h"
#include "tests/kit/kit.h"

#include <arpa/inet.h>
#include <stdio.h>

#define IP(a, b, c, d) ((uint32_t)(a) << 24 | (b) << 16 | (c) << 8 | (d))

/* These tests only work out addresses; nothing connects. */
static route way;
static address picked;
static sw_error error;

static void aim_at(const char *host)
{
    endpoint target = {.port = 7000};
    snprintf(target.host, sizeof target.host, "%s", host);
    ck_assert_msg(route_init(&way, &target, &error), "%s", error.message);
}

static void assert_picks(uint32_t ip, uint32_t port, uint32_t wanted_ip, uint16_t wanted_port)
{
    ck_assert_msg(route_pick(&way, ip, port, 0, &picked, &error), "%s", error.message);
    const struct sockaddr_in *v4 = (const struct sockaddr_in *)&picked.storage;
    ck_assert_uint_eq(ntohl(v4->sin_addr.s_addr), wanted_ip);
    ck_assert_uint_eq(ntohs(v4->sin_port), wanted_port);
}

START_TEST(zero_means_the_targets_own_host_or_port)
{
    aim_at("127.0.0.2");
    assert_picks(0, 0, IP(127, 0, 0, 2), 7000);
    assert_picks(0, 7001, IP(127, 0, 0, 2), 7001);
    assert_picks(IP(127, 0, 0, 2), 0, IP(127, 0, 0, 2), 7000);
}
END_TEST

START_TEST(another_host_must_be_allowed)
{
    aim_at("127.0.0.2");
    ck_assert(!route_pick(&way, IP(127, 0, 0, 3), 1, 0, &picked, &error));
    assert_contains(error.message, "--allow-redirect 127.0.0.3");
    ck_assert(route_allow(&way, "127.0.0.3", &error));
    assert_picks(IP(127, 0, 0, 3), 1, IP(127, 0, 0, 3), 1);
    ck_assert(!route_pick(&way, IP(127, 0, 0, 4), 1, 0, &picked, &error));
}
END_TEST

START_TEST(allowing_loopback_allows_nothing_else)
{
    aim_at("127.0.0.1");
    ck_assert(route_is_loopback(&way));
    way.allows_loopback = true;
    assert_picks(IP(127, 9, 8, 7), 65535, IP(127, 9, 8, 7), 65535);
    ck_assert(!route_pick(&way, IP(192, 0, 2, 1), 1, 0, &picked, &error));
    aim_at("192.0.2.1");
    ck_assert(!route_is_loopback(&way));
}
END_TEST

START_TEST(a_port_is_not_cut_to_16_bits)
{
    aim_at("127.0.0.1");
    ck_assert(!route_pick(&way, 0, 65536 + 80, 0, &picked, &error));
    assert_contains(error.message, "65616");
}
END_TEST

START_TEST(an_ipv6_target_can_redirect_to_another_port)
{
    aim_at("::1");
    ck_assert(route_is_loopback(&way));
    ck_assert(route_pick(&way, 0, 9, 5, &picked, &error));
    ck_assert_int_eq(picked.storage.ss_family, AF_INET6);
    ck_assert_uint_eq(ntohs(((const struct sockaddr_in6 *)&picked.storage)->sin6_port), 9);
    ck_assert(!route_allow(&way, "::1", &error));
    assert_contains(error.message, "no IPv4 address");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, zero_means_the_targets_own_host_or_port);
    tcase_add_test(tests, another_host_must_be_allowed);
    tcase_add_test(tests, allowing_loopback_allows_nothing_else);
    tcase_add_test(tests, a_port_is_not_cut_to_16_bits);
    tcase_add_test(tests, an_ipv6_target_can_redirect_to_another_port);
}
