#include "conformance/fuzz/draw/draw.h"
#include "conformance/fuzz/layout.h"
#include "conformance/fuzz/specimen.h"
#include "core/instruction.h"
#include "tests/kit/kit.h"

#include <stdlib.h>

#define R(number)                                                                                  \
    {                                                                                              \
        TERM_REGISTER, number, NULL                                                                \
    }
#define V(number)                                                                                  \
    {                                                                                              \
        TERM_VALUE, (uint32_t)(number), NULL                                                       \
    }
#define NAMED(name, number)                                                                        \
    {                                                                                              \
        TERM_VALUE, number, name                                                                   \
    }
#define LABEL(number)                                                                              \
    {                                                                                              \
        TERM_LABEL, number, NULL                                                                   \
    }
#define LINE(kind, name, ...)                                                                      \
    {                                                                                              \
        kind, name, sizeof((term[]){__VA_ARGS__}) / sizeof(term),                                  \
        {                                                                                          \
            __VA_ARGS__                                                                            \
        }                                                                                          \
    }
#define OP(name, ...) LINE(LINE_INSTRUCTION, SW_OP_##name, __VA_ARGS__)
#define CALL(name, ...) LINE(LINE_CALL, SW_CALL_##name, __VA_ARGS__)
#define SET(number, value) LINE(LINE_GIVEN, SW_REGISTER_MEM, R(number), V(value))
#define PUT(address, value) LINE(LINE_GIVEN, SW_DATA_MEM, V(address), V(value))
#define HERE(number) LINE(LINE_LABEL, SW_NO_NAME, LABEL(number))

enum { BYTES = 0x10000000, BYTE_COUNT = 8, MOST_LINES = 5, DRAWN = 400 };

static sw_constants constants;
static sw_profile device;
static target client;
static allowance allowed;
static sw_world *world;

static void set_up(void)
{
    sw_constants_init(&constants);
    sw_profile_init(&device, &constants);
    target_init(&client, &constants, &device.features);
    allowed = (allowance){&client, {true, true, true, true, true}};
    world = sw_world_new(&constants);
}

static void tear_down(void)
{
    sw_world_free(world);
    target_free(&client);
}

/* The lines, with a bank of bytes, and then a run of whatever code they hold. */
static specimen examine(const sample_line *lines)
{
    static const sample_line before[] = {
        LINE(LINE_BANK, SW_NO_NAME, V(BYTES >> SW_BANK_SHIFT), V(BYTE_COUNT), V(8)), HERE(0)};
    sample source = {0};
    for (int i = 0; i < COUNT(before); i++) {
        sample_insert(&source, source.count, before[i]);
    }
    for (size_t i = 0; i < MOST_LINES && lines[i].count > 0; i++) {
        sample_insert(&source, source.count, lines[i]);
    }
    sample_insert(&source, source.count, (sample_line)LINE(LINE_RUN, SW_NO_NAME, LABEL(0)));
    specimen made;
    ck_assert(specimen_make(&made, world, &allowed, source));
    return made;
}

