/* A port whose sequencer breaks down in the middle of a picture: it takes only single steps. */
#include "tamper.h"

#define GOOD_LINES 100U

enum hal_queue_result WRAPPED(hal_queue_line)(struct hal *hal, const struct hal_line *line)
{
    static uint32_t lines;

    return line->step_count > 1 && ++lines > GOOD_LINES ? HAL_FULL
                                                        : REAL(hal_queue_line)(hal, line);
}
