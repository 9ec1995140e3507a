/* What text assembles to. assembler_run_test.c runs the result. */
#include "core/assembler.h"
#include "tests/kit/kit.h"
#include "tests/kit/shuffle.h"

static sw_constants constants;
static sw_error error;

static bool assemble(const char *text, sw_program *program)
{
    shuffle_constants(&constants, 7);
    const sw_symbol given = {"GIVEN", 9};
    const sw_assembly_options options = {
        .file = "f", .constants = &constants, .symbols = &given, .symbol_count = 1};
    return sw_assemble(text, &options, program, &error);
}

static sw_program must_assemble(const char *text)
{
    sw_program program;
    ck_assert_msg(assemble(text, &program), "%s", error.message);
    return program;
}

static uint32_t label(const sw_program *program, const char *name)
{
    uint32_t address = 0;
    ck_assert(sw_program_label(program, name, &address));
    return address;
}

/* The fields are those of the specification's pseudo code. */
static const struct {
    const char *text;
    sw_name opcode;
    uint32_t fields;
} encodings[] = {
    {"load [0x1234], r200", SW_OP_LOADZ, 0xC81234},
    {"STORE [GIVEN], R1", SW_OP_STOREZ, 0x010009},
    {"xor r1, [2]", SW_OP_XORZ, 0x010002},
    {"bra [r7]", SW_OP_BRAR, 0x000007},
    {"bra [7]", SW_OP_BRAZ, 0x000007},
    {"a: bsr a", SW_OP_BSRB, 0x000001},
    {"bra @", SW_OP_BRAB, 0x000001},
    {"call 0x1FF", SW_OP_CALL, 0x0001FF},
    {"push r3", SW_OP_PUSH, 0x000303},
    {"pop r3, r5", SW_OP_POP, 0x000305},
    {"swap r1, r2", SW_OP_SWAP, 0x000102},
    {"min r1, r2 ; comment", SW_OP_MIN, 0x010102},
    {"load [r1], r2", SW_OP_LOAD, 0x010202},
    {"store [r1]+, r2, r3", SW_OP_STOREP, 0x010203},
    {"load4b [r1]+, r2", SW_OP_LOAD4BP, 0x000201},
    {"load [r1, -128], r2", SW_OP_LDFFS, 0x018002},
    {"store [r1 - 2 + 1], r2", SW_OP_STOFFS, 0x01FF02},
    {"load [r1, r2], r3", SW_OP_LDFFSR, 0x010203},
    {"fmul r1, r2, 16", SW_OP_FIXMULR, 0x010210},
    {"@defreg \"a\", 1\n@defreg b, a\n@defreg a, 2\nsub a, b, a", SW_OP_SUB3, 0x020102},
    {"bms r1, r2, .x\nret\n.x ret", SW_OP_JMSFR, 0x010201},
    {"OP_MIN 16, r17, 2 * GIVEN", SW_OP_MIN, 0x101112},
    {"op_loadz 16, 0x1234", SW_OP_LOADZ, 0x101234},
    {"OP_BRAF end - @ - 1\n@fill 5\nend:", SW_OP_BRAF, 0x000005},
    {"OP_LDFFS 1, -1, ';'", SW_OP_LDFFS, 0x01FF3B},
    {"OP_RET", SW_OP_RET, 0},
};

START_TEST(each_form_has_its_fields)
{
    sw_program program = must_assemble(encodings[_i].text);
    ck_assert_uint_eq(program.words[0],
                      constants.value[encodings[_i].opcode] << 24 | encodings[_i].fields);
    sw_program_free(&program);
}
END_TEST

