/* A configuration of format version 1 needs no more memory than it did then. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include <tconsim/tcon.h>

static void no_more_than_version_1(void **state)
{
    /* What commit f6f7fc1 gives on a 64-bit host, for every source: by dither, then width. */
    static const size_t released_bytes[2][2] = {{21136, 7096}, {25744, 11704}};
    static const int32_t widths[2] = {320, 8};
    static struct tcon_config config = {.height = 240,
                                        .line_ns = 20000,
                                        .retrace_lines = 10,
                                        .batch_lines = 8,
                                        .inversion_span = 1,
                                        .demux = 1,
                                        .bits = 8,
                                        .reference_count = 2};

    (void)state;
    for (config.source = 0; config.source <= TCON_SOURCE_RGB565; config.source++) {
        for (int index = 0; index < 4; index++) {
            config.dither = index / 2;
            config.width = widths[index % 2];
            assert_in_range(tcon_memory_bytes(&config), 1, released_bytes[index / 2][index % 2]);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(no_more_than_version_1)};

    return cmocka_run_group_tests(tests, NULL, NULL);
}
