/* The walker's inputs and awaits, on a real client. */
#include "tests/kit/rig.h"
#include "tests/kit/script.h"

enum { CLIENT = 5 };

static script test;
static rig device;
static walker state;
static const scenario_step *step;

static void begin(const char *text)
{
    script_open(&test, text);
    rig_init(&device);
    device.constants = test.scenario.constants;
    device.profile.features = test.scenario.populations[0].features;
    rig_start(&device, NULL, NULL);
    walker_init(&state, &test.walk, CLIENT, 0);
}

static void end(void)
{
    rig_close(&device);
    script_close(&test);
}

static void perform(void)
{
    uint64_t planned = 0;
    step = walker_next(&state, &test.walk, 0, &planned);
    ck_assert_ptr_nonnull(step);
    walker_perform(&state, &test.walk, step, device.client, device.now);
}

static void expect_event(sw_name event, uint32_t first, uint32_t second)
{
    sw_packet packet;
    ck_assert(rig_take(&device, &packet));
    ck_assert_uint_eq(packet.param, rig_number(&device, event));
    ck_assert_uint_eq(sw_packet_word(&packet, 1, device.profile.features.order), first);
    ck_assert_uint_eq(sw_packet_word(&packet, 2, device.profile.features.order), second);
}

static bool packet_answers(sw_name cmd, uint32_t param, const uint32_t *words, size_t count)
{
    sw_buffer bytes = {0};
    sw_packet packet;
    sw_packet_append(&bytes, rig_number(&device, cmd), param, words, count,
                     device.profile.features.order);
    ck_assert_int_eq(sw_packet_parse(bytes.data, bytes.size, &packet), SW_FRAME_WHOLE);
    bool answers = walker_packet_answers(&state, &test.walk, &step->await, &packet);
    sw_buffer_free(&bytes);
    return answers;
}

static bool write_answers(uint32_t offset, uint32_t value)
{
    rig_write(&device, SW_DATA_MEM, offset, WORDS(value));
    return walker_state_answers(&state, &test.walk, &step->await, device.client);
}

START_TEST(inputs_go_through_the_vector_table)
{
    begin("{`values`: {`column`: [10, 20, `0x30`]}, `steps`: [{`key`: `up`, `press`: `tap`},"
          "{`click`: [`column + count`, `client`]}, {`gamepad`: [`left`, `action`]}]}");
    perform();
    expect_event(SW_VEC_KEYPRESS, rig_number(&device, SW_KEY_UP), 1);
    expect_event(SW_VEC_KEYPRESS, rig_number(&device, SW_KEY_UP), 0);
    perform();
    expect_event(SW_VEC_SCREENCLICK, 0x32, CLIENT);
    perform();
    ck_assert_uint_eq(rig_io(&device, SW_IO_GAMEPAD),
                      rig_number(&device, SW_GPAD_LEFT) | rig_number(&device, SW_GPAD_ACTION));
    end();
}
END_TEST

START_TEST(text_waits_for_line_mode_and_is_filled_in)
{
    begin("{`values`: {`user`: [`ada`, `bob`]}, `steps`: [{`text`: `{{{user}}}{client * 2}`}]}");
    perform();
    ck_assert(!step->is_action && step->required);
    ck_assert(!walker_state_answers(&state, &test.walk, &step->await, device.client));
    uint32_t line = rig_map(&device, 1, SW_DATA_MEM, SW_MEM_8BIT, 32);
    rig_call(&device, SW_CALL_ENTER_LINEMODE, WORDS(line, 32, 0, rig_number(&device, SW_INP_TEXT)));
    ck_assert(walker_state_answers(&state, &test.walk, &step->await, device.client));
    perform();
    const char expected[] = "{bob}10";
    for (uint32_t i = 0; i < sizeof expected; i++) {
        ck_assert_uint_eq(rig_peek(&device, SW_DATA_MEM, line + i), expected[i]);
    }
    end();
}
END_TEST