/* Each pair assembles to the same words. */
static const char *const equivalents[][2] = {
    {"add r1, 5\nsub r2, 5, r3\nret", "OP_ADD3C 1, 1, 2\nOP_RSUB2C 2, 3, 1\nOP_RET\n@word 5"},
    {"move r1, 7", "OP_MOVE3C 1, 1, 1\nOP_BRAF 1\n@word 7"},
    {"move r1, r3, 7, 7, -1\nret", "OP_MOVE3C 1, 3, 1\nOP_RET\n@word 7, 7, 0xFFFFFFFF"},
    {"trunc r1, 2, 3\nret", "OP_TRUNC 1, 1, 2\nOP_RET\n@word 2, 3"},
    {"fmul r1, 300, 8\nret", "OP_FIXMUL 1, 1, 8\nOP_RET\n@word 300"},
    {"beq r1, end\nret\nend:", "OP_JEQF 1, 2, 1\nOP_RET\nOP_BRAF 1\n@word 0"},
    {"bne r1, 4, @+1\nret\n@pool\nret", "OP_JNEF 1, 2, 1\nOP_RET\nOP_BRAF 1\n@word 4\nOP_RET"},
    {"move r1, x\nret\n@pool\nx: @word x", "OP_MOVE3C 1, 1, 1\nOP_RET\n@word 3, 3"},
    {"move r1, 1\nret\n@org 300\nret", "OP_MOVE3C 1, 1, 1\nOP_RET\n@word 1\n@fill 297\nOP_RET"},
    {"ret\nbra @-1", "OP_RET\nOP_BRAB 2"},
    {"a: @fill 2, 7\n@org a + 3\n@fill 5 - @, B\n@equ B, C - a\nC:", "@word 7, 7, 0, 5, 5"},
    {"a: .x @word .x, b.x\nb:\n.x: @word .x", "@word 0, 2, 2"},
    {"call CALL_MEMCPY\r\n\r\nret", "OP_CALL CALL_MEMCPY\nOP_RET"},
};

START_TEST(mnemonics_and_directives_mean_these_exact_words)
{
    sw_program a = must_assemble(equivalents[_i][0]);
    sw_program b = must_assemble(equivalents[_i][1]);
    ck_assert_uint_eq(a.count, b.count);
    ck_assert_mem_eq(a.words, b.words, a.count * sizeof *a.words);
    sw_program_free(&a);
    sw_program_free(&b);
}
END_TEST

static const char *const refusals[][2] = {
    {"ret\n  mvoe r1, 2", "f:2:3: unknown instruction \"mvoe\"; did you mean \"move\"?"},
    {"OP_MNI 1, 2, 3", "did you mean \"OP_MIN\""},
    {"loop", "or a label"},
    {"@wrod 1", "f:1:1: unknown directive \"@wrod\"; did you mean \"@word\"?"},
    {"call CALL_MEMCOPY", "f:1:6: unknown name \"CALL_MEMCOPY\"; did you mean \"CALL_MEMCPY\"?"},
    {"a: .loop ret\nb: bra .loop", "f:2:8: unknown name \".loop\""},
    {"@defreg rX, 1\nswap r1, rY", "f:2:10: unknown name \"rY\"; did you mean \"rX\"?"},
    {"add r1, r256", "f:1:9: there is no register r256"},
    {"add r1, r2 + 1", "cannot be part of an expression"},
    {"min r1, r2, 3", "its opcodes are \"min reg, reg, reg\""},
    {"neg 5", "\"neg\" does not take these operands"},
    {"add r1, 2 3", "f:1:11: expected an operator or a comma"},
    {"add r1,", "f:1:8: expected an operand"},
    {"load [r1, r2", "expected \"]\""},
    {"load [r1, 128], r2", "f:1:11: 128 is out of range; it must be from -128 to 127"},
    {"load [65536], r2", "from 0 to 65535"},
    {"move r1, 1 << 32", "out of range"},
    {"OP_MIN 1, 256, 3", "f:1:11: 256 is out of range"},
    {"OP_MIN 1, -1, 3", "out of range"},
    {"OP_MIN 1, 2, 3, 4", "expected the fields"},
    {"asr r1, 32", "from 0 to 31"},
    {"a: asr r1, a", "decides where labels lie"},
    {"push r2, r1", "runs backwards"},
    {"move r1, r3, 1, 2", "needs 3 constants, not 2"},
    {"a:\na:", "f:2:1: \"a\" is already defined on line 1"},
    {"GIVEN:", "already defined outside"},
    {"@equ OP_MIN, 1", "cannot be defined"},
    {"@equ A, B\n@equ B, A", "depends on itself"},
    {"@defreg a, 256", "from 0 to 255"},
    {"@word 1, 2\n@org 1", "f:2:6: @org cannot go back"},
    {"@fill -1", "out of range"},
    {"@fill end\nend:", "a later one"},
    {"@fill 1 << 40", "passes the limit"},
    {"bra @+1", "not that many statements after"},
    {"bra 100000", "cannot span"},
};

