/* A port that never takes the step which cuts VGH. */
#include "tamper.h"

enum hal_queue_result WRAPPED(hal_queue_line)(struct hal *hal, const struct hal_line *line)
{
    static bool has_vgh;
    const bool keeps_vgh = line->steps[0].pins & TCON_PIN_RAIL_VGH;

    has_vgh = has_vgh || keeps_vgh;
    return has_vgh && !keeps_vgh ? HAL_FULL : REAL(hal_queue_line)(hal, line);
}
