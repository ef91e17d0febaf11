#include "backlight.h"

#include "clock.h"

static void light_if_due(struct backlight *backlight, uint32_t time_ns)
{
    if (backlight->state == BACKLIGHT_DUE && !is_before(time_ns, backlight->time_ns)) {
        backlight->state = BACKLIGHT_LIT;
        backlight->is_lit = true;
    }
}

void backlight_after_frame(struct backlight *backlight, uint32_t end_ns)
{
    if (backlight->state == BACKLIGHT_WAITING) {
        backlight->state = BACKLIGHT_DUE;
        backlight->time_ns = end_ns + 1000 * (uint32_t)backlight->config->backlight_on_delay_us;
    }
}

/* With a frame buffer, black frames are scanned until the backlight comes on, and the picture from
 * then on. An unpaired black frame would leave DC, so the backlight comes on only before an even
 * frame. */
void backlight_before_pair(struct backlight *backlight, uint32_t start_ns)
{
    if (backlight->config->source != TCON_SOURCE_VIDEO) {
        light_if_due(backlight, start_ns);
    }
}

uint32_t backlight_pin(struct backlight *backlight, uint32_t start_ns)
{
    if (backlight->state == BACKLIGHT_UNWANTED) {
        backlight->state = BACKLIGHT_DARK;
        backlight->time_ns = start_ns;
        backlight->is_lit = false;
    } else if (backlight->config->source == TCON_SOURCE_VIDEO) {
        light_if_due(backlight, start_ns);
    }
    return backlight->is_lit ? TCON_PIN_BACKLIGHT : 0;
}

bool backlight_put_out(struct backlight *backlight, uint32_t time_ns)
{
    const uint32_t delay_ns = 1000 * (uint32_t)backlight->config->backlight_off_delay_us;

    if (backlight->state == BACKLIGHT_DARK) {
        return !is_before(time_ns, backlight->time_ns + delay_ns);
    }
    backlight->state = BACKLIGHT_UNWANTED;
    return !backlight->is_lit;
}
