#include "core/client/media_state.h"
#include "core/media/png.h"
#include "tests/kit/rig_media.h"

enum { WIDTH = 6, HEIGHT = 3, PIXEL_BANK = 1, LIST_BANK = 2, IMAGE = 7, OTHER = 3, MOST = 64 };

static rig test;
static sw_buffer file;

static void setup(void)
{
    rig_init(&test);
    test.profile.draws = true;
    sw_features_set(&test.profile.features, SW_FV_SCREEN_WIDTH, WIDTH);
    sw_features_set(&test.profile.features, SW_FV_SCREEN_HEIGHT, HEIGHT);
    rig_start(&test, NULL, NULL);
}

static void teardown(void)
{
    rig_close(&test);
    sw_buffer_free(&file);
}

static void read_screen(uint32_t pixels[WIDTH * HEIGHT])
{
    sw_buffer_truncate(&file, 0);
    ck_assert(sw_client_screenshot(test.client, &file, NULL));
    ck_assert(sw_png_decode(file.data, file.size, pixels));
}

/* Pictures are text here: a character is a shade of blue, and '.' is black. */
static void assert_screen(const char *expected)
{
    uint32_t pixels[WIDTH * HEIGHT];
    read_screen(pixels);
    char seen[(WIDTH + 1) * HEIGHT] = {0};
    for (size_t i = 0; i < sizeof seen - 1; i++) {
        uint32_t shade = i % (WIDTH + 1) == WIDTH ? ' ' : pixels[i - i / (WIDTH + 1)] ^ SW_OPAQUE;
        seen[i] = (char)(shade == 0 ? '.' : shade < 0x80 ? shade : '?');
    }
    ck_assert_int_eq(rig_take_exception(&test), SW_NO_NAME);
    ck_assert_str_eq(seen, expected);
}

static uint32_t upload_words(uint32_t bank, const uint32_t *words, size_t count)
{
    uint32_t address = rig_map(&test, bank, SW_DATA_MEM, SW_MEM_32BIT, (uint32_t)count);
    rig_write(&test, SW_DATA_MEM, address, words, count);
    return address;
}

static void create(uint32_t image, const char *picture, uint32_t width, uint32_t flags)
{
    uint32_t pixels[MOST];
    uint32_t count = (uint32_t)strlen(picture);
    for (size_t i = 0; i < count; i++) {
        pixels[i] = (uint8_t)picture[i];
    }
    uint32_t address = upload_words(PIXEL_BANK, pixels, count);
    rig_call(&test, SW_CALL_CREATE_IMAGE, WORDS(image, address, 0, width, count / width, flags));
}

static uint32_t render(uint32_t image, uint32_t tile, int32_t x, int32_t y)
{
    rig_call(&test, SW_CALL_RENDER_IMAGE, WORDS(image, tile, (uint32_t)x, (uint32_t)y));
    return rig_register(&test, 0);
}

static sw_name outcome(sw_name native, const uint32_t *arguments, size_t count)
{
    rig_call(&test, native, arguments, count);
    return rig_take_exception(&test);
}

START_TEST(an_image_is_cut_at_each_edge_of_the_screen)
{
    assert_screen("...... ...... ......");
    create(IMAGE, "abcd", 2, 0);
    render(IMAGE, 0, -1, -1);
    render(IMAGE, 0, 5, 2);
    render(IMAGE, 0, INT32_MAX, INT32_MIN);
    ck_assert_uint_eq(render(IMAGE, 0, 2, 1), 2);
    assert_screen("d..... ..ab.. ..cd.a");
    rig_call(&test, SW_CALL_RESET, WORDS(rig_number(&test, SW_RES_CLEAR_SCREEN)));
    render(IMAGE, 0, 0, 2);
    assert_screen("...... ...... ab....");
}
END_TEST

START_TEST(the_clip_area_excludes_its_far_edges_and_binds_only_images)
{
    create(IMAGE, "abcdefghijkl", 4, 0);
    rig_set_io(&test, SW_IO_CLIPX0, 1);
    rig_set_io(&test, SW_IO_CLIPY0, 1);
    rig_set_io(&test, SW_IO_CLIPX1, 3);
    rig_set_io(&test, SW_IO_CLIPY1, 2);
    render(IMAGE, 0, 0, 0);
    rig_call(&test, SW_CALL_CLEAR_AREA, WORDS(4, 1, INT32_MAX, INT32_MAX, 'x'));
    rig_call(&test, SW_CALL_CLEAR_AREA, WORDS(1, 1, UINT32_MAX, 1, 'y'));
    assert_screen("...... .fg.xx ....xx");
}
END_TEST

