/* A client that keeps no pixels may skip a multicall's drawing. One that draws never does, so the
 * two must agree on everything that a server can see. */
#include "support/random.h"
#include "tests/kit/rig.h"

enum { CASES = 4000, IMAGE = 1, TILES = 16, LIST_SIZE = 64, ARGUMENTS = 7 };

static rig rigs[2];
static uint64_t seed;

static void start(rig *test, bool draws)
{
    rig_init(test);
    test->profile.draws = draws;
    rig_start(test, NULL, NULL);
    rig_call(test, SW_CALL_CREATE_IMAGE, WORDS(IMAGE, 0, 0, 4, 4, 0));
    rig_call(test, SW_CALL_DEFINE_IMAGE_TILING, WORDS(IMAGE, 1, 1, TILES, 0));
    uint8_t list[LIST_SIZE];
    for (size_t i = 0; i < LIST_SIZE; i++) {
        list[i] = i == LIST_SIZE / 2 ? TILES : i % TILES;
    }
    uint32_t bank = rig_map(test, 1, SW_DATA_MEM, SW_MEM_8BIT, LIST_SIZE);
    rig_write_bytes(test, SW_DATA_MEM, bank, list, sizeof list);
    rig_map(test, 2, SW_REGISTER_MEM, SW_MEM_32BIT, 0);
    ck_assert_int_eq(test->exceptions, 0);
}

static bool one_in(uint32_t odds)
{
    return random_below(&seed, odds) == 0;
}

static void choose_argument(size_t index, uint32_t *mode, uint32_t *first)
{
    const rig *test = &rigs[0];
    *mode = 0;
    *first = IMAGE;
    if (index == 0 && !one_in(10)) {
        return;
    }
    *mode = (random_below(&seed, 6) - 2) & SW_OFFSET_MASK;
    *mode |= one_in(10) ? rig_number(test, SW_MC_XDIV) : 0;
    *first = random_below(&seed, TILES + 1);
    if (one_in(index == 1 ? 2 : 6)) {
        *mode |= rig_number(test, SW_MC_INDIRECT);
        *first = (one_in(10) ? 2U : 1U) << SW_BANK_SHIFT | random_below(&seed, LIST_SIZE + 1);
    }
}

START_TEST(skipping_the_drawing_changes_nothing_else)
{
    int raised = 0;
    start(&rigs[0], false);
    start(&rigs[1], true);
    for (int i = 0; i < CASES; i++) {
        uint32_t modes[ARGUMENTS] = {[6] = rig_number(&rigs[0], SW_CALL_RENDER_IMAGE)};
        uint32_t firsts[ARGUMENTS] = {[6] = random_below(&seed, 9)};
        for (size_t index = 0; index < ARGUMENTS - 1; index++) {
            choose_argument(index, &modes[index], &firsts[index]);
        }
        uint32_t divider = random_below(&seed, 5) - 2;
        for (int side = 0; side < 2; side++) {
            rig_set_io(&rigs[side], SW_IO_XDIVIDER, divider);
            rig_call(&rigs[side], SW_CALL_SET_MULTICALL, modes, ARGUMENTS);
            rig_call(&rigs[side], SW_CALL_DO_MULTICALL, firsts, ARGUMENTS);
        }
        ck_assert_uint_eq(rig_register(&rigs[0], 0), rig_register(&rigs[1], 0));
        ck_assert_uint_eq(rigs[0].exception.address, rigs[1].exception.address);
        sw_name exception = rig_take_exception(&rigs[0]);
        ck_assert_int_eq(exception, rig_take_exception(&rigs[1]));
        raised += exception != SW_NO_NAME;
    }
    ck_assert(raised > CASES / 5 && raised < CASES * 4 / 5);
    rig_close(&rigs[0]);
    rig_close(&rigs[1]);
}
END_TEST

START_TEST(a_target_may_reset_the_multicall_that_calls_it)
{
    rig *test = &rigs[0];
    rig_open(test);
    rig_call(test, SW_CALL_SET_MULTICALL, WORDS(0, 0, 0, 0, 0, 0, rig_number(test, SW_CALL_RESET)));
    rig_call(test, SW_CALL_DO_MULTICALL, WORDS(SW_FULL_RESET, 0, 0, 0, 0, 0, 3));
    int announcements = 0;
    for (sw_packet packet; rig_take(test, &packet);) {
        announcements += packet.cmd == rig_number(test, SW_CMD_FEATURES);
    }
    ck_assert_int_eq(announcements, 3);
    ck_assert_int_eq(test->exceptions, 0);
    rig_close(test);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, skipping_the_drawing_changes_nothing_else);
    tcase_add_test(tests, a_target_may_reset_the_multicall_that_calls_it);
}
