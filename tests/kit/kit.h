/* What every Check program shares. Each test runs in its own process, with a time limit. */
#ifndef TESTS_KIT_H
#define TESTS_KIT_H

#include <check.h>
#include <string.h>

/* Each test file defines this, and adds its tests. */
void add_tests(TCase *tests);

#define COUNT(array) ((int)(sizeof(array) / sizeof *(array)))

#define assert_contains(text, part)                                                                \
    ck_assert_msg(strstr(text, part) != NULL, "\"%s\" lacks \"%s\"", text, part)

#endif
