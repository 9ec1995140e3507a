#include "core/media/store.h"
#include "device/resource_folder.h"
#include "support/file.h"
#include "tests/kit/kit.h"

#include <ftw.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#define FOLDER "deep/store"
#define APPLICATION FOLDER "/000000010000000200000003000000ab"
#define HASH "01000000000000000000000000000000"
enum { CAPACITY = 10000, TYPE = 0x7E57, OPEN_FOLDERS = 8, NAME_AT = 56 };

static char scratch[] = "/tmp/swimtest-XXXXXX";
static resource_folder *folder;
static sw_store *store;
static sw_buffer warnings;
static sw_error error;
static size_t file_count;

static void note(void *user, const char *message)
{
    sw_buffer_printf(user, "%s\n", message);
}

static void reopen(void)
{
    resource_folder_close(folder);
    sw_buffer_truncate(&warnings, 0);
    folder = resource_folder_open(FOLDER, note, &warnings, &error);
    ck_assert_msg(folder, "%s", error.message);
    store = resource_folder_store(folder);
}

static int remove_one(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    (void)status, (void)kind, (void)place;
    return remove(path);
}

static int count_one(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    (void)path, (void)status, (void)place;
    file_count += kind != FTW_D;
    return 0;
}

static size_t files_below(const char *path)
{
    file_count = 0;
    nftw(path, count_one, OPEN_FOLDERS, FTW_PHYS);
    return file_count;
}

static void setup(void)
{
    ck_assert(mkdtemp(scratch) && chdir(scratch) == 0);
    reopen();
}

static void teardown(void)
{
    resource_folder_close(folder);
    sw_buffer_free(&warnings);
    nftw(scratch, remove_one, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
}

static sw_resource_id id_of(const char *name, uint8_t hash)
{
    return (sw_resource_id){{1, 2, 3, 0xAB}, {hash}, hash != 0, name};
}

static sw_entry *create(const char *name, uint8_t hash, size_t size)
{
    sw_resource_id id = id_of(name, hash);
    return sw_store_create(store, &id, TYPE, sw_content_new(size), CAPACITY);
}

static sw_entry *find(const char *name, uint8_t hash)
{
    sw_resource_id id = id_of(name, hash);
    return sw_store_find(store, &id);
}

static void remove_all(void)
{
    sw_resource_id id = id_of(NULL, 0);
    sw_store_remove(store, &id, UINT64_MAX);
}

static void assert_file_holds(const char *path, const char *bytes, size_t size)
{
    sw_buffer file = {0};
    ck_assert(file_read(path, CAPACITY, &file, NULL));
    ck_assert_uint_eq(file.size, size);
    ck_assert_mem_eq(file.data, bytes, size);
    sw_buffer_free(&file);
}

START_TEST(format_1_is_written_as_documented_and_read_back)
{
    static const char expected[] = "\0\0\x7E\x57SWRS\0\0\0\1\0\0\0\1"
                                   "\0\0\0\0\0\0\0\1\0\0\0\0\0\0\0\1\0\0\0\3\0\0\0\6"
                                   "\1\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0T.png\0\0xy";
    sw_store_write(store, create("T.png", 1, 3), 1, (const uint8_t *)"xy", 2);
    assert_file_holds(APPLICATION "/" HASH "=%54.png", expected, sizeof expected - 1);
    reopen();
    ck_assert_uint_eq(find(NULL, 1)->resource.type, TYPE);
    ck_assert_mem_eq(find("T.png", 0)->content->bytes, "\0xy", 3);
}
END_TEST

START_TEST(no_name_leaves_the_folder_or_meets_another)
{
    static char long_a[SW_MAX_RESOURCE_NAME + 1];
    static char long_b[SW_MAX_RESOURCE_NAME + 1];
    memset(long_a, '/', SW_MAX_RESOURCE_NAME);
    memset(long_b, '/', SW_MAX_RESOURCE_NAME - 1);
    const char *names[] = {"",    ".",  "..",  "../../x", "a/b", "a%2fb", "a\\b", "a",   "A",
                           "a,1", "a.", "a=b", "\xFF\n",  "~",   HASH,    long_a, long_b};
    for (int i = 0; i < COUNT(names); i++) {
        create(names[i], 0, (size_t)i);
        create(names[i], 1, 100 + (size_t)i);
    }
    create(NULL, 1, 1);
    ck_assert(resource_folder_check(folder, NULL));
    ck_assert_uint_eq(files_below(APPLICATION), 2 * COUNT(names) + 1);
    ck_assert_uint_eq(files_below("."), 2 * COUNT(names) + 1);
    reopen();
    ck_assert_str_eq(sw_buffer_text(&warnings), "");
    for (int i = 0; i < COUNT(names); i++) {
        ck_assert_uint_eq(find(names[i], 1)->content->size, 100 + (size_t)i);
    }
    remove_all();
    ck_assert_int_eq(rmdir(FOLDER), 0);
}
END_TEST

START_TEST(age_and_use_survive_a_restart)
{
    sw_entry *older = create("a", 2, 4000);
    create("a", 1, 4000);
    sw_store_use(store, older);
    reopen();
    ck_assert_uint_eq(find("a", 0)->resource.id.hash[0], 1);
    create("a", 3, 4000);
    reopen();
    ck_assert(!find(NULL, 1) && find(NULL, 2));
    ck_assert_uint_eq(find("a", 0)->resource.id.hash[0], 3);
}
END_TEST

START_TEST(foreign_and_damaged_files_are_reported_and_stepped_around)
{
    create("cut", 0, 10);
    create("moved", 0, 10);
    ck_assert(truncate(APPLICATION "/=cut", NAME_AT + 5) == 0 &&
              rename(APPLICATION "/=moved", APPLICATION "/=elsewhere") == 0 &&
              file_write(APPLICATION "/=notes", "mine", 4, NULL) &&
              file_write("outside", "safe", 4, NULL) &&
              symlink("../../../outside", APPLICATION "/=link") == 0 &&
              mkfifo(APPLICATION "/=pipe", 0600) == 0 && mkdir(FOLDER "/photos", 0700) == 0);
    reopen();
    ck_assert_uint_eq(sw_store_count(store), 0);
    const char *const reports[] = {"=cut is left alone: it is damaged",
                                   "in a file named =moved",
                                   "=notes is left alone",
                                   "=link is left alone",
                                   "=pipe is left alone",
                                   "photos is left alone"};
    for (int i = 0; i < COUNT(reports); i++) {
        assert_contains(sw_buffer_text(&warnings), reports[i]);
    }
    for (int round = 0; round < 2; round++) {
        create("notes", 0, 1);
        sw_store_write(store, create("link", 0, 1), 0, (const uint8_t *)"x", 1);
        reopen();
        ck_assert_uint_eq(sw_store_count(store), 2);
        ck_assert_uint_eq(find("link", 0)->content->bytes[0], 'x');
    }
    remove_all();
    ck_assert_uint_eq(files_below(APPLICATION), 5);
    assert_file_holds(APPLICATION "/=notes", "mine", 4);
    assert_file_holds("outside", "safe", 4);
}
END_TEST

START_TEST(a_later_format_is_left_alone)
{
    create("a", 0, 1);
    sw_buffer file = {0};
    ck_assert(file_read(APPLICATION "/=a", CAPACITY, &file, NULL));
    file.data[11] = 2;
    ck_assert(file_write(APPLICATION "/=a", file.data, file.size, NULL));
    sw_buffer_free(&file);
    reopen();
    assert_contains(sw_buffer_text(&warnings), "it has format 2");
    ck_assert_uint_eq(sw_store_count(store), 0);
}
END_TEST

START_TEST(a_linked_application_folder_is_not_followed)
{
    ck_assert(mkdir("outside", 0700) == 0 && symlink("../../outside", APPLICATION) == 0);
    reopen();
    assert_contains(sw_buffer_text(&warnings), "it is not a plain folder");
    create("a", 0, 1);
    ck_assert(!resource_folder_check(folder, &error));
    ck_assert_uint_eq(files_below("outside"), 0);
}
END_TEST

START_TEST(a_failed_write_is_named_and_costs_no_stored_resource)
{
    create("a", 1, 4000);
    create("b", 2, 4000);
    struct rlimit old;
    ck_assert(signal(SIGXFSZ, SIG_IGN) != SIG_ERR && getrlimit(RLIMIT_FSIZE, &old) == 0);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){5000, old.rlim_max});
    create("a", 1, 9000);
    setrlimit(RLIMIT_FSIZE, &old);
    ck_assert(!resource_folder_check(folder, &error));
    assert_contains(error.message, APPLICATION "/" HASH "=a: File too large");
    ck_assert_uint_eq(files_below("."), 2);
    reopen();
    ck_assert_uint_eq(sw_store_size(store), 8000);
}
END_TEST

