#include "core/assembler.h"
#include "core/disassembler.h"
#include "core/instruction.h"
#include "support/random.h"
#include "tests/kit/kit.h"
#include "tests/kit/shuffle.h"

static sw_constants constants;

static sw_program assemble(const char *text, uint32_t origin)
{
    const sw_assembly_options options = {.constants = &constants, .origin = origin};
    sw_program program;
    sw_error error;
    ck_assert_msg(sw_assemble(text, &options, &program, &error), "%s in:\n%.1500s", error.message,
                  text);
    return program;
}

static const char *const lines[][2] = {
    {"min r1, r2, r3", "min r1, r2, r3"},
    {"move r1, r2, -5, 0x10000", "move r1, r2, -5, 0x00010000"},
    {"load [r1]+, r2", "load [r1]+, r2"},
    {"store [r1, -3], r2", "store [r1, -3], r2"},
    {"call CALL_QSORT", "call CALL_QSORT"},
    {"blt r1, 4, 0x20", "blt r1, 4, 0x0020"},
    {"OP_RET 1", "OP_RET 0, 0, 1"},
    {"OP_PUSH 0, 2, 1", "OP_PUSH 0, 2, 1"},
    {"OP_ADD3C 1, 2, 0", "OP_ADD3C 1, 2, 0"},
    {"@word 5", "@word 5"},
};

START_TEST(one_word_reads_as_a_mnemonic_only_if_that_is_exact)
{
    sw_constants_init(&constants);
    sw_program program = assemble(lines[_i][0], 16);
    sw_buffer text = {0};
    sw_disassemble_one(&constants, program.words, program.count, 0, 16, &text);
    ck_assert_str_eq(sw_buffer_text(&text), lines[_i][1]);
    sw_buffer_free(&text);
    sw_program_free(&program);
}
END_TEST

START_TEST(our_own_output_is_listed_with_labels_and_constants)
{
    shuffle_constants(&constants, 3);
    sw_program program = assemble("a: add r1, 300\n dbgt r2, 1, a\n ret", 0);
    sw_buffer text = {0};
    sw_disassemble(&constants, program.words, program.count, 0, &text);
    assert_contains(sw_buffer_text(&text), "L0000:\n        add r1, r1, 300 ");
    assert_contains(sw_buffer_text(&text), "        dbgt r2, 1, L0000 ");
    sw_buffer_free(&text);
    sw_program_free(&program);
}
END_TEST

/* Mostly instructions, with the small fields that make them refer to one another. */
static uint32_t random_word(uint64_t *random)
{
    uint32_t word = (uint32_t)random_next(random);
    if (random_below(random, 8) == 0) {
        return word;
    }
    static const uint32_t masks[] = {0xFFFFFF, 0x070707, 0x000707, 0x070007, 0x000007, 0};
    sw_name opcode = SW_FIRST_OPCODE + random_below(random, SW_LAST_OPCODE - SW_FIRST_OPCODE + 1);
    return constants.value[opcode] << SW_OPCODE_SHIFT |
           (word & masks[random_below(random, COUNT(masks))]);
}

START_TEST(any_words_survive_a_round_trip)
{
    enum { MOST_WORDS = 400 };
    for (uint64_t seed = 0; seed < 300; seed++) {
        uint64_t random = seed;
        shuffle_constants(&constants, seed);
        uint32_t words[MOST_WORDS];
        size_t count = random_below(&random, seed % 4 == 0 ? MOST_WORDS : 16);
        for (size_t i = 0; i < count; i++) {
            words[i] = i > 0 && i % 100 < 12 && count > 16 ? words[i - 1] : random_word(&random);
        }
        uint32_t origin = random_below(&random, 2) * 70000;
        sw_buffer text = {0};
        sw_disassemble(&constants, words, count, origin, &text);
        sw_program program = assemble(sw_buffer_text(&text), origin);
        ck_assert_uint_eq(program.count, count);
        ck_assert_mem_eq(program.words, words, count * sizeof *words);
        sw_program_free(&program);
        sw_buffer_free(&text);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, one_word_reads_as_a_mnemonic_only_if_that_is_exact, 0, COUNT(lines));
    tcase_add_test(tests, our_own_output_is_listed_with_labels_and_constants);
    tcase_add_test(tests, any_words_survive_a_round_trip);
}
