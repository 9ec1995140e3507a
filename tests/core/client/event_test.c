/* Events that interrupt code, and change what it was using. */
#include "tests/kit/rig.h"

enum { HANDLER = 1000 };

static rig test;

/* With no source of randomness and a length of 0, this call does nothing but give a result. */
#define CAUSE_RESULT "move r1, 0\n call CALL_GENERATE_RANDOM\n"

static void open_with(const char *code, sw_name event, const char *handler)
{
    rig_open(&test);
    rig_assemble(&test, 0, code);
    rig_assemble(&test, HANDLER, handler);
    rig_set_vector(&test, event, HANDLER);
}

START_TEST(a_handler_may_remap_the_bank_that_its_caller_is_using)
{
    open_with(
        "move r17, 1 << 24\n store [r17, 99], r17\n" CAUSE_RESULT "store [r17, 99], r17\n ret",
        SW_VEC_RESULT, "move r0, 1\n move r1, 9\n move r2, DATA_MEM\n call CALL_MAP_MEM\n ret");
    uint32_t bank = rig_map(&test, 1, SW_DATA_MEM, SW_MEM_32BIT, 100);
    rig_run(&test, 0);
    ck_assert_int_eq(rig_take_exception(&test), SW_EXCP_MEM_WRITE);
    ck_assert_uint_eq(test.exception.address, bank + 99);
    rig_close(&test);
}
END_TEST

START_TEST(a_handler_may_rewrite_its_caller_s_next_instruction)
{
    open_with(CAUSE_RESULT "move r16, 1\n ret", SW_VEC_RESULT,
              "move r20, 1 << 24\n move r21, OP_RET << 24\n store [r20, 2], r21\n ret");
    rig_map(&test, 1, SW_PROGRAM_MEM, SW_MEM_32BIT, 0);
    rig_run(&test, 0);
    ck_assert_int_eq(rig_take_exception(&test), SW_NO_NAME);
    ck_assert_uint_eq(rig_register(&test, 16), 0);
    rig_close(&test);
}
END_TEST

START_TEST(clearing_the_program_ends_interrupted_code_too)
{
    open_with(CAUSE_RESULT "ret", SW_VEC_RESULT,
              "move r0, RES_CLEAR_PROGRAM\n call CALL_RESET\n ret");
    rig_run(&test, 0);
    ck_assert_int_eq(rig_take_exception(&test), SW_NO_NAME);
    ck_assert_uint_eq(sw_client_counters(test.client).opcodes, 4);
    rig_close(&test);
}
END_TEST

START_TEST(an_exception_abandons_interrupted_code_though_it_is_cleared)
{
    open_with(CAUSE_RESULT "move r16, 1\n ret", SW_VEC_RESULT, "div r20, r20, r21");
    rig_assemble(&test, 2 * HANDLER, "move r22, 0x60 << 24\n store [r22, IO_EXCP_EX], r21\n ret");
    rig_set_vector(&test, SW_VEC_EXCEPTION, 2 * HANDLER);
    rig_run(&test, 0);
    ck_assert_uint_eq(rig_io(&test, SW_IO_EXCP_EX), 0);
    ck_assert_uint_eq(test.exception.pc, HANDLER + 1);
    ck_assert_int_eq(test.exception.native, SW_NO_NAME);
    ck_assert_uint_eq(rig_register(&test, 16), 0);
    rig_close(&test);
}
END_TEST

START_TEST(a_handler_has_a_stack_and_a_cycle_count_of_its_own)
{
    open_with("move r16, 5\n push r16\n" CAUSE_RESULT "pop r17\n ret", SW_VEC_RESULT,
              "move r16, 4\n top: dbgt r16, 1, top\n ret");
    rig_set_io(&test, SW_IO_MAXCYCLES, 6);
    rig_run(&test, 0);
    ck_assert_int_eq(rig_take_exception(&test), SW_NO_NAME);
    ck_assert_uint_eq(rig_register(&test, 17), 5);
    ck_assert_uint_eq(rig_io(&test, SW_IO_CYCLES), 12);
    rig_assemble(&test, HANDLER, "pop r18\n ret");
    rig_run(&test, 0);
    ck_assert_int_eq(rig_take_exception(&test), SW_EXCP_STACK);
    rig_close(&test);
}
END_TEST

