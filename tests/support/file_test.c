#include "support/file.h"
#include "tests/kit/kit.h"

#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

static sw_error error;

static void expect_content(const char *path, const char *content)
{
    sw_buffer text = {0};
    ck_assert(file_read_text(path, 100, &text, &error));
    ck_assert_str_eq(sw_buffer_text(&text), content);
    sw_buffer_free(&text);
}

START_TEST(writing_keeps_links_and_modes_and_leaves_no_litter)
{
    char folder[] = "/tmp/swimtest-XXXXXX";
    ck_assert(mkdtemp(folder) != NULL && chdir(folder) == 0 && symlink("file", "link") == 0);
    ck_assert(file_check_writable("link", &error) && access("file", F_OK) != 0);
    ck_assert(file_write("link", "old", 3, &error) && chmod("file", 0640) == 0);
    ck_assert(file_check_writable("file", &error));
    expect_content("file", "old");
    ck_assert(file_write("link", "new\r\n", 5, &error));
    expect_content("file", "new\n");
    struct stat status;
    ck_assert(stat("file", &status) == 0 && (status.st_mode & ACCESSPERMS) == 0640);
    ck_assert(unlink("link") == 0 && unlink("file") == 0 && rmdir(folder) == 0);
}
END_TEST

START_TEST(errors_name_the_path_and_the_cause)
{
    sw_buffer bytes = {0};
    ck_assert(!file_read(SOURCE_DIR "/missing", 100, &bytes, &error));
    assert_contains(error.message, "/missing: cannot read: No such file");
    ck_assert(!file_read(SOURCE_DIR, 1 << 20, &bytes, &error));
    assert_contains(error.message, "Is a directory");
    ck_assert(!file_read("/dev/zero", 100, &bytes, &error));
    assert_contains(error.message, "limit of 100 bytes");
    ck_assert(!file_check_writable(SOURCE_DIR "/missing/file", &error));
    ck_assert(!file_check_writable(SOURCE_DIR, &error));
    ck_assert(!file_check_writable("", &error));
    ck_assert(!file_write("/dev/full", "x", 1, &error));
    assert_contains(error.message, "/dev/full: cannot write: No space");
    sw_buffer_free(&bytes);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, writing_keeps_links_and_modes_and_leaves_no_litter);
    tcase_add_test(tests, errors_name_the_path_and_the_cause);
}
