/* Clients of one world hold one copy of what they have in common, and yet cannot see each other. */
#include "tests/kit/rig.h"

#include <malloc.h>

enum { CLIENTS = 1000, PROGRAM_WORDS = 2000, KILOBYTE = 1024 };

/* A sanitizer replaces the allocator, and then defines this. */
extern size_t __sanitizer_get_current_allocated_bytes(void) __attribute__((weak));

static size_t heap_in_use(void)
{
    return __sanitizer_get_current_allocated_bytes != NULL
               ? __sanitizer_get_current_allocated_bytes()
               : mallinfo2().uordblks;
}

static rig rigs[CLIENTS];

static void start(size_t index)
{
    rig_init(&rigs[index]);
    rig_start(&rigs[index], index > 0 ? rigs[0].world : NULL, NULL);
    sw_buffer_free(&rigs[index].packet);
}

static void close_all(size_t count)
{
    while (count > 0) {
        rig_close(&rigs[--count]);
    }
}

/* Uploads a program that adds `step` to R[16] near its end, in pieces of `piece` words. */
static void upload(rig *test, uint32_t step, size_t piece)
{
    uint32_t words[PROGRAM_WORDS];
    for (uint32_t i = 0; i < PROGRAM_WORDS; i++) {
        words[i] = rig_number(test, SW_OP_ADD3) << 24 | 17 << 16 | i;
    }
    words[PROGRAM_WORDS - 3] = rig_number(test, SW_OP_ADD3C) << 24 | 16 << 16 | 16 << 8 | 1;
    words[PROGRAM_WORDS - 2] = rig_number(test, SW_OP_RET) << 24;
    words[PROGRAM_WORDS - 1] = step;
    for (size_t done = 0; done < PROGRAM_WORDS; done += piece) {
        size_t length = PROGRAM_WORDS - done < piece ? PROGRAM_WORDS - done : piece;
        rig_write(test, SW_PROGRAM_MEM, (uint32_t)done, words + done, length);
    }
}

/* The bytes that each further client costs, once it has played a frame. The first half of them
 * fill the allocator's caches, which it counts as in use. */
static size_t cost_of_playing(bool patched)
{
    size_t before = 0;
    for (uint32_t i = 0; i < CLIENTS; i++) {
        before = i == CLIENTS / 2 ? heap_in_use() : before;
        start(i);
        rig *test = &rigs[i];
        uint32_t step = patched ? i + 1 : 7;
        upload(test, step, 100 + 77 * (i % 10));
        rig_set_vector(test, SW_VEC_VBLANK, 0);
        uint32_t bank = rig_map(test, 1, SW_DATA_MEM, SW_MEM_8BIT, 256);
        rig_send(test, SW_CMD_SENDBACK, rig_number(test, SW_MATTR_SENDBACK_ADD), WORDS(bank, 8));
        sw_client_key(test->client, 'a', true, test->now);
        sw_client_frame(test->client, test->now);
        rig_discard_output(test);
        ck_assert_uint_eq(rig_register(test, 16), step);
    }
    size_t cost = (heap_in_use() - before) / (CLIENTS / 2);
    close_all(CLIENTS);
    return cost;
}

START_TEST(a_client_of_a_shared_program_owns_a_few_kilobytes)
{
    size_t cost = cost_of_playing(false);
    ck_assert_uint_gt(cost, 2 * KILOBYTE);
    ck_assert_uint_le(cost, 7 * KILOBYTE / 2);
}
END_TEST

START_TEST(a_patch_costs_one_page)
{
    ck_assert_uint_le(cost_of_playing(true), 9 * KILOBYTE);
}
END_TEST

START_TEST(old_versions_of_a_program_are_not_kept)
{
    start(0);
    upload(&rigs[0], 1, PROGRAM_WORDS);
    size_t before = 0;
    for (uint32_t step = 1; step <= 500; step++) {
        before = step == 10 ? heap_in_use() : before;
        rig_write(&rigs[0], SW_PROGRAM_MEM, PROGRAM_WORDS - 1, &step, 1);
        rig_run(&rigs[0], PROGRAM_WORDS - 3);
    }
    ck_assert_uint_le(heap_in_use(), before + 4 * KILOBYTE);
    ck_assert_uint_eq(rig_register(&rigs[0], 16), 500 * 501 / 2);
    close_all(1);
}
END_TEST

START_TEST(a_write_to_shared_memory_is_private)
{
    for (size_t i = 0; i < 2; i++) {
        start(i);
        upload(&rigs[i], 7, PROGRAM_WORDS);
        rig_set_vector(&rigs[i], SW_VEC_KEYPRESS, 0);
        rig_run(&rigs[i], 0);
    }
    rig_write(&rigs[0], SW_PROGRAM_MEM, PROGRAM_WORDS - 1, WORDS(100));
    rig_set_vector(&rigs[0], SW_VEC_KEYPRESS, PROGRAM_WORDS - 2);
    for (size_t i = 0; i < 2; i++) {
        rig_run(&rigs[i], 0);
        sw_client_key(rigs[i].client, 'a', true, rigs[i].now);
    }
    ck_assert_uint_eq(rig_register(&rigs[0], 16), 107);
    ck_assert_uint_eq(rig_register(&rigs[1], 16), 21);
    close_all(2);
}
END_TEST

