#include "core/client/media_state.h"
#include "tests/kit/rig_media.h"
#include "tests/kit/samples.h"

enum { TARGET_BANK = 1, SOURCE_BANK = 2, TARGET = TARGET_BANK << SW_BANK_SHIFT, MIB = 1 << 20 };

static rig test;
static sw_buffer file;

static void setup(void)
{
    rig_open(&test);
    rig_upload(&test, TARGET_BANK, "........", 8);
}

static void teardown(void)
{
    rig_close(&test);
    sw_buffer_free(&file);
}

static sw_name load(const char *name, uint32_t offset, uint32_t length)
{
    rig_call(&test, SW_CALL_LOAD_RESOURCE,
             WORDS(0, rig_label(&test, name), TARGET, offset, length));
    return test.exceptions || sw_client_state(test.client) == SW_CLIENT_ENDED
               ? rig_take_exception(&test)
               : rig_take_result(&test, SW_CALL_LOAD_RESOURCE, TARGET);
}

static void assert_target(const char *expected)
{
    char seen[9] = {0};
    for (uint32_t i = 0; i < 8; i++) {
        seen[i] = (char)rig_peek(&test, SW_DATA_MEM, TARGET + i);
    }
    ck_assert_str_eq(seen, expected);
}

static const struct {
    uint32_t offset, length;
    sw_name outcome;
    const char *target;
} LOADS[] = {{2, 3, SW_RC_SUCCESS, "234....."},          {2, 0, SW_RC_SUCCESS, "23456789"},
             {8, UINT32_MAX, SW_RC_SUCCESS, "89......"}, {10, 1, SW_RC_SUCCESS, "........"},
             {UINT32_MAX, 2, SW_RC_SUCCESS, "........"}, {1, 0, SW_EXCP_MEM_WRITE, "........"}};

START_TEST(a_load_is_clipped_to_the_resource_whether_raw_or_packed)
{
    sample_gzip(&file, "0123456789", 10);
    rig_store(&test, "raw", SW_RTYPE_RAW, "0123456789", 10);
    rig_store(&test, "packed", SW_RTYPE_GZIP, file.data, file.size);
    for (int i = 0; i < COUNT(LOADS); i++) {
        rig_upload(&test, TARGET_BANK, "........", 8);
        ck_assert_int_eq(load(_i ? "packed" : "raw", LOADS[i].offset, LOADS[i].length),
                         LOADS[i].outcome);
        assert_target(LOADS[i].target);
    }
    ck_assert_int_eq(load("other", 0, 0), SW_RC_ERR_RES_NOT_FOUND);
}
END_TEST

START_TEST(damaged_gzip_is_an_error_until_it_is_mended)
{
    sample_gzip(&file, "text", 4);
    uint32_t last = (uint32_t)file.size - 1;
    rig_store(&test, "a", SW_RTYPE_GZIP, file.data, file.size);
    rig_write_bytes(&test, SW_RESOURCE_MEM, last, "\x7F", 1);
    ck_assert_int_eq(load("a", 0, 1), SW_RC_ERROR);
    assert_target("........");
    rig_write_bytes(&test, SW_RESOURCE_MEM, last, "", 1);
    ck_assert_int_eq(load("a", 0, 1), SW_RC_SUCCESS);
    sw_features_remove(&test.profile.features, SW_FV_HAS_GZIP);
    ck_assert_int_eq(load("a", 0, 1), SW_RC_ERROR);
}
END_TEST

START_TEST(a_gzip_bomb_ends_the_client_by_its_work_budget)
{
    test.profile.budget.turn_work = 8 * MIB;
    sample_gzip_bomb(&file, 1024);
    rig_store(&test, "bomb", SW_RTYPE_GZIP, file.data, file.size);
    load("bomb", 0, 1);
    ck_assert_int_eq(sw_client_cause(test.client), SW_CAUSE_WORK_BUDGET);
}
END_TEST

