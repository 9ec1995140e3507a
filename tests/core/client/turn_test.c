/* Frames, the timer and sendback, as a host that leaves frames out sees them. */
#include "tests/kit/rig.h"

static rig test;

static bool frame_sends(sw_name cmd)
{
    sw_client_frame(test.client, test.now);
    sw_packet packet;
    return rig_take(&test, &packet) && packet.cmd == rig_number(&test, cmd);
}

static void watch(uint32_t address, uint32_t count)
{
    rig_send(&test, SW_CMD_SENDBACK, rig_number(&test, SW_MATTR_SENDBACK_ADD),
             WORDS(address, count));
}

START_TEST(frames_are_wanted_only_while_code_can_run_in_them)
{
    rig_open(&test);
    ck_assert(!sw_client_wants_frames(test.client));
    rig_assemble(&test, 0, "add r16, 1\n ret");
    rig_set_vector(&test, SW_VEC_VBLANK, 0);
    ck_assert(sw_client_wants_frames(test.client));
    sw_client_frame(test.client, test.now);
    rig_set_io(&test, SW_IO_EXCP_EX, 1);
    ck_assert(!sw_client_wants_frames(test.client));
    sw_client_frame(test.client, test.now);
    ck_assert_uint_eq(rig_register(&test, 16), 1);
    ck_assert_uint_eq(sw_client_counters(test.client).frames, 1);
    rig_close(&test);
}
END_TEST

START_TEST(a_native_frame_handler_runs_but_is_not_counted)
{
    rig_open(&test);
    rig_set_vector(&test, SW_VEC_VBLANK, SW_NATIVE_BIT | rig_number(&test, SW_CALL_SEND_EVENT));
    ck_assert(sw_client_wants_frames(test.client));
    ck_assert(frame_sends(SW_CMD_EVENT));
    ck_assert_uint_eq(sw_client_counters(test.client).frames, 0);
    rig_close(&test);
}
END_TEST

START_TEST(sendback_wants_one_frame_after_a_change)
{
    rig_open(&test);
    watch(10, 4);
    ck_assert(!frame_sends(SW_CMD_DATA));
    ck_assert(!sw_client_wants_frames(test.client));
    rig_write(&test, SW_DATA_MEM, 13, WORDS(1));
    ck_assert(sw_client_wants_frames(test.client));
    ck_assert(frame_sends(SW_CMD_DATA));
    ck_assert(!sw_client_wants_frames(test.client));
    rig_close(&test);
}
END_TEST

START_TEST(a_watched_timer_wants_every_frame)
{
    rig_open(&test);
    watch(SW_IO_BANK << SW_BANK_SHIFT | rig_number(&test, SW_IO_TIMER), 1);
    for (int frame = 0; frame < 3; frame++) {
        test.now++;
        ck_assert(sw_client_wants_frames(test.client));
        ck_assert(frame_sends(SW_CMD_DATA));
    }
    rig_close(&test);
}
END_TEST

static const struct {
    uint32_t timer;
    uint32_t trigger;
    uint64_t wait;
} triggers[] = {
    {100, 600, 500}, {0xFFFFFF00, 0x100, 0x200},  {100, 100, 0},
    {100, 99, 0},    {0, 0x7FFFFFFF, 0x7FFFFFFF}, {0, 0x80000000, 0},
};

START_TEST(the_timer_fires_once_at_its_deadline)
{
    rig_open(&test);
    rig_set_io(&test, SW_IO_TIMER, triggers[_i].timer);
    ck_assert_uint_eq(sw_client_deadline(test.client), SW_NEVER);
    rig_set_io(&test, SW_IO_TIMER_TRIGGER, triggers[_i].trigger);
    ck_assert_uint_eq(sw_client_deadline(test.client), test.now + triggers[_i].wait);
    if (triggers[_i].wait > 0) {
        test.now += triggers[_i].wait - 1;
        ck_assert(!frame_sends(SW_CMD_EVENT));
        test.now++;
    }
    ck_assert(frame_sends(SW_CMD_EVENT));
    ck_assert(!frame_sends(SW_CMD_EVENT));
    ck_assert_uint_eq(sw_client_deadline(test.client), SW_NEVER);
    rig_close(&test);
}
END_TEST

START_TEST(setting_the_timer_moves_the_deadline)
{
    rig_open(&test);
    rig_set_io(&test, SW_IO_TIMER_TRIGGER, 1000);
    rig_set_io(&test, SW_IO_TIMER, 900);
    ck_assert_uint_eq(sw_client_deadline(test.client), test.now + 100);
    rig_close(&test);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, frames_are_wanted_only_while_code_can_run_in_them);
    tcase_add_test(tests, a_native_frame_handler_runs_but_is_not_counted);
    tcase_add_test(tests, sendback_wants_one_frame_after_a_change);
    tcase_add_test(tests, a_watched_timer_wants_every_frame);
    tcase_add_loop_test(tests, the_timer_fires_once_at_its_deadline, 0, COUNT(triggers));
    tcase_add_test(tests, setting_the_timer_moves_the_deadline);
}
