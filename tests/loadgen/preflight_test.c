#include "loadgen/engine/preflight.h"

#include "loadgen/engine/sources.h"
#include "tests/kit/kit.h"

#include <math.h>

static const machine usual = {
    .cores = 8,
    .files = 20000,
    .system_files = 1000000,
    .ports = 28000,
    .memory = UINT64_C(16) << 30,
    .process_memory = UINT64_MAX,
};

static const struct {
    demand load;
    uint64_t workers;
} fitting[] = {
    {{.clients = 100, .rate = 100, .sources = 1}, 1},
    {{.clients = 5000, .sources = 1}, 3},
    {{.clients = 5000, .is_cap = true, .sources = 1}, 1},
    {{.clients = 100, .rate = INFINITY, .sources = 1}, 8},
    {{.clients = 100, .rate = INFINITY, .sources = 1, .shares_cores = true}, 4},
    {{.clients = 3, .workers = 16, .sources = 1}, 3},
    {{.clients = 300000, .sources = 11}, 16},
    {{.clients = 0, .sources = 1}, 1},
};

START_TEST(workers_follow_cores_and_files)
{
    ck_assert_uint_eq(preflight_check(&fitting[_i].load, &usual, NULL), fitting[_i].workers);
}
END_TEST

static const struct {
    demand load;
    const char *advice;
} too_large[] = {
    {{.clients = 20000, .workers = 1, .sources = 1}, "leave out --workers"},
    {{.clients = 60000, .sources = 2}, "--source for 3"},
    {{.clients = 1200000, .sources = 100}, "fs.file-max"},
    {{.clients = 10000000, .sources = 1000}, "--shard"},
};

START_TEST(a_load_that_does_not_fit_gets_advice)
{
    sw_error error;
    ck_assert_uint_eq(preflight_check(&too_large[_i].load, &usual, &error), 0);
    assert_contains(error.message, too_large[_i].advice);
}
END_TEST

START_TEST(a_process_with_no_room_gets_advice)
{
    sw_error error;
    machine host = usual;
    host.process_memory = 1 << 20;
    ck_assert_uint_eq(preflight_check(&fitting[0].load, &host, &error), 0);
    assert_contains(error.message, "ulimit -v");
    host = usual;
    host.files = 0;
    ck_assert_uint_eq(preflight_check(&fitting[0].load, &host, &error), 0);
    assert_contains(error.message, "ulimit -n");
}
END_TEST

START_TEST(sources_are_spread_on_loopback_only_when_needed)
{
    route target;
    ck_assert(route_init(&target, &(endpoint){"127.0.0.1", 1}, NULL));
    source_set set = {0};
    source_set_spread(&set, &target, 1000, usual.ports);
    ck_assert_ptr_null(source_set_pick(&set, 0, &target.addresses[0]));

    source_set_spread(&set, &target, 100000, usual.ports);
    ck_assert_uint_ge(set.count * usual.ports / 2, 100000);
    ck_assert_ptr_eq(source_set_pick(&set, set.count + 1, &target.addresses[0]), &set.items[1]);
    source_set_free(&set);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, workers_follow_cores_and_files, 0, COUNT(fitting));
    tcase_add_loop_test(tests, a_load_that_does_not_fit_gets_advice, 0, COUNT(too_large));
    tcase_add_test(tests, a_process_with_no_room_gets_advice);
    tcase_add_test(tests, sources_are_spread_on_loopback_only_when_needed);
}
