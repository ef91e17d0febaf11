/* Keeps the inversion's pattern, but forgets to flip it from frame to frame. */
#include "tamper.h"

static uint32_t drop_polarity(uint32_t pins)
{
    return pins & ~(uint32_t)TCON_PIN_SOURCE_POLARITY;
}

enum hal_queue_result WRAPPED(hal_queue_line)(struct hal *hal, const struct hal_line *line)
{
    return queue_changed(hal, line, drop_polarity);
}
