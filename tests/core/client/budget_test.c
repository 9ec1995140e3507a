/* No server can hang or exhaust the process, and an honest one never meets a budget. */
#include "tests/kit/rig.h"

enum { SMALL_WORK = 2000000, SMALL_MEMORY = 256 << 10, KILOBYTE = 1024 };

static rig test;

static void open_with(size_t memory_bytes, uint64_t turn_work)
{
    rig_init(&test);
    test.profile.budget = (sw_budget){memory_bytes, turn_work};
    rig_start(&test, NULL, NULL);
    rig_set_io(&test, SW_IO_MAXCYCLES, 0);
}

static void expect_end(sw_cause cause)
{
    ck_assert_int_eq(sw_client_state(test.client), SW_CLIENT_ENDED);
    ck_assert_str_eq(sw_cause_text(sw_client_cause(test.client)), sw_cause_text(cause));
    ck_assert(!sw_client_wants_frames(test.client));
    rig_close(&test);
}

/* Each is endless, or as good as, and comes with the most opcodes that it may get for its budget.
 * Banks 1, 2 and 3 are bytes, program memory and the vector table. */
static const struct {
    const char *code;
    uint64_t most_opcodes;
} runaways[] = {
    {"top: bra top", SMALL_WORK},
    {"top: push r0, r255\n pop r0, r255\n bra top", SMALL_WORK / 100},
    {"top: load [r20], r21, r255\n bra top", SMALL_WORK / 100},
    {"move r1, 2 << 24\n top: add r2, 1\n store [r1, 100], r2\n bra top", SMALL_WORK / 4},
    {"move r0, 1 << 24\n move r2, 65536\n top: call CALL_MEMSET\n bra top", 100},
    {"move r0, 1 << 24\n move r1, 65536\n move r2, 1\n top: call CALL_QSORT\n bra top", 100},
    {"move r0, 9\n move r1, 1 << 19\n top: call CALL_MAP_MEM\n bra top", 100},
    {"move r0, RES_DELETE_MEMORY\n top: call CALL_RESET\n bra top", SMALL_WORK / 100},
    {"move r6, CALL_NOOP\n call CALL_SET_MULTICALL\n move r6, 0x7FFFFFFF\n call CALL_DO_MULTICALL",
     10},
    /* An exception handler that resumes, and then faults. */
    {"move r20, 3 << 24\n store [r20, VEC_EXCEPTION], r21\n move r20, 0x60 << 24\n"
     "store [r20, IO_EXCP_EX], r21\n div r22, r22, r21",
     SMALL_WORK / 10},
    /* A result handler that asks for two more results, down to the depth that is allowed. */
    {"move r20, 3 << 24\n store [r20, VEC_RESULT], r21\n bge r22, 60, out\n add r22, 1\n"
     "move r1, 0\n call CALL_GENERATE_RANDOM\n call CALL_GENERATE_RANDOM\n add r22, -1\n out: ret",
     SMALL_WORK / 2},
};

START_TEST(runaway_work_ends_the_client)
{
    open_with(16 << 20, SMALL_WORK);
    rig_map(&test, 1, SW_DATA_MEM, SW_MEM_8BIT, 65536);
    rig_map(&test, 2, SW_PROGRAM_MEM, SW_MEM_32BIT, 0);
    rig_map(&test, 3, SW_VECTOR_MEM, SW_MEM_32BIT, 0);
    rig_call(&test, SW_CALL_RESET, WORDS(rig_number(&test, SW_RES_CLEAR_REGISTERS)));
    rig_assemble(&test, 0, runaways[_i].code);
    rig_run(&test, 0);
    ck_assert_uint_le(sw_client_counters(test.client).opcodes, runaways[_i].most_opcodes);
    expect_end(SW_CAUSE_WORK_BUDGET);
}
END_TEST

START_TEST(each_turn_has_a_budget_of_its_own)
{
    open_with(SMALL_MEMORY, SMALL_WORK);
    rig_assemble(&test, 0, "move r16, 1900000\n top: dbgt r16, 1, top\n ret");
    for (int turn = 0; turn < 3; turn++) {
        rig_run(&test, 0);
    }
    ck_assert_int_eq(sw_client_state(test.client), SW_CLIENT_CONNECTED);
    ck_assert_uint_eq(sw_client_counters(test.client).opcodes, 3 * 1900002);
    rig_close(&test);
}
END_TEST

START_TEST(a_server_that_never_reads_ends_the_client)
{
    open_with(SMALL_MEMORY, SMALL_WORK);
    for (int i = 0; i < SMALL_MEMORY / KILOBYTE; i++) {
        rig_call(&test, SW_CALL_SEND_DATA, WORDS(0, SW_ZERO_PAGE_WORDS));
    }
    size_t size;
    sw_client_output(test.client, &size);
    ck_assert_uint_le(size, SMALL_MEMORY);
    ck_assert_uint_gt(size, SMALL_MEMORY * 9 / 10);
    expect_end(SW_CAUSE_MEMORY_BUDGET);
}
END_TEST

START_TEST(sendback_copies_count_as_memory)
{
    open_with(SMALL_MEMORY, SMALL_WORK);
    uint32_t bank = rig_map(&test, 1, SW_DATA_MEM, SW_MEM_8BIT, SMALL_MEMORY / 4);
    for (uint32_t i = 0; i < 4; i++) {
        rig_send(&test, SW_CMD_SENDBACK, rig_number(&test, SW_MATTR_SENDBACK_ADD),
                 WORDS(bank + i, SMALL_MEMORY / 4 - i));
    }
    expect_end(SW_CAUSE_MEMORY_BUDGET);
}
END_TEST

