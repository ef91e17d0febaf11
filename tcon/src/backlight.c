/* The backlight is lit only while the glass holds valid data. */
#include "controller.h"

static void light_if_due(struct controller *tcon, uint32_t time_ns)
{
    if (tcon->scan.backlight == BACKLIGHT_DUE && !is_before(time_ns, tcon->scan.backlight_ns)) {
        tcon->scan.backlight = BACKLIGHT_LIT;
        tcon->power.pins |= TCON_PIN_BACKLIGHT;
    }
}

/* A frame buffer's first picture comes with the light, so that waits for an even frame. */
void backlight_before_frame(struct controller *tcon, uint32_t first_row_ns)
{
    if (tcon->config->source != TCON_SOURCE_VIDEO && (uint32_t)tcon->scan.frame % 2 == 0) {
        light_if_due(tcon, first_row_ns - lead_ns(tcon));
    }
}

void backlight_before_line(struct controller *tcon, uint32_t start_ns)
{
    struct scan *scan = &tcon->scan;

    if (scan->backlight == BACKLIGHT_UNWANTED) {
        scan->backlight = BACKLIGHT_DARK;
        scan->backlight_ns = start_ns;
        tcon->power.pins &= ~(uint32_t)TCON_PIN_BACKLIGHT;
    } else if (tcon->config->source == TCON_SOURCE_VIDEO) {
        light_if_due(tcon, start_ns);
    }
}

void backlight_after_frame(struct controller *tcon)
{
    struct scan *scan = &tcon->scan;

    if (scan->backlight == BACKLIGHT_WAITING) {
        scan->backlight = BACKLIGHT_DUE;
        scan->backlight_ns = scan->free_ns + 1000 * (uint32_t)tcon->config->backlight_on_delay_us;
    }
}

bool backlight_put_out(struct controller *tcon, uint32_t now_ns)
{
    struct scan *scan = &tcon->scan;
    const uint32_t delay_ns = 1000 * (uint32_t)tcon->config->backlight_off_delay_us;

    if (scan->backlight == BACKLIGHT_DARK) {
        return !is_before(now_ns, scan->backlight_ns + delay_ns);
    }
    scan->backlight = BACKLIGHT_UNWANTED;
    return !(tcon->power.pins & TCON_PIN_BACKLIGHT);
}