/* Cases on either side of an open point, and how many of their instructions and calls may stay. */
static const struct {
    const char *point;
    size_t left;
    sample_line lines[MOST_LINES];
} borders[] = {
    {"O1", 0, {SET(17, -7), OP(DIV3C, R(16), R(17), V(2))}},
    {"O1", 0, {SET(17, -2), OP(RMOD3C, R(16), V(-7), R(17))}},
    {"O1", 1, {SET(17, -8), OP(DIV3C, R(16), R(17), V(2))}},
    {"O2", 0, {SET(16, 1), PUT(3, 0), OP(DIVZ, R(16), V(3))}},
    {"O2", 1, {SET(16, 1), PUT(3, 2), OP(DIVZ, R(16), V(3))}},
    {"O3", 0, {SET(17, INT32_MIN), OP(MOD3C, R(16), R(17), V(-1))}},
    {"O3", 1, {SET(17, INT32_MIN), OP(MOD3C, R(16), R(17), V(-2))}},
    {"O4", 0, {SET(17, 32), OP(LSHIFT3, R(16), R(16), R(17))}},
    {"O4", 1, {SET(17, 31), OP(LSHIFT3, R(16), R(16), R(17))}},
    {"O5", 0, {SET(16, 0x10000), OP(FIXMUL, R(16), V(0x8000), V(4))}},
    {"O5", 1, {SET(16, 0x10000), OP(FIXMUL, R(16), V(-0x8000), V(4))}},
    {"O7", 0, {SET(16, 0), OP(LOAD, R(16), R(16), R(17))}},
    {"O7", 0, {SET(16, 0), OP(LOAD2BP, R(16), R(16))}},
    {"O7", 1, {SET(17, 0), OP(LOAD, R(17), R(16), R(17))}},
    {"O8", 0, {SET(16, 3), OP(BRAR, R(16))}},
    {"O9", 0, {OP(POP, R(16), R(16))}},
    {"O9", 0, {OP(PUSH, R(16), R(16))}},
    {"O9", 1, {OP(BSRF, LABEL(1)), HERE(1), OP(POP, R(16), R(16))}},
    {"O9",
     0,
     {OP(PUSH, R(16), R(16 + MOST_STACK_WORDS)), OP(POP, R(16), R(16 + MOST_STACK_WORDS))}},
    {"O9",
     2,
     {OP(PUSH, R(17), R(16 + MOST_STACK_WORDS)), OP(POP, R(17), R(16 + MOST_STACK_WORDS))}},
    {"O10", 0, {SET(16, CYCLE_LIMIT), OP(DBGTB, R(16), V(1), LABEL(0))}},
    {"O10", 1, {SET(16, 100), OP(DBGTB, R(16), V(1), LABEL(0))}},
    {"O11", 0, {SET(17, BYTES), PUT(BYTES, 0x80), OP(LOAD, R(17), R(16), R(16))}},
    {"O11", 1, {SET(17, BYTES), PUT(BYTES, 0x7F), OP(LOAD, R(17), R(16), R(16))}},
    {"O11", 0, {SET(17, BYTES), PUT(BYTES, 0x80), OP(LOAD2B, R(17), R(16))}},
    {"O11", 1, {SET(17, BYTES), PUT(BYTES, 0x80), OP(LOAD4B, R(17), R(16))}},
    {"O12",
     1,
     {CALL(MAP_MEM, V(1), V(4), NAMED("DATA_MEM | MEM_32BIT", 0)),
      CALL(SEND_DATA, V(0x01000000), V(1))}},
    {"O12", 0, {CALL(MAP_MEM, V(1), V(-1), NAMED("DATA_MEM | MEM_32BIT", 0))}},
    {"O13", 0, {CALL(MEMSET, V(BYTES + 1), V(0), V(BYTE_COUNT))}},
    {"O13", 1, {CALL(MEMSET, V(BYTES), V(0), V(BYTE_COUNT))}},
    {"O13", 0, {CALL(MEMSET, NAMED("UNMAPPED", 0), V(0), V(0))}},
    {"O13", 0, {CALL(MEMCPY, NAMED("UNMAPPED", 0), NAMED("UNMAPPED", 8), V(1))}},
    {"O16", 0, {CALL(MEMCPY, V(3), V(0), V(4))}},
    {"O16", 0, {CALL(MEMCPY, V(BYTES), V(0), V(4))}},
    {"O16", 1, {CALL(MEMCPY, V(4), V(0), V(4))}},
    {"O17", 0, {PUT(0, 1), PUT(2, -1), CALL(QSORT, V(0), V(2), V(2), V(0))}},
    {"A13", 0, {PUT(0, 1), PUT(2, 1), CALL(QSORT, V(0), V(2), V(2), V(0))}},
    {"A13", 1, {PUT(0, 1), PUT(2, 0), CALL(QSORT, V(0), V(2), V(2), V(0))}},
    {"A3", 0, {OP(ADD3, R(16), R(3), R(16))}},
    {"A3", 1, {SET(3, 1), OP(ADD3, R(16), R(3), R(16))}},
    {"O21",
     2,
     {SET(1, 1), OP(MOVE3C, R(0), R(0), NAMED("USER_EVENT", 0)),
      OP(CALL, NAMED("CALL_SEND_EVENT", 0)), OP(ADD3, R(16), R(0), R(0))}},
    {"O30", 0, {CALL(DO_MULTICALL, V(0), V(0), V(0), V(0), V(0), V(0), V(1))}},
    {"O30",
     1,
     {CALL(SET_MULTICALL, V(1), V(0), V(0), V(0), V(0), V(0), NAMED("CALL_MEMSET", 0)),
      CALL(DO_MULTICALL, V(BYTES), V(0), V(1), V(0), V(0), V(0), V(BYTE_COUNT + 1))}},
    {"O30",
     2,
     {CALL(SET_MULTICALL, V(1), V(0), V(0), V(0), V(0), V(0), NAMED("CALL_MEMSET", 0)),
      CALL(DO_MULTICALL, V(BYTES), V(0), V(1), V(0), V(0), V(0), V(BYTE_COUNT))}},
    {"O45", 0, {SET(17, BYTES - 1), OP(STOFFS, R(17), V(1), R(16))}},
    {"O45", 1, {SET(17, BYTES + 1), OP(STOFFS, R(17), V(-1), R(16))}},
};

START_TEST(drops_just_what_touches_an_open_point)
{
    specimen made = examine(borders[_i].lines);
    ck_assert_msg(sample_size(&made.source) == borders[_i].left, "%s: %zu left", borders[_i].point,
                  sample_size(&made.source));
    specimen_free(&made);
}
END_TEST

