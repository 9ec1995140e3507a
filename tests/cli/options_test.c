#include "cli/options.h"
#include "support/clock.h"
#include "tests/kit/kit.h"

typedef struct {
    bool strict;
    uint64_t clients;
    uint64_t duration;
    text_list defines;
    const char *json;
    const char *html;
} settings;

static const option options[] = {
    {"strict", 's', OPTION_FLAG, offsetof(settings, strict), NULL, "", 0, 0},
    {"clients", 'c', OPTION_NUMBER, offsetof(settings, clients), "N", "", 1, 100},
    {"duration", 0, OPTION_DURATION, offsetof(settings, duration), "D", "", MILLISECOND,
     60 * SECOND},
    {"define", 'D', OPTION_LIST, offsetof(settings, defines), "X", "", 0, 0},
    {"json", 0, OPTION_OUTPUT, offsetof(settings, json), "FILE", "", 0, 0},
    {"html", 0, OPTION_OUTPUT, offsetof(settings, html), "FILE", "", 0, 0},
    {0},
};

static const command sample = {.name = "try",
                               .operands = "FILE",
                               .least_operands = 1,
                               .most_operands = 2,
                               .options = options,
                               .defaults = &(const settings){.clients = 9},
                               .settings_size = sizeof(settings)};

static sw_error error;

/* Splits the line at spaces. The words stay valid until the next call. */
static bool parse(const char *line, arguments *parsed)
{
    static char text[200];
    static char *words[20];
    int count = 2;
    memcpy(text, line, strlen(line) + 1);
    for (char *word = strtok(text, " "); word != NULL; word = strtok(NULL, " ")) {
        words[count++] = word;
    }
    return arguments_parse(parsed, &sample, count, words, &error);
}

static const char *const spellings[] = {
    "--clients 5 -DX=1 --define Y -s - -- -f", "- --clients=0x5 -D X=1 --define=Y --strict -- -f",
    "-c 5 -DX=1 -DY -s -- - -f", "-c1 -c5 -DX=1 - -DY -s -- -f"};

START_TEST(every_spelling_reads_the_same)
{
    arguments parsed;
    ck_assert_msg(parse(spellings[_i], &parsed), "%s", error.message);
    const settings *read = parsed.settings;
    ck_assert(read->strict && read->clients == 5 && read->defines.count == 2 &&
              parsed.operands.count == 2);
    ck_assert_str_eq(read->defines.items[0], "X=1");
    ck_assert_str_eq(parsed.operands.items[1], "-f");
    arguments_free(&parsed, &sample);
}
END_TEST

START_TEST(defaults_stand_and_common_options_are_read)
{
    arguments parsed;
    ck_assert(parse("--const c --help --nonsense", &parsed) && parsed.wants_help);
    ck_assert_str_eq(parsed.constants_path, "c");
    ck_assert_uint_eq(((const settings *)parsed.settings)->clients, 9);
    arguments_free(&parsed, &sample);
}
END_TEST

static const char *const faults[][2] = {
    {"", "try needs FILE"},
    {"a b c", "unexpected argument \"c\""},
    {"a --cleints=5", "no option \"--cleints\"; did you mean \"--clients\"?"},
    {"a --dur 5s", "did you mean \"--duration\"?"},
    {"a -strict", "did you mean \"--strict\"?"},
    {"a --strict=no", "takes no value"},
    {"a -c", "--clients needs a value"},
    {"a --json --strict", "--json needs a value"},
    {"a -c 0", "from 1 to 100"},
    {"a -c 101", "from 1 to 100"},
    {"a -c -1", "\"-1\" is not a whole number"},
    {"a -c 5k", "not a whole number"},
    {"a --duration 0", "the least is 1ms"},
    {"a --duration 2m", "the most is 60s"},
    {"a --json /dev/null/x", "--json: /dev/null/x: cannot write"},
    {"a --json - --html -", "--json already writes"},
};

START_TEST(bad_usage_names_the_option)
{
    arguments parsed;
    ck_assert(!parse(faults[_i][0], &parsed));
    assert_contains(error.message, faults[_i][1]);
    arguments_free(&parsed, &sample);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_spelling_reads_the_same, 0, COUNT(spellings));
    tcase_add_test(tests, defaults_stand_and_common_options_are_read);
    tcase_add_loop_test(tests, bad_usage_names_the_option, 0, COUNT(faults));
}
