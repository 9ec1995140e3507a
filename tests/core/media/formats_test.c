#include "core/media/gzip.h"
#include "core/media/png.h"
#include "core/media/wav.h"
#include "tests/kit/kit.h"
#include "tests/kit/samples.h"

enum { GREY = 0, RGB = 2, PALETTE = 3, GREY_ALPHA = 4, RGBA = 6, MIB = 1 << 20 };

static sw_buffer file;

static void teardown(void)
{
    sw_buffer_free(&file);
}

START_TEST(gzip_reads_any_window_across_members)
{
    static uint8_t data[50000];
    static uint8_t read[sizeof data];
    for (size_t i = 0; i < sizeof data; i++) {
        data[i] = (uint8_t)(i * i >> 7);
    }
    sample_gzip(&file, data, 20000);
    sample_gzip(&file, "", 0);
    sample_gzip(&file, data + 20000, 30000);
    sw_buffer_append(&file, "\0\0\0", 3);
    uint64_t size = 0;
    ck_assert(sw_gzip_measure(file.data, file.size, sizeof data, &size));
    ck_assert_uint_eq(size, sizeof data);
    const size_t windows[][2] = {{0, 50000}, {0, 1}, {19999, 2}, {20000, 30000}, {49999, 1}};
    for (int i = 0; i < COUNT(windows); i++) {
        ck_assert(sw_gzip_read(file.data, file.size, windows[i][0], read, windows[i][1]));
        ck_assert_mem_eq(read, data + windows[i][0], windows[i][1]);
    }
    ck_assert(!sw_gzip_read(file.data, file.size, 49999, read, 2));
}
END_TEST

START_TEST(gzip_that_is_cut_or_changed_is_refused)
{
    sample_gzip(&file, "some text", 9);
    uint64_t size = 0;
    for (size_t cut = 0; cut < file.size; cut++) {
        ck_assert(!sw_gzip_measure(file.data, cut, MIB, &size));
    }
    file.data[file.size - 8] ^= 1; /* the checksum */
    ck_assert(!sw_gzip_measure(file.data, file.size, MIB, &size));
}
END_TEST

START_TEST(gzip_stops_at_its_limit)
{
    sample_gzip_bomb(&file, 4096);
    uint64_t size = 0;
    ck_assert(!sw_gzip_measure(file.data, file.size, MIB, &size));
    ck_assert(size > MIB && size < MIB + MIB / 8);
}
END_TEST

static const struct {
    sample_png_parts parts;
    uint32_t pixels[2];
} PICTURES[] = {
    {{2, 1, 1, GREY, .rows = "\0\x80", 2}, {0xFFFFFFFF, 0xFF000000}},
    {{2, 1, 8, GREY_ALPHA, .rows = "\0\x10\x20\x30\x40", 5}, {0x20101010, 0x40303030}},
    {{2, 1, 16, GREY, .rows = "\0\x12\x12\xFF\xFF", 5}, {0xFF121212, 0xFFFFFFFF}},
    {{1, 2, 8, RGB, .rows = "\0\1\2\3\2\1\1\1", 8}, {0xFF010203, 0xFF020304}},
    {{2, 1, 8, RGB, .rows = "\0\1\2\3\4\5\6", 7, .transparency = "\0\4\0\5\0\6", 6},
     {0xFF010203, 0x00040506}},
    {{2, 1, 4, PALETTE, .rows = "\0\x10", 2, "\1\2\3\4\5\6", 6, "\x80", 1},
     {0xFF040506, 0x80010203}},
    {{2, 1, 8, RGBA, .interlace = 1, "\0\1\2\3\4\0\5\6\7\x08", 10}, {0x04010203, 0x08050607}},
};

START_TEST(png_of_each_kind_decodes_to_argb)
{
    sample_png(&file, PICTURES[_i].parts);
    uint32_t pixels[2] = {0};
    ck_assert(sw_png_decode(file.data, file.size, NULL));
    ck_assert(sw_png_decode(file.data, file.size, pixels));
    ck_assert_mem_eq(pixels, PICTURES[_i].pixels, sizeof pixels);
}
END_TEST