START_TEST(dividers_truncate_positions_and_leave_sizes_alone)
{
    create(IMAGE, "ab", 2, 0);
    rig_set_io(&test, SW_IO_XDIVIDER, 4);
    rig_set_io(&test, SW_IO_YDIVIDER, 0);
    render(IMAGE, 0, -3, 0);
    render(IMAGE, 0, 11, 1);
    rig_set_io(&test, SW_IO_YDIVIDER, UINT32_MAX);
    render(IMAGE, 0, 0, INT32_MIN);
    rig_call(&test, SW_CALL_CLEAR_AREA, WORDS(16, (uint32_t)-2, 2, 1, 'x'));
    assert_screen("ab.... ..ab.. ....xx");
}
END_TEST

START_TEST(tiles_run_in_rows_and_skip_a_ragged_edge)
{
    create(IMAGE, "abcd-efgh-", 5, 0);
    rig_call(&test, SW_CALL_DEFINE_IMAGE_TILING, WORDS(IMAGE, 2, 1, 4, 0));
    render(IMAGE, 1, 0, 0);
    render(IMAGE, 2, 2, 1);
    render(IMAGE, 3, 4, 2);
    assert_screen("cd.... ..ef.. ....gh");
}
END_TEST

START_TEST(a_listed_width_that_would_cross_the_edge_starts_a_row)
{
    create(IMAGE, "abcd-efghi", 5, 0);
    uint32_t list = rig_upload(&test, LIST_BANK, "\1\3\2\3\1", 5);
    uint32_t flag = rig_number(&test, SW_TS_WIDTHPTR);
    ck_assert_int_eq(outcome(SW_CALL_DEFINE_IMAGE_TILING, WORDS(IMAGE, list, 1, 4, flag)),
                     SW_NO_NAME);
    ck_assert_int_eq(outcome(SW_CALL_DEFINE_IMAGE_TILING, WORDS(IMAGE, list, 1, 5, flag)),
                     SW_EXCP_NATIVE_CALL);
    ck_assert_int_eq(outcome(SW_CALL_DEFINE_IMAGE_TILING, WORDS(IMAGE, list, 1, 6, flag)),
                     SW_EXCP_MEM_READ);
    ck_assert_uint_eq(render(IMAGE, 1, 0, 0), 3);
    ck_assert_uint_eq(render(IMAGE, 2, 0, 1), 2);
    ck_assert_uint_eq(render(IMAGE, 3, 0, 2), 3);
    assert_screen("bcd... ef.... ghi...");
}
END_TEST

START_TEST(a_palette_colours_bytes_in_either_order)
{
    test.profile.features.order = _i ? SW_BIG_ENDIAN : SW_LITTLE_ENDIAN;
    const uint32_t colours[256] = {'a', 'b', [255] = 'z'};
    uint32_t palette = upload_words(LIST_BANK, colours, COUNT(colours));
    uint32_t pixels = rig_upload(&test, PIXEL_BANK, "\1\xFF\0\0\1\xFF", 6);
    rig_call(&test, SW_CALL_CREATE_IMAGE, WORDS(IMAGE, pixels, palette, 3, 2, 0));
    render(IMAGE, 0, 0, 0);
    assert_screen("bza... abz... ......");
}
END_TEST

static const struct {
    uint32_t blend;
    bool asked;
    uint32_t shown[3];
} BLENDS[] = {{3, true, {0xFF0000FF, 0xFF3300CC, 0xFFCC0033}},
              {1, true, {0xFF0000FF, 0xFF0000FF, 0xFFFF0000}},
              {0, true, {0xFFFF0000, 0xFFFF0000, 0xFFFF0000}},
              {3, false, {0xFFFF0000, 0xFFFF0000, 0xFFFF0000}}};

