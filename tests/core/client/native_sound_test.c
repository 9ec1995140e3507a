#include "tests/kit/rig_media.h"
#include "tests/kit/samples.h"

static rig test;

static void setup(void)
{
    rig_open(&test);
}

static void teardown(void)
{
    rig_close(&test);
}

static sw_name create(uint32_t sound, uint32_t size, uint32_t format)
{
    rig_call(&test, SW_CALL_CREATE_SOUND, WORDS(sound, 0, UINT32_MAX, size, 8000, format));
    return rig_take_exception(&test);
}

static sw_name play(uint32_t sound)
{
    rig_call(&test, SW_CALL_PLAY_SOUND, WORDS(sound, UINT32_MAX, 0));
    return rig_take_exception(&test);
}

START_TEST(only_a_sound_that_was_made_can_be_played)
{
    uint32_t slots = sw_features_get(&test.profile.features, SW_FV_SOUND_SLOTS);
    uint32_t format = rig_number(&test, SW_SFMT_PCM16S);
    uint32_t size = SW_ZERO_PAGE_WORDS * 4;
    ck_assert_int_eq(create(slots, size, format), SW_EXCP_NATIVE_CALL);
    ck_assert_int_eq(create(0, size, format + 1), SW_EXCP_NATIVE_CALL);
    ck_assert_int_eq(create(0, size + 1, format), SW_EXCP_MEM_READ);
    for (uint32_t i = 0; i < slots; i++) {
        uint32_t scattered = i * 37 % slots;
        ck_assert(scattered % 2 == 0 || create(scattered, size, format) == SW_NO_NAME);
    }
    for (uint32_t sound = 0; sound <= slots; sound++) {
        ck_assert_int_eq(play(sound), sound % 2 ? SW_NO_NAME : SW_EXCP_NATIVE_CALL);
    }
    rig_call(&test, SW_CALL_RESET, WORDS(rig_number(&test, SW_RES_CLEAR_LOADED_RESOURCES)));
    ck_assert_int_eq(play(1), SW_EXCP_NATIVE_CALL);
}
END_TEST

static sw_name create_from(uint32_t name)
{
    rig_call(&test, SW_CALL_CREATE_SOUND_FR, WORDS(5, 0, name));
    return rig_take_result(&test, SW_CALL_CREATE_SOUND_FR, 5);
}

START_TEST(a_sound_comes_only_from_a_whole_wav)
{
    sw_buffer wav = {0};
    sample_wav(&wav, 10);
    ck_assert_int_eq(create_from(rig_label(&test, "a")), SW_RC_ERR_RES_NOT_FOUND);
    ck_assert_int_eq(create_from(rig_store(&test, "a", SW_RTYPE_RAW, wav.data, wav.size)),
                     SW_RC_ERROR);
    ck_assert_int_eq(create_from(rig_store(&test, "a", SW_RTYPE_WAV, wav.data, wav.size - 1)),
                     SW_RC_ERROR);
    ck_assert_int_eq(play(5), SW_EXCP_NATIVE_CALL);
    ck_assert_int_eq(create_from(rig_store(&test, "a", SW_RTYPE_WAV, wav.data, wav.size)),
                     SW_RC_SUCCESS);
    ck_assert_int_eq(play(5), SW_NO_NAME);
    sw_buffer_free(&wav);
}
END_TEST

START_TEST(a_device_without_sound_ignores_the_calls)
{
    sw_features_remove(&test.profile.features, SW_FV_HAS_SOUND);
    ck_assert_int_eq(create(UINT32_MAX, UINT32_MAX, 0), SW_NO_NAME);
    ck_assert_int_eq(play(0), SW_NO_NAME);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, setup, teardown);
    tcase_add_test(tests, only_a_sound_that_was_made_can_be_played);
    tcase_add_test(tests, a_sound_comes_only_from_a_whole_wav);
    tcase_add_test(tests, a_device_without_sound_ignores_the_calls);
}
