/* The input as a capture, with and without a pin map and a sample rate. */
#include "replay/capture.h"
#include "fuzz.h"
#include "input/input.h"

static void check_capture(const uint8_t *data, size_t size, const struct pin_map *map, double rate)
{
    g_autoptr(GError) error = NULL;
    g_autofree void *copy = g_memdup2(data, size);
    FILE *stream = fmemopen(copy, size, "rb");
    struct capture *capture = capture_read(stream, "capture", map, rate, &error);
    fclose(stream);
    if (!capture) {
        g_assert_true(error && error->code == STATUS_BAD_INPUT);
        return;
    }
    for (size_t index = 1; index < capture->count; index++) {
        g_assert_true(capture->edges[index - 1].time_ns <= capture->edges[index].time_ns);
        g_assert_true(capture->edges[index].time_ns <= capture->end_ns);
        g_assert_true((wire_levels(&capture->edges[index]) & ~capture->known) == 0);
    }
    g_assert_true(capture->end_ns / 1000000000 <= CAPTURE_MAX_SECONDS);
    capture_free(capture);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char text[] = "[pins]\ngate_clock = Channel 1\ngate_enable = !Channel 2\n";
    struct pin_map map = {"pins.ini", ini_read_bytes("pins.ini", text, strlen(text), NULL)};
    if (size > 0) {
        check_capture(data, size, &map, 0);
        check_capture(data, size, &(struct pin_map){0}, 24e6);
    }
    pin_map_clear(&map);
    return 0;
}