START_TEST(a_half_written_file_is_cleared_away)
{
    ck_assert(file_write(FOLDER "/.swimtest-incoming", "half", 4, NULL));
    reopen();
    ck_assert_str_eq(sw_buffer_text(&warnings), "");
    ck_assert_uint_eq(files_below("."), 0);
}
END_TEST

START_TEST(a_folder_that_cannot_be_used_is_refused)
{
    ck_assert_ptr_null(resource_folder_open(FOLDER, note, &warnings, &error));
    assert_contains(error.message, "another client is using");
    ck_assert(file_write("file", "", 0, NULL));
    ck_assert_ptr_null(resource_folder_open("file", note, &warnings, &error));
    assert_contains(error.message, "Not a directory");
    ck_assert(mkdir("blocked", 0700) == 0 && mkdir("blocked/.swimtest-incoming", 0700) == 0);
    ck_assert_ptr_null(resource_folder_open("blocked", note, &warnings, &error));
    assert_contains(error.message, "cannot write in the resource folder blocked");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, setup, teardown);
    tcase_add_test(tests, format_1_is_written_as_documented_and_read_back);
    tcase_add_test(tests, no_name_leaves_the_folder_or_meets_another);
    tcase_add_test(tests, age_and_use_survive_a_restart);
    tcase_add_test(tests, foreign_and_damaged_files_are_reported_and_stepped_around);
    tcase_add_test(tests, a_later_format_is_left_alone);
    tcase_add_test(tests, a_linked_application_folder_is_not_followed);
    tcase_add_test(tests, a_failed_write_is_named_and_costs_no_stored_resource);
    tcase_add_test(tests, a_half_written_file_is_cleared_away);
    tcase_add_test(tests, a_folder_that_cannot_be_used_is_refused);
}