START_TEST(one_client_s_banks_are_not_another_s)
{
    for (size_t i = 0; i < 2; i++) {
        start(i);
        rig_assemble(&rigs[i], 0, "move r17, 1 << 24\n load [r17], r16\n ret");
    }
    rig_map(&rigs[0], 1, SW_DATA_MEM, SW_MEM_32BIT, 1);
    rig_run(&rigs[0], 0);
    rig_run(&rigs[1], 0);
    ck_assert_int_eq(rig_take_exception(&rigs[0]), SW_NO_NAME);
    ck_assert_int_eq(rig_take_exception(&rigs[1]), SW_EXCP_MEM_READ);
    close_all(2);
}
END_TEST

START_TEST(equal_code_keeps_each_device_s_limits)
{
    start(0);
    rig_init(&rigs[1]);
    sw_features_set(&rigs[1].profile.features, SW_FV_PROGRAM_SIZE, 4);
    sw_features_set(&rigs[1].profile.features, SW_FV_STACK_SIZE, 2);
    rig_start(&rigs[1], rigs[0].world, NULL);
    const uint32_t ret = rig_number(&rigs[0], SW_OP_RET) << 24;
    const uint32_t push_three = rig_number(&rigs[0], SW_OP_PUSH) << 24 | 2;
    const uint32_t pop_three = rig_number(&rigs[0], SW_OP_POP) << 24 | 2;
    const uint32_t add_word_four = rig_number(&rigs[0], SW_OP_ADD3C) << 24 | 3;
    for (size_t i = 0; i < 2; i++) {
        rig_write(&rigs[i], SW_PROGRAM_MEM, 0, WORDS(add_word_four, push_three, pop_three, ret));
        rig_run(&rigs[i], 0);
        ck_assert_int_eq(rig_take_exception(&rigs[i]), i == 0 ? SW_NO_NAME : SW_EXCP_ILLEGAL_OP);
        rig_run(&rigs[i], 1);
        ck_assert_int_eq(rig_take_exception(&rigs[i]), i == 0 ? SW_NO_NAME : SW_EXCP_STACK);
    }
    close_all(2);
}
END_TEST

/* Were the page decoded again after each write, this would pass the work budget many times over. */
START_TEST(code_may_rewrite_itself_for_a_whole_run)
{
    start(0);
    rig_map(&rigs[0], 1, SW_PROGRAM_MEM, SW_MEM_32BIT, 0);
    rig_assemble(&rigs[0], 0,
                 "move r17, (1 << 24) + step\n move r18, 300000\n"
                 "top: store [r17], r18\n @word OP_ADD3C << 24 | 16 << 16 | 16 << 8 | 2\n"
                 "dbgt r18, 1, top\n ret\n step: @word 0");
    rig_run(&rigs[0], 0);
    ck_assert_int_eq(sw_client_state(rigs[0].client), SW_CLIENT_CONNECTED);
    ck_assert_uint_eq(rig_register(&rigs[0], 16), (uint32_t)(UINT64_C(300000) * 300001 / 2));
    close_all(1);
}
END_TEST

/* The third program's decoded page is likely to get the address of the first one's. */
START_TEST(a_loop_of_a_freed_page_is_forgotten)
{
    const char *const programs[] = {
        "move r17, 2\n top: add r16, 1\n add r16, 10\n dbgt r17, 1, top\n ret",
        "ret",
        "move r17, 2\n add r16, 100\n top: add r16, 1000\n dbgt r17, 1, top\n ret",
        "ret",
    };
    start(0);
    for (int i = 0; i < 10 * COUNT(programs); i++) {
        rig_assemble(&rigs[0], 0, programs[i % COUNT(programs)]);
        rig_run(&rigs[0], 0);
    }
    ck_assert_uint_eq(rig_register(&rigs[0], 16), 10 * 2122);
    close_all(1);
}
END_TEST

/* More clients have output waiting than the world keeps buffers for, twice over. */
START_TEST(output_that_waits_stays_with_its_client)
{
    enum { WAITING = 200, KEY_AT = SW_HEADER_SIZE + sizeof(uint32_t) };
    for (size_t i = 0; i < WAITING; i++) {
        start(i);
        rig_discard_output(&rigs[i]);
    }
    for (uint32_t first_key = 0; first_key < 2 * WAITING; first_key += WAITING) {
        for (uint32_t i = 0; i < WAITING; i++) {
            sw_client_key(rigs[i].client, first_key + i, true, rigs[i].now);
        }
        for (uint32_t i = 0; i < WAITING; i++) {
            size_t size = 0;
            const uint8_t *event = sw_client_output(rigs[i].client, &size);
            ck_assert_uint_eq(size, SW_HEADER_SIZE + 4 * sizeof(uint32_t));
            ck_assert_uint_eq(sw_wire_get(event + KEY_AT, 4, SW_LITTLE_ENDIAN), first_key + i);
            sw_client_output_sent(rigs[i].client, size);
        }
    }
    close_all(WAITING);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, output_that_waits_stays_with_its_client);
    tcase_add_test(tests, a_client_of_a_shared_program_owns_a_few_kilobytes);
    tcase_add_test(tests, a_patch_costs_one_page);
    tcase_add_test(tests, old_versions_of_a_program_are_not_kept);
    tcase_add_test(tests, a_write_to_shared_memory_is_private);
    tcase_add_test(tests, one_client_s_banks_are_not_another_s);
    tcase_add_test(tests, equal_code_keeps_each_device_s_limits);
    tcase_add_test(tests, a_loop_of_a_freed_page_is_forgotten);
    tcase_add_test(tests, code_may_rewrite_itself_for_a_whole_run);
}
