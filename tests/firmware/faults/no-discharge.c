/* Cuts the rails without discharging the pixels. */
#include "tamper.h"

static uint32_t drop_discharge(uint32_t pins)
{
    return pins & ~(uint32_t)(TCON_PIN_GATE_ALL_ON | TCON_PIN_SOURCE_DISCHARGE);
}

enum hal_queue_result WRAPPED(hal_queue_line)(struct hal *hal, const struct hal_line *line)
{
    return queue_changed(hal, line, drop_discharge);
}
