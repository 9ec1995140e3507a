#include "core/constants/rules.h"
#include "core/constants_reader.h"
#include "support/random.h"
#include "tests/kit/kit.h"
#include "tests/kit/shuffle.h"

static sw_constants table;
static sw_buffer warnings;
static sw_error error;

static bool read_as(const char *file, const char *text)
{
    sw_buffer_truncate(&warnings, 0);
    return sw_constants_read(text, file, &table, &warnings, &error);
}

/* Each gives OP_MIN 0xC8 and OP_MAX 0xC9, and changes nothing else. */
static const struct {
    const char *file;
    const char *text;
} sources[] = {
    {"a", "OP_MIN = 200\nOP_MAX=0xc9"},
    {"a", "[opcodes]\n; OP_MIN = 1\nOP_MIN = 200 ; it's low\n- a note\n-----\nOP_MAX = 0201 # 5"},
    {"a", "OP_MAX = 201\nOP_MIN = 200 ; was OP_MAX = 3"},
    {"a.h", "# define OP_MIN 200\n# define OP_MAX 201"},
    {"a", "OP_MIN 0xC8\nOP_MAX\t201\n"},
    {"a", "OP_MAX = OP_MIN + 1\nOP_MIN = BASE | (1 << 3)\nBASE = 0b1100_0000"},
    {"a", "OP_MIN\xC2\xA0=\xC2\xA0"
          "200 -- low\nOP_MAX := 201"},
    {"a.h", "#define OP_MIN 0xC8u /* low\n OP_MAX = 1 */\n#define OP_MAX \\\n (0311UL) // high"},
    {"a.h", "#ifndef H\n#  define H\n#  define OP_MIN ((uint8_t)200)\n#define OP_MAX "
            "(op_t)(OP_MIN+1)\n#endif"},
    {"a.h",
     "#if 0\n#define OP_MIN 1\n#if 1\n#define OP_MAX 2\n#endif\n#else\n#define OP_MIN 200\n#endif\n"
     "#if 1\n#define OP_MAX 201\n#elif X\n#define OP_MAX 3\n#else\n#define OP_MAX 4\n#endif"},
    {"a.h", "#define BIT(n) (1u << (n))\n#define OP(g, n) ((g) << 6 | (n))\n#define OP_MIN OP(3, "
            "BIT(3))\n#define OP_MAX (OP(3, 8) + 1)"},
    {"a.h", "typedef enum op { FIRST = 199, OP_MIN, /* , X, */ OP_MAX, } op;"},
    {"a.h",
     "enum __attribute__((packed)) {\n OP_MIN = 0xC0\n | 8,\n#define OP_MIN OP_MIN\n OP_MAX\n};"},
    {"a.h", "enum { A,\n#ifdef DEBUG\n B,\n#endif\n OP_MIN = 200, OP_MAX };"},
    {"a.hpp", "enum class Op : std::uint8_t { OP_MIN = 2'00 };\nconstexpr auto OP_MAX = "
              "static_cast<int>(Op::OP_MIN) + 1;"},
    {"a.hpp", "constexpr int OP_MIN{200};\nstatic const unsigned char OP_MAX = 'd' + 101;"},
    {"a.c",
     "const int OP_MIN = 200, OP_MAX = 201;\nenum op next(enum op x) {\n puts(\"OP_MIN = 1\");\n"
     " if (x == OP_MIN) y = 1;\n switch (x) {\n case OP_MIN: z = 2; case OP_RET: w = 3; }\n"
     " table[OP_MAX] = 4;\nOP_SWAP: r = f(x);\n return x ? OP_MIN : OP_MAX;\n}"},
    {"A.java",
     "class A {\n static final int OP_MIN = 0xC8;\n static final byte OP_MAX = (byte) -55; }"},
    {"A.java", "interface A { int OP_MIN = 400 >>> 1,\n OP_MAX =\n A.OP_MIN + 1; }"},
    {"A.java",
     "public enum Op implements Code { OP_MIN(200), @Deprecated OP_MAX(201);\n final int n; }"},
    {"a.cs", "enum Op : byte { [Obsolete(\"x\")] OP_MIN = 200 }\nconst uint OP_MAX = "
             "unchecked((uint)201);"},
    {"a.asm", "OP_MIN equ $C8 ; OP_MIN equ 1\nOP_MAX: EQU 0C9h"},
    {"a.asm", ".equ OP_MIN, %11001000\n%define OP_MAX 201"},
    {"a.py", "\"\"\"Doc.\nOP_MIN = 1\n\"\"\"\n# define OP_MIN here\nOP_MIN: Final[int] = 400 // "
             "2\nOP_MAX = 0o311\n"
             "COST = {OP_MIN: 3,\n OP_RET: run}\nif x == OP_MIN: y = 3\n"},
    {"a.py", "OP_MIN, OP_MAX = range(200, 202)"},
    {"a.py", "(OP_MIN,\n OP_MAX) = 200, 201"},
    {"a.py", "class Op(IntEnum):\n    LOW = 199\n    OP_MIN = auto()\n    OP_MAX = enum.auto()\n"},
    {"a.js", "export const Op = Object.freeze({ OP_MIN: 200, 'OP_MAX': 0xC9n });\nconst names = { "
             "OP_MIN: 'min', [Op.OP_MAX]: 1 };"},
    {"a.js", "const OP_MIN = 200\nexports.OP_MIN = OP_MIN\nlet OP_MAX: number = 201 as const"},
    {"a.rs", "#[allow(x)]\npub const OP_MIN: u8 = 200_u8;\npub const OP_MAX: Op = (OP_MIN as u32 + "
             "1) as u8;\nfn f<'a>() { match x {\n OP_RET => 7,\n} }"},
    {"a.go", "package p\ntype Op uint8\nconst (\n _ Op = Op(198) + (1 << (1 - 1)) + iota\n OP_MIN "
             "// low\n OP_MAX\n)"},
    {"a.go", "const OP_MIN uint8 = 200\nconst (\n OP_MAX = byte(201)\n)"},
    {"a.json", "{\"format\": 1, \"OP_MIN\": 200.0, \"OP_MAX\": \"OP_MIN + 0x1\"}"},
    {"a.json", "{ // ours\n \"opcodes\": {\n  \"OP_MIN\": 200,\n  \"OP_MAX\": 201,\n }, \"name\": "
               "\"my port\"\n}"},
    {"a.yaml", "opcodes:\n  OP_MIN: 200\n  OP_MAX: 0xC9\n"},
};