START_TEST(program_memory_counts_as_memory)
{
    open_with(SMALL_MEMORY, SMALL_WORK);
    uint32_t program = rig_map(&test, 1, SW_PROGRAM_MEM, SW_MEM_32BIT, 0);
    rig_call(&test, SW_CALL_MEMSET, WORDS(program, 1, SMALL_MEMORY / sizeof(uint32_t)));
    expect_end(SW_CAUSE_MEMORY_BUDGET);
}
END_TEST

START_TEST(what_is_freed_may_be_used_again)
{
    open_with(32 * KILOBYTE, SMALL_WORK);
    for (uint32_t round = 0; round < 600; round++) {
        uint32_t bank = rig_map(&test, 1, SW_DATA_MEM, SW_MEM_8BIT, 4 * KILOBYTE);
        rig_send(&test, SW_CMD_SENDBACK, rig_number(&test, SW_MATTR_SENDBACK_ADD),
                 WORDS(bank, KILOBYTE));
        rig_write(&test, SW_PROGRAM_MEM, 300, WORDS(rig_number(&test, SW_OP_RET) << 24, round));
        rig_run(&test, 300);
        rig_call(&test, SW_CALL_QSORT, WORDS(bank, 100, 2, 1));
        rig_call(&test, SW_CALL_SEND_DATA, WORDS(bank, KILOBYTE));
        sw_client_output_sent(test.client, KILOBYTE - 1);
        sw_client_receive(test.client, (const uint8_t[200]){1, 0, 1, 0}, 200, test.now);
        ck_assert_int_eq(sw_client_state(test.client), SW_CLIENT_CONNECTED);
        sw_client_connected(test.client, 0, test.now);
    }
    ck_assert_int_eq(test.exceptions, 0);
    rig_close(&test);
}
END_TEST

START_TEST(a_budget_too_small_to_start_names_itself)
{
    rig_init(&test);
    test.profile.budget.memory_bytes = (size_t)_i * KILOBYTE;
    test.world = sw_world_new(&test.constants);
    test.owns_world = true;
    test.client = sw_client_new(test.world, &test.profile, NULL, &test, 0);
    sw_client_connected(test.client, 0, 0);
    sw_client_key(test.client, 'a', true, 0);
    expect_end(SW_CAUSE_MEMORY_BUDGET);
}
END_TEST

START_TEST(the_default_budget_honours_the_data_size)
{
    rig_open(&test);
    uint32_t size = sw_features_get(&test.profile.features, SW_FV_DATA_SIZE) * KILOBYTE;
    uint32_t bank = rig_map(&test, 1, SW_DATA_MEM, SW_MEM_8BIT, size);
    rig_send(&test, SW_CMD_SENDBACK, rig_number(&test, SW_MATTR_SENDBACK_ADD), WORDS(bank, size));
    rig_call(&test, SW_CALL_SEND_DATA, WORDS(bank, size));
    rig_map(&test, 1, SW_DATA_MEM, SW_MEM_32BIT, size / 4);
    ck_assert_int_eq(rig_take_exception(&test), SW_NO_NAME);
    rig_map(&test, 2, SW_DATA_MEM, SW_MEM_8BIT, 1);
    ck_assert_int_eq(rig_take_exception(&test), SW_EXCP_NATIVE_CALL);
    ck_assert_int_eq(sw_client_state(test.client), SW_CLIENT_CONNECTED);
    rig_close(&test);
}
END_TEST

START_TEST(the_default_budget_allows_many_full_runs_in_one_turn)
{
    enum { RUNS = 50 };
    rig_open(&test);
    rig_assemble(&test, 0, "top: bra top");
    sw_buffer out = {0};
    for (int i = 0; i < RUNS; i++) {
        sw_packet_append(&out, rig_number(&test, SW_CMD_CALL), 0, WORDS(0), SW_LITTLE_ENDIAN);
        sw_packet_append(&out, rig_number(&test, SW_CMD_DATA), rig_number(&test, SW_IO_MEM),
                         WORDS(rig_number(&test, SW_IO_EXCP_EX), 0), SW_LITTLE_ENDIAN);
    }
    sw_client_receive(test.client, out.data, out.size, test.now);
    ck_assert_int_eq(test.exceptions, RUNS);
    ck_assert_int_eq(sw_client_state(test.client), SW_CLIENT_CONNECTED);
    sw_buffer_free(&out);
    rig_close(&test);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, runaway_work_ends_the_client, 0, COUNT(runaways));
    tcase_add_test(tests, each_turn_has_a_budget_of_its_own);
    tcase_add_test(tests, a_server_that_never_reads_ends_the_client);
    tcase_add_test(tests, sendback_copies_count_as_memory);
    tcase_add_test(tests, program_memory_counts_as_memory);
    tcase_add_test(tests, what_is_freed_may_be_used_again);
    tcase_add_loop_test(tests, a_budget_too_small_to_start_names_itself, 0, 4);
    tcase_add_test(tests, the_default_budget_honours_the_data_size);
    tcase_add_test(tests, the_default_budget_allows_many_full_runs_in_one_turn);
}
