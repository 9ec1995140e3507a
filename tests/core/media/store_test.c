#include "core/media/store.h"
#include "tests/kit/kit.h"

#include <stdio.h>

enum { CAPACITY = 100, NO_HASH = 0 };

static sw_store *store;

static void setup(void)
{
    store = sw_store_new();
}

static void teardown(void)
{
    sw_store_free(store);
}

static sw_resource_id id_of(const char *name, uint8_t hash)
{
    return (sw_resource_id){.hash = {[SW_HASH_SIZE - 1] = hash}, .has_hash = hash, .name = name};
}

static sw_entry *create_id(sw_resource_id id, size_t size)
{
    if (!sw_store_has_room(store, &id, size, CAPACITY)) {
        return NULL;
    }
    return sw_store_create(store, &id, 0, sw_content_new(size), CAPACITY);
}

static sw_entry *create(const char *name, uint8_t hash, size_t size)
{
    return create_id(id_of(name, hash), size);
}

static sw_entry *find(const char *name, uint8_t hash)
{
    sw_resource_id id = id_of(name, hash);
    return sw_store_find(store, &id);
}

START_TEST(look_up_takes_both_then_the_newest_name_then_the_hash)
{
    sw_entry *old = create("a", 1, 1);
    sw_entry *newer = create("a", 2, 1);
    sw_entry *other = create("b", 3, 1);
    sw_store_use(store, old);
    ck_assert_ptr_eq(find("a", 1), old);
    ck_assert_ptr_eq(find("a", 3), newer);
    ck_assert_ptr_eq(find("a", NO_HASH), newer);
    ck_assert_ptr_eq(find("c", 3), other);
    ck_assert_ptr_eq(find(NULL, 1), old);
    ck_assert_ptr_null(find("A", 4));
    ck_assert_ptr_null(find("", NO_HASH));
}
END_TEST

START_TEST(only_the_same_name_and_hash_are_replaced)
{
    for (int round = 0; round < 2; round++) {
        create("a", 1, 1);
        create("a", NO_HASH, 2);
        create(NULL, 1, 4);
        create("", 1, 8);
    }
    ck_assert_uint_eq(sw_store_count(store), 4);
    ck_assert_uint_eq(sw_store_size(store), 15);
}
END_TEST

/* Sizes are powers of two, so the total says which resources are left. */
static const struct {
    const char *name;
    uint8_t hash;
    size_t left;
} REMOVALS[] = {{NULL, NO_HASH, 16}, {"a", NO_HASH, 24}, {NULL, 1, 22}, {"a", 1, 25}, {"c", 1, 31}};

START_TEST(removal_selects_within_one_application)
{
    create("a", 1, 1);
    create("a", 2, 2);
    create("a", NO_HASH, 4);
    create("b", 1, 8);
    sw_resource_id foreign = id_of("a", 1);
    foreign.application[SW_APPID_WORDS - 1] = 1;
    sw_entry *kept = create_id(foreign, 16);
    sw_resource_id criteria = id_of(REMOVALS[_i].name, REMOVALS[_i].hash);
    sw_store_remove(store, &criteria, UINT64_MAX);
    ck_assert_uint_eq(sw_store_size(store), REMOVALS[_i].left);
    ck_assert_ptr_ne(find("a", 1), kept);
}
END_TEST

START_TEST(eviction_takes_the_longest_unused_that_has_a_hash)
{
    create("settings", NO_HASH, 25);
    create("empty", 9, 0);
    sw_entry *first = create("first", 1, 25);
    create("second", 2, 25);
    create("third", 3, 25);
    ck_assert_uint_eq(sw_store_size(store), CAPACITY);
    sw_store_use(store, first);
    create("fourth", 4, 1);
    ck_assert(find("settings", 0) && find("empty", 0) && find("first", 0) && find("third", 0));
    ck_assert_ptr_null(find("second", 0));
}
END_TEST

START_TEST(what_cannot_fit_is_refused_and_a_replacement_frees_its_own_room)
{
    create("settings", NO_HASH, 60);
    ck_assert_ptr_null(create("big", 1, 41));
    ck_assert_ptr_nonnull(create("big", 1, 40));
    ck_assert_ptr_nonnull(create("settings", NO_HASH, CAPACITY));
    ck_assert_uint_eq(sw_store_count(store), 1);
}
END_TEST

START_TEST(the_number_of_resources_is_bounded)
{
    create("cached", 1, 0);
    for (int i = 0; i < SW_MAX_RESOURCES; i++) {
        char name[16];
        (void)snprintf(name, sizeof name, "%d", i);
        sw_resource_id id = id_of(name, NO_HASH);
        sw_store_create(store, &id, 0, sw_content_new(0), CAPACITY);
    }
    ck_assert_ptr_null(find("cached", 1));
    ck_assert_ptr_null(create("one more", 2, 0));
    ck_assert_uint_eq(sw_store_count(store), SW_MAX_RESOURCES);
}
END_TEST

START_TEST(a_clone_shares_content_until_it_is_written)
{
    sw_entry *original = create("a", 1, 3);
    sw_store *clone = sw_store_clone(store);
    sw_entry *copy = sw_store_find(clone, &original->resource.id);
    ck_assert_ptr_eq(copy->content, original->content);
    ck_assert(sw_store_write(clone, copy, 1, (const uint8_t *)"x", 1));
    ck_assert_mem_eq(copy->content->bytes, "\0x\0", 3);
    ck_assert_mem_eq(original->content->bytes, "\0\0\0", 3);
    sw_store_free(clone);
}
END_TEST

START_TEST(a_pool_keeps_one_copy_of_equal_bytes_and_a_write_leaves_it)
{
    enum { KINDS = 200 };
    sw_content_pool *pool = sw_content_pool_new();
    sw_content *contents[2 * KINDS];
    for (int i = 0; i < 2 * KINDS; i++) {
        contents[i] = sw_content_new(1);
        contents[i]->bytes[0] = (uint8_t)(i % KINDS);
        sw_content_share(&contents[i], pool);
    }
    for (int i = 0; i < KINDS; i++) {
        ck_assert_ptr_eq(contents[i], contents[KINDS + i]);
        ck_assert_uint_eq(contents[i]->references, 2);
        sw_content_release(contents[KINDS + i]);
    }
    contents[0]->facts.png = SW_INTACT;
    ck_assert(sw_content_own(&contents[0]));
    ck_assert_int_eq(contents[0]->facts.png, SW_UNCHECKED);
    contents[0]->bytes[0] = 1;
    sw_content_share(&contents[0], pool);
    ck_assert_ptr_eq(contents[0], contents[1]);
    for (int i = 0; i < KINDS; i++) {
        sw_content_release(contents[i]);
    }
    sw_content_pool_free(pool);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, setup, teardown);
    tcase_add_test(tests, look_up_takes_both_then_the_newest_name_then_the_hash);
    tcase_add_test(tests, only_the_same_name_and_hash_are_replaced);
    tcase_add_loop_test(tests, removal_selects_within_one_application, 0, COUNT(REMOVALS));
    tcase_add_test(tests, eviction_takes_the_longest_unused_that_has_a_hash);
    tcase_add_test(tests, what_cannot_fit_is_refused_and_a_replacement_frees_its_own_room);
    tcase_add_test(tests, the_number_of_resources_is_bounded);
    tcase_add_test(tests, a_clone_shares_content_until_it_is_written);
    tcase_add_test(tests, a_pool_keeps_one_copy_of_equal_bytes_and_a_write_leaves_it);
}
