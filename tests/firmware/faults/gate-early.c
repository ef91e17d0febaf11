/* Sends the gate start pulse, with a clock of its own, one line before it is due. */
#include "tamper.h"

static uint32_t drop_start(uint32_t pins)
{
    return pins & ~(uint32_t)TCON_PIN_GATE_START;
}

enum hal_queue_result WRAPPED(hal_queue_line)(struct hal *hal, const struct hal_line *line)
{
    if (line->steps[0].pins & TCON_PIN_GATE_START) {
        struct hal_line early = *line;

        early.start_ns -= line->steps[line->step_count - 1].offset_ns / 16 * 17;
        REAL(hal_queue_line)(hal, &early);
    }
    return queue_changed(hal, line, drop_start);
}