START_TEST(events_nest_64_deep)
{
    open_with(CAUSE_RESULT "ret", SW_VEC_RESULT, "add r16, 1\n" CAUSE_RESULT "ret");
    rig_run(&test, 0);
    ck_assert_int_eq(test.exceptions, 1);
    ck_assert_int_eq(rig_take_exception(&test), SW_EXCP_STACK);
    ck_assert_uint_eq(rig_register(&test, 16), 64);
    rig_close(&test);
}
END_TEST

START_TEST(a_result_that_names_no_function_cannot_recurse_for_ever)
{
    rig_open(&test);
    rig_set_vector(&test, SW_VEC_RESULT, UINT32_MAX);
    rig_run(&test, UINT32_MAX);
    ck_assert_int_eq(rig_take_exception(&test), SW_EXCP_STACK);
    rig_close(&test);
}
END_TEST

START_TEST(a_reset_waits_for_the_end_of_the_store_that_asks_for_it)
{
    rig_open(&test);
    rig_assemble(&test, 0,
                 "move r20, (0x60 << 24) + IO_NETSTATE\n move r21, NS_RESET\n"
                 "store [r20]+, r21, r22\n ret");
    rig_run(&test, 0);
    ck_assert_int_eq(rig_take_exception(&test), SW_NO_NAME);
    ck_assert_uint_eq(rig_register(&test, 20), 0);
    sw_packet packet;
    ck_assert(rig_take(&test, &packet));
    ck_assert_uint_eq(packet.cmd, rig_number(&test, SW_CMD_FEATURES));
    rig_close(&test);
}
END_TEST

START_TEST(an_overridden_netstate_sees_each_change_and_spares_memory)
{
    open_with("ret", SW_VEC_NETSTATE, "mul r16, 16\n add r16, r1\n ret");
    sw_client_disconnected(test.client, test.now);
    sw_client_disconnected(test.client, test.now);
    sw_client_connected(test.client, 0, test.now);
    ck_assert_uint_eq(rig_register(&test, 16), 16 * rig_number(&test, SW_NS_CONNECTING) +
                                                   rig_number(&test, SW_NS_CONNECTED));
    rig_close(&test);
}
END_TEST

START_TEST(a_second_exception_is_fatal_and_the_hook_hears_of_it)
{
    rig_open(&test);
    rig_call(&test, SW_CALL_SEND_DATA, WORDS(250, 10));
    ck_assert(!test.exception.fatal);
    ck_assert_int_eq(test.exception.native, SW_CALL_SEND_DATA);
    ck_assert_uint_eq(test.exception.address, SW_ZERO_PAGE_WORDS);
    rig_write(&test, SW_VECTOR_MEM, SW_VECTOR_COUNT, WORDS(0));
    ck_assert(test.exception.fatal);
    ck_assert_int_eq(test.exception.kind, SW_EXCP_MEM_WRITE);
    ck_assert_int_eq(sw_client_cause(test.client), SW_CAUSE_FATAL_EXCEPTION);
    rig_close(&test);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_handler_may_remap_the_bank_that_its_caller_is_using);
    tcase_add_test(tests, a_handler_may_rewrite_its_caller_s_next_instruction);
    tcase_add_test(tests, clearing_the_program_ends_interrupted_code_too);
    tcase_add_test(tests, an_exception_abandons_interrupted_code_though_it_is_cleared);
    tcase_add_test(tests, a_handler_has_a_stack_and_a_cycle_count_of_its_own);
    tcase_add_test(tests, events_nest_64_deep);
    tcase_add_test(tests, a_result_that_names_no_function_cannot_recurse_for_ever);
    tcase_add_test(tests, a_reset_waits_for_the_end_of_the_store_that_asks_for_it);
    tcase_add_test(tests, an_overridden_netstate_sees_each_change_and_spares_memory);
    tcase_add_test(tests, a_second_exception_is_fatal_and_the_hook_hears_of_it);
}