START_TEST(each_language_gives_the_same_table)
{
    ck_assert_msg(read_as(sources[_i].file, sources[_i].text), "%s", error.message);
    sw_constants expected;
    sw_constants_init(&expected);
    expected.value[SW_OP_MIN] = 0xC8;
    expected.value[SW_OP_MAX] = 0xC9;
    for (sw_name name = 0; name < SW_NAME_COUNT; name++) {
        ck_assert_msg(table.value[name] == expected.value[name], "%s is %u", sw_name_text(name),
                      table.value[name]);
    }
}
END_TEST

static const struct {
    const char *text;
    const char *message;
} refusals[] = {
    {"", "a:1:1: the file defines none"},
    {"WIDTH = 3", "defines none"},
    {"OP_MIN = 200\nOP_MAX = 200",
     "a:2:1: OP_MIN (0xC8, line 1) and OP_MAX (0xC8, line 2) have the same"},
    {"OP_MIN = OP_MAX", "our default) have the same number"},
    {"IO_TIMER = IO_SRAM + 7", "overlap"},
    {"IMG_ALPHA = IMG_LAZY | 64", "share a bit"},
    {"TS_WIDTHPTR = 0", "needs a bit"},
    {"EXCP_STACK = 0", "cannot be 0"},
    {"FV_HAS_EU = 0", "cannot be 0"},
    {"FV_HAS_EU = FV_CUSTOM + 1", "out of order"},
    {"RES_QUIT = 0x8000", "above bit 15"},
    {"RES_CLEAR_SCREEN = 1 << 20", "bits 0 to 15"},
    {"MC_XDIV = 1 << 23", "top 8 bits"},
    {"KEY_UP = 65", "at least 0x10000"},
    {"MEM_8BIT = PROGRAM_MEM | VECTOR_MEM", "CALL_MAP_MEM"},
    {"OP_MIN = 256", "a:1:1: OP_MIN is 256, but its field holds 0 to 255"},
    {"OP_MIN = -1", "holds 0 to 255"},
    {"RTYPE_PNG = 1 << 32", "holds 0 to 4294967295"},
    {"\n  OP_MNI = 200", "a:2:3: unknown name OP_MNI; did you mean OP_MIN?"},
    {"OP_MIN = 200\nOP_MXA = what", "did you mean OP_MAX?"},
    {"OP_MIN = 200\nOP_MAX: 0xZZ", "not a whole number"},
    {"op_min = 200", "did you mean OP_MIN?"},
    {"#define CALL_MEMCOPY 200", "did you mean CALL_MEMCPY?"},
    {"{\"OP_MIN\": 200,\n \"OP_MINIMUM\": 201}", "a:2:2: unknown name OP_MINIMUM"},
    {"{\"OP_MIN\": 200, \"OP_MAX\": 20", "unbalanced"},
    {"{\"OP_MIN\": null}", "OP_MIN"},
    {"{\"OP_MIN\": 1.5}", "not a whole number"},
    {"BASE = 200\nOP_MIN = BSAE",
     "a:2:10: OP_MIN: \"BSAE\" is not defined in this file; the nearest name is BASE"},
    {"OP_MIN: nothing", "not defined"},
    {"OP_MIN =\nOP_MAX = 201", "a:1:8: OP_MIN: expected a value"},
    {"OP_MIN = 200\nOP_MIN = 201",
     "a:2:1: OP_MIN: OP_MIN is 201 here, but OP_MIN is 200 on line 1"},
    {"CMD_DATA = 200\nCMD_WRITEMEM = 201", "CMD_WRITEMEM is 201 here, but CMD_DATA"},
    {"OP_MIN = A\nA = OP_MIN + 1", "depends on itself"},
    {"package p\nconst OP_MIN = 1<<4 + 1", "add parentheses"},
    {"OP_MIN = 1 / 0", "division by zero"},
    {"OP_MIN = BIT(3)", "BIT(...)"},
    {"#define F(x) F(x)\n#define OP_MIN F(1)", "too deep"},
    {"OP_MIN = 200 /* never", "a:1:14: this comment never ends"},
    {"enum { A = 199,\n#ifdef X\nB,\n#endif\nOP_MIN }", "depends on an #if"},
};