static const struct {
    sample_line lines[MOST_LINES];
    const char *listed;
} records[] = {
    {{SET(17, -1), SET(18, 1), OP(MIN, R(16), R(17), R(18))}, "\"expect\": {\"r16\": -1}"},
    {{SET(2, 5), OP(ADD3C, R(3), R(2), V(1))}, "\"expect\": {\"r3\": 6}"},
    {{OP(MOVE3C, R(16), R(16), LABEL(1)), OP(BRAR, R(16)), HERE(1)}, "{\"r16\": \"L1\"}"},
    {{CALL(MEMSET, V(BYTES), V(0x102), V(2))}, "{\"[0x10000000]\": [2, 2]}"},
    {{PUT(7, 9), CALL(SEND_DATA, V(7), V(1))}, "\"data\": {\"[7]\": [9]}"},
    {{CALL(SEND_EVENT, NAMED("USER_EVENT", 0), V(1), V(2), V(3))},
     "[{\"event\": \"USER_EVENT\", \"args\": [\"any\", 1, 2, 3]}]"},
    {{OP(MOVE3C, R(17), R(17), NAMED("UNMAPPED", 0)), OP(LOAD, R(17), R(16), R(16))},
     "\"raises\": \"EXCP_MEM_READ\", \"expect\": {\"r16\": \"any\", \"r17\": \"UNMAPPED\"}"},
};

START_TEST(lists_what_our_client_did_by_name)
{
    specimen made = examine(records[_i].lines);
    char *text = json_dumps(made.body, 0);
    assert_contains(text, records[_i].listed);
    free(text);
    specimen_free(&made);
}
END_TEST

START_TEST(relies_only_on_what_the_client_follows)
{
    static const sample_line lines[MOST_LINES] = {SET(16, 2), OP(FIXMUL, R(16), V(3), V(1))};
    for (int follows = 0; follows <= 1; follows++) {
        allowed.follows[RELIES_ON_FIXMUL] = follows;
        specimen made = examine(lines);
        ck_assert_uint_eq(sample_size(&made.source), (size_t)follows);
        ck_assert_int_eq(made.relies[RELIES_ON_FIXMUL], follows);
        specimen_free(&made);
    }
}
END_TEST

static char *drawn_text(uint64_t seed, uint64_t index)
{
    specimen made;
    ck_assert(specimen_make(&made, world, &allowed, draw_sample(&allowed, seed, index)));
    char *text = layout_json(made.body);
    json_t *read_back = json_loads(text, 0, NULL);
    ck_assert(json_equal(read_back, made.body));
    json_decref(read_back);
    specimen_free(&made);
    return text;
}

START_TEST(a_seed_and_an_index_fix_a_case)
{
    char *texts[] = {drawn_text(1, 100), drawn_text(1, 100), drawn_text(2, 100),
                     drawn_text(1, 101)};
    ck_assert_str_eq(texts[0], texts[1]);
    ck_assert_str_ne(texts[0], texts[2]);
    ck_assert_str_ne(texts[0], texts[3]);
    for (int i = 0; i < COUNT(texts); i++) {
        free(texts[i]);
    }
}
END_TEST

/* An opcode that touches a register or memory must be seen to do so, not merely be written. */
static void note_names(const specimen *made, bool seen[SW_NAME_COUNT + 1])
{
    for (size_t i = 0; i < made->effect_count; i++) {
        seen[made->source.lines[made->effects[i].line].name] = true;
    }
    for (size_t i = 0; i < made->source.count; i++) {
        const sample_line *each = &made->source.lines[i];
        seen[each->name] = seen[each->name] || each->count <= 1;
    }
}

START_TEST(few_cases_reach_every_opcode_and_lose_little)
{
    bool seen[SW_NAME_COUNT + 1] = {0};
    size_t drawn = 0;
    size_t kept = 0;
    for (uint64_t i = 0; i < DRAWN; i++) {
        sample source = draw_sample(&allowed, 1, i);
        drawn += sample_size(&source);
        specimen made;
        if (specimen_make(&made, world, &allowed, source)) {
            kept += sample_size(&made.source);
            note_names(&made, seen);
            specimen_free(&made);
        }
    }
    for (sw_name name = 0; name < SW_NAME_COUNT; name++) {
        bool wanted = sw_name_group(name) == SW_GROUP_OPCODE || name == SW_CALL_MAP_MEM ||
                      (name >= SW_CALL_NOOP && name <= SW_CALL_QSORT) ||
                      name == SW_CALL_SET_MULTICALL || name == SW_CALL_DO_MULTICALL;
        ck_assert_msg(seen[name] || !wanted, "no %s", sw_name_text(name));
    }
    ck_assert_uint_gt(kept * 100, drawn * 95);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, set_up, tear_down);
    tcase_add_loop_test(tests, drops_just_what_touches_an_open_point, 0, COUNT(borders));
    tcase_add_loop_test(tests, lists_what_our_client_did_by_name, 0, COUNT(records));
    tcase_add_test(tests, relies_only_on_what_the_client_follows);
    tcase_add_test(tests, a_seed_and_an_index_fix_a_case);
    tcase_add_test(tests, few_cases_reach_every_opcode_and_lose_little);
}