START_TEST(creation_refuses_what_has_no_id_or_no_room)
{
    uint32_t capacity = sw_features_get(&test.profile.features, SW_FV_RESOURCE_SIZE) * 1024;
    static char long_name[SW_MAX_RESOURCE_NAME + 2];
    memset(long_name, 'n', SW_MAX_RESOURCE_NAME + 1);
    rig_call(&test, SW_CALL_CREATE_RESOURCE, WORDS(0, 0, 0, 1, 0));
    ck_assert_int_eq(rig_take_exception(&test), SW_EXCP_NATIVE_CALL);
    rig_call(&test, SW_CALL_CREATE_RESOURCE, WORDS(TARGET, 0, 0, 1, 0));
    ck_assert_int_eq(rig_take_exception(&test), SW_EXCP_MEM_READ);
    rig_call(&test, SW_CALL_CREATE_RESOURCE, WORDS(0, rig_label(&test, "a"), TARGET, 9, 0));
    ck_assert_int_eq(rig_take_exception(&test), SW_EXCP_MEM_READ);
    rig_call(&test, SW_CALL_CREATE_RESOURCE, WORDS(0, rig_label(&test, "a"), 0, capacity + 1, 0));
    ck_assert_int_eq(rig_take_exception(&test), SW_EXCP_NATIVE_CALL);
    uint32_t name = rig_label(&test, long_name);
    rig_call(&test, SW_CALL_CREATE_RESOURCE, WORDS(0, name, 0, 1, 0));
    ck_assert_int_eq(rig_take_exception(&test), SW_EXCP_NATIVE_CALL);
    rig_call(&test, SW_CALL_CREATE_RESOURCE, WORDS(0, name + 1, 0, capacity, 0));
    ck_assert_int_eq(load(long_name + 1, 0, 1), SW_RC_SUCCESS);
    ck_assert_int_eq(load(long_name, 0, 1), SW_RC_ERR_RES_NOT_FOUND);
}
END_TEST

START_TEST(a_store_larger_than_the_memory_budget_ends_the_client)
{
    sw_features_set(&test.profile.features, SW_FV_RESOURCE_SIZE, UINT32_MAX);
    uint32_t size = (uint32_t)test.profile.budget.memory_bytes;
    rig_call(&test, SW_CALL_CREATE_RESOURCE, WORDS(0, rig_label(&test, "a"), 0, size, 0));
    ck_assert_int_eq(sw_client_cause(test.client), SW_CAUSE_MEMORY_BUDGET);
}
END_TEST

START_TEST(resource_memory_follows_a_load_and_goes_with_its_resource)
{
    uint32_t byte = 0;
    rig_store(&test, "a", SW_RTYPE_RAW, "abc", 3);
    rig_store(&test, "b", SW_RTYPE_RAW, "xyz", 3);
    load("a", 0, 1);
    ck_assert_uint_eq(rig_peek(&test, SW_RESOURCE_MEM, 2), 'c');
    rig_call(&test, SW_CALL_REMOVE_RESOURCES, WORDS(0, rig_label(&test, "a"), 0));
    ck_assert(!sw_client_peek(test.client, SW_RESOURCE_MEM, 0, &byte));
    load("b", 0, 1);
    rig_call(&test, SW_CALL_RESET, WORDS(rig_number(&test, SW_RES_DELETE_MEMORY)));
    ck_assert(!sw_client_peek(test.client, SW_RESOURCE_MEM, 0, &byte));
}
END_TEST

START_TEST(a_resource_can_be_loaded_over_itself)
{
    uint32_t window = rig_map(&test, SOURCE_BANK, SW_RESOURCE_MEM, SW_MEM_8BIT, 0);
    uint32_t name = rig_store(&test, "a", SW_RTYPE_RAW, "abcdefgh", 8);
    rig_call(&test, SW_CALL_LOAD_RESOURCE, WORDS(0, name, window + 1, 0, 7));
    rig_take_result(&test, SW_CALL_LOAD_RESOURCE, window + 1);
    load("a", 0, 0);
    assert_target("aabcdefg");
}
END_TEST

START_TEST(unused_means_not_since_the_last_reset)
{
    rig_store(&test, "idle", SW_RTYPE_RAW, "1", 1);
    rig_store(&test, "read", SW_RTYPE_RAW, "2", 1);
    rig_call(&test, SW_CALL_RESET, WORDS(0));
    load("read", 0, 0);
    rig_store(&test, "new", SW_RTYPE_RAW, "3", 1);
    rig_call(&test, SW_CALL_REMOVE_RESOURCES, WORDS(0, 0, rig_number(&test, SW_RR_UNUSED)));
    ck_assert_int_eq(load("idle", 0, 0), SW_RC_ERR_RES_NOT_FOUND);
    ck_assert_int_eq(load("read", 0, 0), SW_RC_SUCCESS);
    ck_assert_int_eq(load("new", 0, 0), SW_RC_SUCCESS);
}
END_TEST

