#include "core/symbol_table.h"
#include "tests/kit/kit.h"

#include <stdio.h>

START_TEST(names_keep_their_numbers_as_the_table_grows)
{
    sw_symbol_table table = {0};
    char name[16];
    for (size_t i = 0; i < 1000; i++) {
        snprintf(name, sizeof name, "n%zu", i);
        ck_assert(sw_symbol_table_find(&table, name) == SW_NO_SYMBOL &&
                  sw_symbol_table_add(&table, name));
    }
    for (size_t i = 0; i < 1000; i++) {
        snprintf(name, sizeof name, "n%zu", i);
        ck_assert(sw_symbol_table_find(&table, name) == i &&
                  strcmp(sw_symbol_table_name(&table, i), name) == 0);
    }
    sw_symbol_table_free(&table);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, names_keep_their_numbers_as_the_table_grows);
}