START_TEST(a_fault_is_refused_with_place_and_cause)
{
    sw_program program;
    ck_assert(!assemble(refusals[_i][0], &program));
    assert_contains(error.message, refusals[_i][1]);
    ck_assert_ptr_null(program.words);
}
END_TEST

START_TEST(labels_are_absolute_and_added_words_have_no_line)
{
    sw_constants_init(&constants);
    const sw_assembly_options options = {.constants = &constants, .origin = 100};
    sw_program program;
    ck_assert(sw_assemble("top:\n\n asr r1, 1\n.in move r1, .in", &options, &program, &error));
    const uint32_t lines[] = {3, 3, 4, 0, 0, 0, 0};
    ck_assert_uint_eq(program.count, COUNT(lines));
    ck_assert_mem_eq(program.lines, lines, sizeof lines);
    ck_assert_uint_eq(label(&program, "top.in"), 102);
    ck_assert_uint_eq(program.words[6], 102);
    sw_program_free(&program);
}
END_TEST

static void repeat(sw_buffer *text, const char *lines, int count)
{
    for (int i = 0; i < count; i++) {
        sw_buffer_puts(text, lines);
    }
}

START_TEST(no_pool_splits_a_table)
{
    static const char *const rows[] = {"@word 1\n", "OP_RET\n", "bra first\n"};
    sw_buffer text = {0};
    sw_buffer_puts(&text, "move r1, 5\nfirst:\n");
    repeat(&text, rows[_i], 600);
    sw_buffer_puts(&text, "last:\n");
    sw_program program = must_assemble(sw_buffer_text(&text));
    ck_assert_uint_eq(label(&program, "first"), 3);
    ck_assert_uint_eq(label(&program, "last"), 603);
    sw_program_free(&program);
    sw_buffer_free(&text);
}
END_TEST

/* Each branch just reaches until the next one grows, and the last one cannot reach. */
START_TEST(a_chain_of_growing_branches_settles)
{
    enum { BRANCHES = 3000 };
    sw_buffer text = {0};
    for (int i = 0; i < BRANCHES; i++) {
        sw_buffer_printf(&text, "b%d: beq r1, r2, t%d\nt%d: @fill 253\n", i, i,
                         i - 1 < 0 ? BRANCHES : i - 1);
    }
    sw_buffer_printf(&text, "@fill 300\nt%d: ret", BRANCHES - 1);
    sw_program program = must_assemble(sw_buffer_text(&text));
    ck_assert_uint_eq(label(&program, "b1"), 3 + 253);
    sw_program_free(&program);
    sw_buffer_free(&text);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, each_form_has_its_fields, 0, COUNT(encodings));
    tcase_add_loop_test(tests, mnemonics_and_directives_mean_these_exact_words, 0,
                        COUNT(equivalents));
    tcase_add_loop_test(tests, a_fault_is_refused_with_place_and_cause, 0, COUNT(refusals));
    tcase_add_test(tests, labels_are_absolute_and_added_words_have_no_line);
    tcase_add_loop_test(tests, no_pool_splits_a_table, 0, 3);
    tcase_add_test(tests, a_chain_of_growing_branches_settles);
}