START_TEST(a_bad_file_is_refused_with_place_and_cause)
{
    ck_assert(!read_as("a", refusals[_i].text));
    assert_contains(error.message, refusals[_i].message);
}
END_TEST

START_TEST(the_other_spellings_of_the_specification_count)
{
    ck_assert(read_as("a", "CMD_WRITEMEM = 200\nIO_TTRIGGER = 201\nTIMER_EVENT = "
                           "202\nVEC_ENTER_TEXTMODE = 203\nCALL_DEBUG_OUTPUT = TIMER_EVENT + 2"));
    const sw_name names[] = {SW_CMD_DATA, SW_IO_TIMER_TRIGGER, SW_VEC_TIMER, SW_CALL_ENTER_LINEMODE,
                             SW_CALL_DEBUG_PRINT};
    for (int i = 0; i < COUNT(names); i++) {
        ck_assert_uint_eq(table.value[names[i]], 200 + i);
    }
}
END_TEST

START_TEST(words_may_be_signed_or_four_characters)
{
    ck_assert(read_as("a", "RC_ERROR = -1\nRTYPE_PNG = 'PNG '"));
    ck_assert_uint_eq(table.value[SW_RC_ERROR], 0xFFFFFFFF);
    ck_assert_uint_eq(table.value[SW_RTYPE_PNG], 0x504E4720);
}
END_TEST

START_TEST(warnings_list_defaults_and_lookalikes_only)
{
    ck_assert(
        read_as("a", "OP_BASE = 200\nOP_MIN = OP_BASE\nOP_MINN = 7\nWIDTH = 3\nOP_COUNT = 97"));
    const char *text = sw_buffer_text(&warnings);
    assert_contains(
        text,
        "a:3:1: OP_MINN is not a name of the protocol and has no effect; the nearest is OP_MIN\n");
    assert_contains(text, "a:5:1: OP_COUNT");
    assert_contains(text, "names are left at our default: CMD_CALL ");
    assert_contains(text, " OP_SWAP OP_MAX ");
    ck_assert_ptr_null(strstr(text, "OP_BASE"));
    ck_assert_ptr_null(strstr(text, ": WIDTH"));
}
END_TEST

START_TEST(a_shuffled_table_is_valid_and_reads_back_in_silence)
{
    for (uint64_t seed = 0; seed < 20; seed++) {
        sw_constants shuffled;
        shuffle_constants(&shuffled, seed);
        sw_buffer text = {0};
        sw_constants_write(&shuffled, &text);
        ck_assert_msg(read_as("a", sw_buffer_text(&text)), "%s", error.message);
        ck_assert_mem_eq(&table, &shuffled, sizeof table);
        ck_assert_uint_eq(warnings.size, 0);
        sw_buffer_free(&text);
    }
}
END_TEST

START_TEST(spliced_sources_give_a_valid_table_or_a_placed_error)
{
    uint64_t random = 1;
    sw_buffer text = {0};
    for (int round = 0; round < 1500; round++) {
        sw_buffer_truncate(&text, 0);
        for (int part = 0; part < 3; part++) {
            const char *source = sources[random_below(&random, COUNT(sources))].text;
            source += random_below(&random, (uint32_t)strlen(source));
            sw_buffer_append(&text, source, 1 + random_below(&random, (uint32_t)strlen(source)));
        }
        sw_breach breach;
        bool sound = read_as("a", sw_buffer_text(&text)) ? sw_constants_check(&table, &breach)
                                                         : strncmp(error.message, "a:", 2) == 0;
        ck_assert_msg(sound, "%s", sw_buffer_text(&text));
    }
    sw_buffer_free(&text);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, each_language_gives_the_same_table, 0, COUNT(sources));
    tcase_add_loop_test(tests, a_bad_file_is_refused_with_place_and_cause, 0, COUNT(refusals));
    tcase_add_test(tests, the_other_spellings_of_the_specification_count);
    tcase_add_test(tests, words_may_be_signed_or_four_characters);
    tcase_add_test(tests, warnings_list_defaults_and_lookalikes_only);
    tcase_add_test(tests, a_shuffled_table_is_valid_and_reads_back_in_silence);
    tcase_add_test(tests, spliced_sources_give_a_valid_table_or_a_placed_error);
}
