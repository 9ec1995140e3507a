#include "loadgen/engine/frames.h"

#include "tests/kit/kit.h"

enum { PERIOD = 30000, PARTS_OF_PERIOD = 10 };

static const struct {
    uint32_t clients, workers;
} crowds[] = {{50, 1}, {60, 20}, {500, 1}, {1000, 3}, {3000, 1}, {10000, 1}, {100000, 8}};

START_TEST(every_tenth_of_the_period_has_its_share_of_frames)
{
    uint32_t clients = crowds[_i].clients;
    uint32_t workers = crowds[_i].workers;
    int counts[PARTS_OF_PERIOD] = {0};
    for (uint32_t number = 0; number < clients; number++) {
        uint64_t offset = frames_offset(number / workers, number % workers, workers, PERIOD);
        counts[offset * PARTS_OF_PERIOD / PERIOD]++;
    }
    int share = (int)clients / PARTS_OF_PERIOD;
    for (int i = 0; i < PARTS_OF_PERIOD; i++) {
        ck_assert_int_le(abs(counts[i] - share), 1 + share / 20);
    }
}
END_TEST

START_TEST(neighbours_share_a_place_only_in_a_large_crowd)
{
    ck_assert_uint_ne(frames_offset(16, 0, 1, PERIOD), frames_offset(17, 0, 1, PERIOD));
    ck_assert_uint_eq(frames_offset(8000, 0, 1, PERIOD), frames_offset(8015, 0, 1, PERIOD));
    ck_assert_uint_ne(frames_offset(8000, 0, 1, PERIOD), frames_offset(8016, 0, 1, PERIOD));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_tenth_of_the_period_has_its_share_of_frames, 0, COUNT(crowds));
    tcase_add_test(tests, neighbours_share_a_place_only_in_a_large_crowd);
}
