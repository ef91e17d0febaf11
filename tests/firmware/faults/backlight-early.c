/* Lights the backlight with the last rail. */
#include "tamper.h"

static uint32_t light_with_rail(uint32_t pins)
{
    return pins & TCON_PIN_RAIL_VGH ? pins | TCON_PIN_BACKLIGHT : pins;
}

enum hal_queue_result WRAPPED(hal_queue_line)(struct hal *hal, const struct hal_line *line)
{
    return queue_changed(hal, line, light_with_rail);
}