START_TEST(alpha_is_used_as_far_as_image_and_device_allow)
{
    sw_features_set(&test.profile.features, SW_FV_ALPHA_BLEND, BLENDS[_i].blend);
    uint32_t address = upload_words(PIXEL_BANK, WORDS(0x00FF0000, 0x33FF0000, 0xCCFF0000));
    uint32_t flags = BLENDS[_i].asked ? rig_number(&test, SW_IMG_ALPHA) : 0;
    rig_call(&test, SW_CALL_CREATE_IMAGE, WORDS(IMAGE, address, 0, 3, 1, flags));
    rig_call(&test, SW_CALL_CLEAR_AREA, WORDS(0, 0, WIDTH, HEIGHT, 0xFF));
    render(IMAGE, 0, 0, 0);
    uint32_t pixels[WIDTH * HEIGHT];
    read_screen(pixels);
    ck_assert_mem_eq(pixels, BLENDS[_i].shown, sizeof BLENDS[_i].shown);
}
END_TEST

START_TEST(a_render_target_takes_drawing_even_from_itself)
{
    create(IMAGE, "abcdefgh", 4, rig_number(&test, SW_IMG_RENDERTARGET));
    rig_call(&test, SW_CALL_SET_RENDER_TARGET, WORDS(IMAGE));
    create(OTHER, "z", 1, 0);
    render(IMAGE, 0, 1, 0);
    render(OTHER, 0, 0, 0);
    rig_call(&test, SW_CALL_CLEAR_AREA, WORDS(3, 1, 9, 9, 'x'));
    assert_screen("...... ...... ......");
    rig_call(&test, SW_CALL_SET_RENDER_TARGET, WORDS(UINT32_MAX));
    render(IMAGE, 0, 0, 0);
    assert_screen("zabc.. eefx.. ......");
}
END_TEST

START_TEST(drawing_returns_to_the_screen_when_its_target_is_gone)
{
    create(IMAGE, "a", 1, rig_number(&test, SW_IMG_RENDERTARGET));
    rig_call(&test, SW_CALL_SET_RENDER_TARGET, WORDS(IMAGE));
    if (_i) {
        create(IMAGE, "b", 1, 0);
    } else {
        rig_call(&test, SW_CALL_RESET, WORDS(rig_number(&test, SW_RES_CLEAR_LOADED_RESOURCES)));
    }
    rig_call(&test, SW_CALL_CLEAR_AREA, WORDS(0, 0, 1, 1, 'x'));
    assert_screen("x..... ...... ......");
}
END_TEST

START_TEST(bad_arguments_raise_the_same_with_and_without_pixels)
{
    test.profile.draws = _i;
    create(IMAGE, "abcdefgh", 4, 0);
    uint32_t pixels = PIXEL_BANK << SW_BANK_SHIFT;
    uint32_t slots = sw_features_get(&test.profile.features, SW_FV_IMAGE_SLOTS);
    uint32_t widest = sw_features_get(&test.profile.features, SW_FV_MAX_IMAGE_WIDTH);
    const struct {
        sw_name native, raised;
        uint32_t arguments[6];
    } calls[] = {
        {SW_CALL_CREATE_IMAGE, SW_NO_NAME, {slots - 1, pixels, 0, 1, 1}},
        {SW_CALL_CREATE_IMAGE, SW_EXCP_NATIVE_CALL, {slots, pixels, 0, 1, 1}},
        {SW_CALL_CREATE_IMAGE, SW_EXCP_NATIVE_CALL, {IMAGE, pixels, 0, 1, widest + 1}},
        {SW_CALL_CREATE_IMAGE, SW_EXCP_NATIVE_CALL, {IMAGE, pixels, 0, 0, 1}},
        {SW_CALL_CREATE_IMAGE, SW_EXCP_MEM_READ, {IMAGE, pixels, 0, 3, 3}},
        {SW_CALL_CREATE_IMAGE, SW_EXCP_MEM_READ, {IMAGE, pixels, pixels, 1, 1}},
        {SW_CALL_DEFINE_IMAGE_TILING, SW_EXCP_NATIVE_CALL, {OTHER, 1, 1, 1}},
        {SW_CALL_DEFINE_IMAGE_TILING, SW_EXCP_NATIVE_CALL, {IMAGE, 5, 1, 1}},
        {SW_CALL_DEFINE_IMAGE_TILING, SW_EXCP_NATIVE_CALL, {IMAGE, 1, 0, 1}},
        {SW_CALL_DEFINE_IMAGE_TILING, SW_EXCP_NATIVE_CALL, {IMAGE, 2, 1, 5}},
        {SW_CALL_RENDER_IMAGE, SW_EXCP_NATIVE_CALL, {IMAGE, 1}},
        {SW_CALL_RENDER_IMAGE, SW_EXCP_NATIVE_CALL, {OTHER, 0}},
        {SW_CALL_SET_RENDER_TARGET, SW_EXCP_NATIVE_CALL, {IMAGE}},
    };
    for (int i = 0; i < COUNT(calls); i++) {
        ck_assert_msg(outcome(calls[i].native, calls[i].arguments, 6) == calls[i].raised, "call %d",
                      i);
    }
    ck_assert_uint_eq(render(IMAGE, 0, 0, 0), 4);
}
END_TEST

