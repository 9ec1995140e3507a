/* Assembled programs, run on the client and compared with what their text says. */
#include "core/assembler.h"
#include "support/random.h"
#include "tests/kit/rig.h"
#include "tests/kit/shuffle.h"

enum { PROGRAM_WORDS = 1 << 18 };

/* Frees the text, and leaves the rig open. */
static void run(rig *test, uint64_t seed, sw_buffer *text)
{
    rig_init(test);
    shuffle_constants(&test->constants, seed);
    sw_features_set(&test->profile.features, SW_FV_PROGRAM_SIZE, PROGRAM_WORDS);
    rig_start(test, NULL, NULL);
    const sw_assembly_options options = {.constants = &test->constants};
    sw_program program;
    sw_error error;
    ck_assert_msg(sw_assemble(sw_buffer_text(text), &options, &program, &error), "%s",
                  error.message);
    rig_write(test, SW_PROGRAM_MEM, 0, program.words, program.count);
    rig_run(test, 0);
    ck_assert_int_eq(rig_take_exception(test), SW_NO_NAME);
    sw_program_free(&program);
    sw_buffer_free(text);
}

START_TEST(constant_shifts_are_exact_for_every_count)
{
    static const int32_t values[] = {1, -1, -257, INT32_MIN, INT32_MAX, -0x12345679};
    for (int i = 0; i < COUNT(values); i++) {
        sw_buffer text = {0};
        sw_buffer_printf(&text, "move r16, %d\n", values[i]);
        for (int count = 0; count < 32; count++) {
            sw_buffer_printf(&text, "asr r%d, r16, %d\nmove r%d, r16\nasl r%d, %d\n", 32 + count,
                             count, 64 + count, 64 + count, count);
        }
        sw_buffer_puts(&text, "ret");
        rig test;
        run(&test, i, &text);
        for (int count = 0; count < 32; count++) {
            ck_assert_int_eq((int32_t)rig_register(&test, 32 + count), values[i] >> count);
            ck_assert_uint_eq(rig_register(&test, 64 + count), (uint32_t)values[i] << count);
        }
        ck_assert_int_eq((int32_t)rig_register(&test, 16), values[i]);
        rig_close(&test);
    }
}
END_TEST

START_TEST(other_expansions_change_only_their_destination)
{
    sw_buffer text = {0};
    sw_buffer_puts(
        &text,
        "move r0, r3, 12, 10, 7, 9\n xor r0, r1\n xor r4, r2, r2\n neg r2\n not r5, r3\n nop\n"
        "sub r6, r3, @\n mul r7, 3, r3\n"
        "push r0, r7\n pop r16, r23\n ret");
    rig test;
    run(&test, 1, &text);
    const int32_t expected[] = {6, 10, -7, 9, 0, ~9, 9 - 14, 27};
    for (int i = 0; i < COUNT(expected); i++) {
        ck_assert_int_eq((int32_t)rig_register(&test, 16 + i), expected[i]);
    }
    rig_close(&test);
}
END_TEST

START_TEST(every_kind_of_branch_reaches_any_distance)
{
    static const int gaps[] = {0, 245, 250, 254, 255, 256, 65525, 65535, 65536, 100000};
    sw_buffer text = {0};
    sw_buffer_printf(&text,
                     "       move r0, 77\n move r16, 3\n move r17, 2\n bra loop\n"
                     "count: add r18, 1\n ret\n"
                     "again: add r19, 1\n beq r19, 99, wrong\n bgt r19, loop\n"
                     "       @fill %d\n"
                     "loop:  bsr count\n dbgt r16, 1, again\n"
                     "down:  bled r17, 1, out\n add r20, 1\n bra down\n"
                     "       @fill %d\n"
                     "out:   move r21, r0\n"
                     "wrong: ret",
                     gaps[_i], gaps[_i]);
    rig test;
    run(&test, _i, &text);
    const uint32_t expected[] = {0, 0, 3, 2, 2, 77};
    for (int i = 0; i < COUNT(expected); i++) {
        ck_assert_uint_eq(rig_register(&test, 16 + i), expected[i]);
    }
    rig_close(&test);
}
END_TEST

/* Appends statements that change r16, and returns what they make of it. */
static uint32_t add_random_step(uint64_t *random, int number, uint32_t sum, sw_buffer *text)
{
    uint32_t value = (uint32_t)random_next(random) >> (random_below(random, 2) * 29);
    uint32_t kind = random_below(random, 40);
    if (kind == 0) {
        uint32_t extra = random_below(random, 224);
        sw_buffer_printf(text, "move r32, r%u, %u", 32 + extra, value);
        for (uint32_t i = 1; i <= extra; i++) {
            sw_buffer_printf(text, ", %u", value + i);
        }
        sw_buffer_printf(text, "\nadd r16, r%u\n", 32 + extra);
        return sum + value + extra;
    }
    if (kind == 1) {
        sw_buffer_printf(text, "beq r16, %u, s%d\nret\n@fill %u\ns%d:\n", sum, number,
                         random_below(random, 300), number);
        return sum;
    }
    if (kind == 2) {
        sw_buffer_printf(text, "bra s%d\n%ss%d:\n", number, value % 4 == 0 ? "@pool\n" : "",
                         number);
        return sum;
    }
    if (kind < 12) {
        sw_buffer_printf(text, "bms r16, 1, @+1\nasr r16, 1\n");
        return sum & 1 ? sum : (uint32_t)((int32_t)sum >> 1);
    }
    sw_buffer_printf(text, kind < 26 ? "add r16, %u\n" : "sub r16, %u\n", value);
    return kind < 26 ? sum + value : sum - value;
}

START_TEST(long_programs_find_their_constants_and_never_run_into_them)
{
    for (uint64_t seed = 0; seed < 30; seed++) {
        uint64_t random = seed;
        sw_buffer text = {0};
        uint32_t sum = 0;
        for (int i = 0; i < 1000; i++) {
            sum = add_random_step(&random, i, sum, &text);
        }
        sw_buffer_puts(&text, "move r17, 1\nret");
        rig test;
        run(&test, seed, &text);
        ck_assert_uint_eq(rig_register(&test, 17), 1);
        ck_assert_uint_eq(rig_register(&test, 16), sum);
        rig_close(&test);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, constant_shifts_are_exact_for_every_count);
    tcase_add_test(tests, other_expansions_change_only_their_destination);
    tcase_add_loop_test(tests, every_kind_of_branch_reaches_any_distance, 0, 10);
    tcase_add_test(tests, long_programs_find_their_constants_and_never_run_into_them);
}
