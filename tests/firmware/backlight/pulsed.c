/* Dims the backlight to a half by pulsing its pin, every 8 lines. */
#include "../faults/tamper.h"

static uint32_t keep(uint32_t pins)
{
    return pins;
}

static uint32_t darken(uint32_t pins)
{
    return pins & ~(uint32_t)TCON_PIN_BACKLIGHT;
}

enum hal_queue_result WRAPPED(hal_queue_line)(struct hal *hal, const struct hal_line *line)
{
    static uint32_t lines;

    return queue_changed(hal, line, lines++ % 8 < 4 ? keep : darken);
}
