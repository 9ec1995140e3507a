#include "loadgen/engine/timers.h"

#include "support/random.h"
#include "tests/kit/kit.h"

enum { IDS = 200, ROUNDS = 20000 };

static uint64_t earliest(const uint64_t *model)
{
    uint64_t due = SW_NEVER;
    for (int id = 0; id < IDS; id++) {
        due = model[id] < due ? model[id] : due;
    }
    return due;
}

START_TEST(agrees_with_a_plain_array)
{
    timers set = {0};
    uint64_t model[IDS];
    memset(model, 0xFF, sizeof model);
    uint64_t seed = (uint64_t)_i;
    int faults = 0;
    for (int round = 0; round < ROUNDS; round++) {
        uint32_t id = round % 3 == 0 ? timers_first(&set).id : random_below(&seed, IDS);
        model[id] = random_below(&seed, 4) == 0 ? SW_NEVER : random_below(&seed, 500);
        timers_set(&set, id, model[id]);

        timer first = timers_first(&set);
        uint32_t other = random_below(&seed, IDS);
        faults += first.due != earliest(model) || model[first.id] != first.due ||
                  timers_due(&set, other) != model[other];
    }
    ck_assert_int_eq(faults, 0);
    timers_free(&set);
}
END_TEST

START_TEST(cancelling_an_unknown_timer_does_nothing)
{
    timers set = {0};
    timers_set(&set, 7, SW_NEVER);
    ck_assert_uint_eq(timers_first(&set).due, SW_NEVER);
    ck_assert_uint_eq(set.capacity, 0);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, agrees_with_a_plain_array, 0, 3);
    tcase_add_test(tests, cancelling_an_unknown_timer_does_nothing);
}