START_TEST(only_the_packet_described_answers)
{
    begin("{`device`: {`byte_order`: `big`}, `define`: {`ECHO`: `8 * 8`}, `steps`: ["
          "{`key`: `a`, `await`: {`event`: `ECHO`, `args`: [null, `key`, 0]}},"
          "{`await`: {`call`: `CALL_ALERT`, `args`: [-1]}},"
          "{`await`: {`data`: 3, `type`: `IO_MEM`}}]}");
    perform();
    ck_assert(packet_answers(SW_CMD_EVENT, 64, WORDS(9, 'a', 0, 9)));
    ck_assert(!packet_answers(SW_CMD_EVENT, 64, WORDS(9, 'b', 0)));
    ck_assert(!packet_answers(SW_CMD_EVENT, 64, WORDS(9, 'a')));
    ck_assert(!packet_answers(SW_CMD_EVENT, 65, WORDS(9, 'a', 0)));
    ck_assert(!packet_answers(SW_CMD_CALL, 64, WORDS(9, 'a', 0)));
    ck_assert(!write_answers(0, 1));
    perform();
    uint32_t alert = rig_number(&device, SW_CALL_ALERT);
    ck_assert(packet_answers(SW_CMD_CALL, 0, WORDS(SW_NATIVE_BIT | alert, UINT32_MAX)));
    ck_assert(!packet_answers(SW_CMD_CALL, 0, WORDS(alert, UINT32_MAX)));
    perform();
    ck_assert(packet_answers(SW_CMD_DATA, rig_number(&device, SW_IO_MEM), WORDS(3, 1)));
    ck_assert(!packet_answers(SW_CMD_DATA, rig_number(&device, SW_IO_MEM), WORDS(4, 1)));
    ck_assert(!packet_answers(SW_CMD_DATA, rig_number(&device, SW_DATA_MEM), WORDS(3, 1)));
    end();
}
END_TEST

START_TEST(a_state_left_over_from_before_an_input_is_no_answer)
{
    begin("{`steps`: [{`key`: `a`, `await`: {`memory`: 2, `equals`: 7}},"
          "{`await`: {`memory`: 2, `equals`: 7}}]}");
    rig_write(&device, SW_DATA_MEM, 2, WORDS(7));
    perform();
    ck_assert(!write_answers(9, 1));
    ck_assert(!write_answers(2, 0));
    ck_assert(write_answers(2, 7));
    perform();
    ck_assert(write_answers(9, 2));
    end();
}
END_TEST

START_TEST(memory_tests_compare_as_signed)
{
    begin("{`steps`: [{`key`: `a`, `await`: {`memory`: 2, `at_least`: `count`}},"
          "{`key`: `a`, `await`: {`memory`: 2, `at_most`: -2}},"
          "{`key`: `a`, `await`: {`memory`: 2, `changes`: true}},"
          "{`key`: `a`, `await`: {`memory`: 2, `differs`: 4}},"
          "{`await`: {`memory`: `0x05000000`, `equals`: 0}}]}");
    perform();
    ck_assert(!write_answers(2, UINT32_MAX) && write_answers(2, 1));
    perform();
    ck_assert(!write_answers(2, UINT32_MAX) && write_answers(2, UINT32_MAX - 1));
    perform();
    ck_assert(!write_answers(2, UINT32_MAX - 1) && write_answers(2, 4));
    perform();
    ck_assert(!write_answers(2, 4) && write_answers(2, 5));
    perform();
    ck_assert(!write_answers(2, 0));
    end();
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, inputs_go_through_the_vector_table);
    tcase_add_test(tests, text_waits_for_line_mode_and_is_filled_in);
    tcase_add_test(tests, only_the_packet_described_answers);
    tcase_add_test(tests, a_state_left_over_from_before_an_input_is_no_answer);
    tcase_add_test(tests, memory_tests_compare_as_signed);
}