START_TEST(png_survives_a_round_trip_with_and_without_alpha)
{
    const uint32_t pixels[] = {0xFF010203, 0xFF040506, 0xFF070809,
                               0xFF0A0B0C, 0xFF0D0E0F, _i ? 0x7F101112 : 0xFF101112};
    ck_assert(sw_png_encode(pixels, 3, 2, &file, NULL));
    uint32_t width = 0;
    uint32_t height = 0;
    uint32_t read[COUNT(pixels)];
    ck_assert(sw_png_measure(file.data, file.size, &width, &height));
    ck_assert(width == 3 && height == 2);
    ck_assert(sw_png_decode(file.data, file.size, read));
    ck_assert_mem_eq(read, pixels, sizeof pixels);
}
END_TEST

START_TEST(png_is_checked_to_its_last_byte)
{
    sample_png(&file, PICTURES[3].parts);
    for (size_t i = 0; i < file.size; i++) {
        ck_assert_msg(!sw_png_decode(file.data, i, NULL), "cut at %zu", i);
        file.data[i] ^= 0x10;
        ck_assert_msg(!sw_png_decode(file.data, file.size, NULL), "changed at %zu", i);
        file.data[i] ^= 0x10;
    }
}
END_TEST

START_TEST(png_with_bad_rows_is_refused)
{
    static char bomb[MIB];
    const sample_png_parts bad[] = {{1, 2, 8, GREY, .rows = "\0\1", 2},
                                    {1, 1, 8, GREY, .rows = "\7\1", 2},
                                    {1, 1, 8, GREY, .rows = bomb, sizeof bomb}};
    sample_png(&file, bad[_i]);
    ck_assert(!sw_png_decode(file.data, file.size, NULL));
}
END_TEST

START_TEST(wav_keeps_its_shape_past_other_chunks)
{
    sw_buffer wav = {0};
    sample_wav(&wav, 5);
    sw_buffer_append(&file, wav.data, 36);
    sw_buffer_append(&file, "LIST\3\0\0\0odd\0", 12);
    sw_buffer_append(&file, wav.data + 36, wav.size - 36);
    sw_buffer_free(&wav);
    sw_sound_shape shape;
    ck_assert(sw_wav_measure(file.data, file.size, &shape));
    ck_assert(shape.frequency == 8000 && shape.length == 5);
    memset(file.data + 52, 0xFF, 4); /* the size that a pipe leaves */
    ck_assert(sw_wav_measure(file.data, file.size - 2, &shape));
    ck_assert_uint_eq(shape.length, 4);
}
END_TEST

START_TEST(wav_that_is_cut_or_senseless_is_refused)
{
    sample_wav(&file, 5);
    sw_sound_shape shape;
    for (size_t cut = 0; cut < file.size; cut++) {
        ck_assert(!sw_wav_measure(file.data, cut, &shape));
    }
    const size_t fields[] = {0, 8, 12, 20, 22, 24, 32, 34, 36};
    for (int i = 0; i < COUNT(fields); i++) {
        sw_buffer_truncate(&file, 0);
        sample_wav(&file, 5);
        memset(file.data + fields[i], 0, 2);
        ck_assert_msg(!sw_wav_measure(file.data, file.size, &shape), "zero at %zu", fields[i]);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, NULL, teardown);
    tcase_add_test(tests, gzip_reads_any_window_across_members);
    tcase_add_test(tests, gzip_that_is_cut_or_changed_is_refused);
    tcase_add_test(tests, gzip_stops_at_its_limit);
    tcase_add_loop_test(tests, png_of_each_kind_decodes_to_argb, 0, COUNT(PICTURES));
    tcase_add_loop_test(tests, png_survives_a_round_trip_with_and_without_alpha, 0, 2);
    tcase_add_test(tests, png_is_checked_to_its_last_byte);
    tcase_add_loop_test(tests, png_with_bad_rows_is_refused, 0, 3);
    tcase_add_test(tests, wav_keeps_its_shape_past_other_chunks);
    tcase_add_test(tests, wav_that_is_cut_or_senseless_is_refused);
}