START_TEST(clients_share_real_bytes_and_never_a_claimed_hash)
{
    rig twin;
    rig_init(&twin);
    rig_start(&twin, test.world, NULL);
    rig_store(&test, "a", SW_RTYPE_RAW, "same", 4);
    rig_store(&twin, "a", SW_RTYPE_RAW, "lies", 4);
    ck_assert_uint_eq(rig_peek(&twin, SW_RESOURCE_MEM, 0), 'l');
    rig_store(&twin, "b", SW_RTYPE_RAW, "same", 4);
    size_t size = 0;
    ck_assert_ptr_eq(sw_media_memory(test.client, &size), sw_media_memory(twin.client, &size));
    rig_write_bytes(&twin, SW_RESOURCE_MEM, 0, "n", 1);
    ck_assert_uint_eq(rig_peek(&twin, SW_RESOURCE_MEM, 0), 'n');
    ck_assert_uint_eq(rig_peek(&test, SW_RESOURCE_MEM, 0), 's');
    rig_close(&twin);
}
END_TEST

START_TEST(a_given_store_outlives_its_client_but_is_not_mapped_in_the_next)
{
    sw_store *store = sw_store_new();
    for (uint32_t round = 0; round < 2; round++) {
        rig owner;
        rig_init(&owner);
        rig_start(&owner, test.world, store);
        rig_store(&owner, round ? "b" : "a", SW_RTYPE_RAW, "1", 1);
        rig_close(&owner);
        ck_assert_uint_eq(sw_store_count(store), round + 1);
        ck_assert_ptr_null(store->mapped);
    }
    sw_store_free(store);
}
END_TEST

static void pack(sw_name cmd, uint32_t param, const uint32_t *words, size_t count)
{
    sw_packet_append(&file, rig_number(&test, cmd), param, words, count, SW_LITTLE_ENDIAN);
}

static sw_name run_package(sw_name type)
{
    uint32_t hash = rig_store(&test, "p", type, file.data, file.size);
    rig_call(&test, SW_CALL_LOAD_PACKAGE, WORDS(hash));
    return rig_take_result(&test, SW_CALL_LOAD_PACKAGE, hash);
}

START_TEST(a_package_runs_on_after_it_rewrites_and_removes_itself)
{
    pack(SW_CMD_DATA, rig_number(&test, SW_RESOURCE_MEM), WORDS(20, 0, 0, 0));
    pack(SW_CMD_CALL, 0,
         WORDS(SW_NATIVE_BIT | rig_number(&test, SW_CALL_REMOVE_RESOURCES), 0, 0, 0));
    pack(SW_CMD_DATA, rig_number(&test, SW_REGISTER_MEM), WORDS(20, 77));
    ck_assert_int_eq(run_package(SW_RTYPE_PACKAGE), SW_RC_SUCCESS);
    ck_assert_uint_eq(rig_register(&test, 20), 77);
    ck_assert_int_eq(load("p", 0, 1), SW_RC_ERR_RES_NOT_FOUND);
}
END_TEST

START_TEST(wrong_content_is_no_package_and_none_of_it_runs)
{
    pack(SW_CMD_DATA, rig_number(&test, SW_REGISTER_MEM), WORDS(20, 77));
    ck_assert_int_eq(run_package(SW_RTYPE_RAW), SW_RC_ERROR);
    sw_buffer_puts(&file, "cut");
    ck_assert_int_eq(run_package(SW_RTYPE_PACKAGE), SW_RC_ERROR);
    ck_assert_uint_eq(rig_register(&test, 20), 0);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, setup, teardown);
    tcase_add_loop_test(tests, a_load_is_clipped_to_the_resource_whether_raw_or_packed, 0, 2);
    tcase_add_test(tests, damaged_gzip_is_an_error_until_it_is_mended);
    tcase_add_test(tests, a_gzip_bomb_ends_the_client_by_its_work_budget);
    tcase_add_test(tests, creation_refuses_what_has_no_id_or_no_room);
    tcase_add_test(tests, a_store_larger_than_the_memory_budget_ends_the_client);
    tcase_add_test(tests, resource_memory_follows_a_load_and_goes_with_its_resource);
    tcase_add_test(tests, a_resource_can_be_loaded_over_itself);
    tcase_add_test(tests, unused_means_not_since_the_last_reset);
    tcase_add_test(tests, clients_share_real_bytes_and_never_a_claimed_hash);
    tcase_add_test(tests, a_given_store_outlives_its_client_but_is_not_mapped_in_the_next);
    tcase_add_test(tests, a_package_runs_on_after_it_rewrites_and_removes_itself);
    tcase_add_test(tests, wrong_content_is_no_package_and_none_of_it_runs);
}
