#include "fuzz.h"
#include "input/modes.h"

static void check_choice(const GArray *modes, const char *choice)
{
    g_autoptr(GError) error = NULL;
    const struct video_mode *mode = modes_pick(modes, "input", choice, &error);
    if (!mode) {
        g_assert_cmpint(error->code, ==, STATUS_BAD_INPUT);
        return;
    }
    const struct panel_timing *t = &mode->timing;
    g_assert_true(t->hactive >= 1 && t->hactive <= PANEL_MAX_WIDTH);
    g_assert_true(t->vactive >= 1 && t->vactive <= PANEL_MAX_HEIGHT);
    g_assert_true((t->hfront | t->hsync | t->hback | t->vfront | t->vsync | t->vback) <=
                  MODE_MAX_TOTAL);
    g_assert_true(t->pixel_clock_hz > 0 && t->pixel_clock_hz <= MODE_MAX_CLOCK_HZ);
}

void check_timing_file(const uint8_t *data, size_t size)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GArray) modes = modes_read_bytes("input", data, size, &error);
    g_assert_true((modes == NULL) != (error == NULL));
    for (guint number = 0; modes && number <= MIN(modes->len, 16); number++) {
        g_autofree char *choice = number ? g_strdup_printf("%u", number) : NULL;
        check_choice(modes, choice);
    }
}
