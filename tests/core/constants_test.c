#include "core/constants.h"
#include "core/constants/rules.h"
#include "tests/kit/kit.h"
#include "tests/kit/shuffle.h"

START_TEST(the_defaults_and_every_shuffle_keep_the_rules)
{
    sw_constants constants;
    sw_constants_init(&constants);
    for (uint64_t seed = 0; seed < 30; shuffle_constants(&constants, seed++)) {
        sw_breach breach;
        ck_assert_msg(sw_constants_check(&constants, &breach), "%s %s", sw_name_text(breach.name),
                      breach.reason);
    }
}
END_TEST

START_TEST(a_number_is_found_within_its_group)
{
    sw_constants constants;
    shuffle_constants(&constants, 1);
    for (sw_name name = 0; name < SW_NAME_COUNT; name++) {
        ck_assert_int_eq(sw_constants_find(&constants, sw_name_group(name), constants.value[name]),
                         name);
    }
    ck_assert_int_eq(sw_constants_find(&constants, SW_GROUP_OPCODE, 256), SW_NO_NAME);
    ck_assert_int_eq(sw_constants_find_vector(&constants, constants.value[SW_VEC_TIMER]),
                     SW_VEC_TIMER);
    ck_assert_int_eq(sw_constants_find_vector(&constants, constants.value[SW_CALL_ALERT]),
                     SW_CALL_ALERT);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_defaults_and_every_shuffle_keep_the_rules);
    tcase_add_test(tests, a_number_is_found_within_its_group);
}