static sw_name create_from_file(rig *owner, sw_name type)
{
    uint32_t hash = rig_store(owner, "tiles", type, file.data, file.size);
    rig_call(owner, SW_CALL_CREATE_IMAGE_FR, WORDS(IMAGE, hash, 0, 0));
    return rig_take_result(owner, SW_CALL_CREATE_IMAGE_FR, IMAGE);
}

START_TEST(a_png_keeps_its_alpha_and_a_bad_one_changes_nothing)
{
    const uint32_t pixels[] = {SW_OPAQUE | 'a', 'b', SW_OPAQUE | 'c'};
    sw_png_encode(pixels, 3, 1, &file, NULL);
    ck_assert_int_eq(create_from_file(&test, SW_RTYPE_PNG), SW_RC_SUCCESS);
    ck_assert_int_eq(create_from_file(&test, SW_RTYPE_WAV), SW_RC_ERROR);
    file.data[file.size - 20] ^= 1;
    ck_assert_int_eq(create_from_file(&test, SW_RTYPE_PNG), SW_RC_ERROR);
    file.data[file.size - 20] ^= 1;
    sw_features_set(&test.profile.features, SW_FV_MAX_IMAGE_WIDTH, 2);
    ck_assert_int_eq(create_from_file(&test, SW_RTYPE_PNG), SW_RC_ERROR);
    render(IMAGE, 0, 0, 0);
    assert_screen("a.c... ...... ......");
}
END_TEST

START_TEST(a_second_client_pays_for_no_pixel_of_a_checked_png)
{
    enum { SIDE = 256, PIXELS = SIDE * SIDE };
    static uint32_t pixels[PIXELS];
    sw_png_encode(pixels, SIDE, SIDE, &file, NULL);
    create_from_file(&test, SW_RTYPE_PNG);
    rig frugal;
    rig_init(&frugal);
    frugal.profile.budget = (sw_budget){.memory_bytes = PIXELS, .turn_work = PIXELS / 4};
    rig_start(&frugal, test.world, NULL);
    ck_assert_int_eq(create_from_file(&frugal, SW_RTYPE_PNG), SW_RC_SUCCESS);
    rig_call(&frugal, SW_CALL_RENDER_IMAGE, WORDS(IMAGE, 0, 0, 0));
    ck_assert_uint_eq(rig_register(&frugal, 0), SIDE);
    ck_assert(!sw_client_screenshot(frugal.client, &file, NULL));
    rig_close(&frugal);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, setup, teardown);
    tcase_add_test(tests, an_image_is_cut_at_each_edge_of_the_screen);
    tcase_add_test(tests, the_clip_area_excludes_its_far_edges_and_binds_only_images);
    tcase_add_test(tests, dividers_truncate_positions_and_leave_sizes_alone);
    tcase_add_test(tests, tiles_run_in_rows_and_skip_a_ragged_edge);
    tcase_add_test(tests, a_listed_width_that_would_cross_the_edge_starts_a_row);
    tcase_add_loop_test(tests, a_palette_colours_bytes_in_either_order, 0, 2);
    tcase_add_loop_test(tests, alpha_is_used_as_far_as_image_and_device_allow, 0, COUNT(BLENDS));
    tcase_add_test(tests, a_render_target_takes_drawing_even_from_itself);
    tcase_add_loop_test(tests, drawing_returns_to_the_screen_when_its_target_is_gone, 0, 2);
    tcase_add_loop_test(tests, bad_arguments_raise_the_same_with_and_without_pixels, 0, 2);
    tcase_add_test(tests, a_png_keeps_its_alpha_and_a_bad_one_changes_nothing);
    tcase_add_test(tests, a_second_client_pays_for_no_pixel_of_a_checked_png);
}
