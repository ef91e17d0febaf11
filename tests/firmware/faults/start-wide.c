/* Holds the source start pulse for two clocks. */
#include "tamper.h"

enum hal_queue_result WRAPPED(hal_queue_line)(struct hal *hal, const struct hal_line *line)
{
    struct hal_line wide = *line;

    wide.start_clocks = 2;
    return REAL(hal_queue_line)(hal, &wide);
}
