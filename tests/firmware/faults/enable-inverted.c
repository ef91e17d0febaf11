/* Takes the gate output enable for active low while it scans. As in many simple controllers, its
 * gate clock stops at the last row, which does no harm while the enable is right. */
#include "tamper.h"

static uint32_t invert_enable(uint32_t pins)
{
    return pins ^ TCON_PIN_GATE_ENABLE;
}

enum hal_queue_result WRAPPED(hal_queue_line)(struct hal *hal, const struct hal_line *line)
{
    if (line->step_count > 1 && line->load_count == 0 &&
        !(line->steps[0].pins & TCON_PIN_GATE_START)) {
        return HAL_QUEUED;
    }
    return line->step_count > 1 ? queue_changed(hal, line, invert_enable)
                                : REAL(hal_queue_line)(hal, line);
}
