/* The line time in force, and the times that follow from it. */
#ifndef TCON_PACE_H
#define TCON_PACE_H

#include "clock.h"

struct pace {
    struct fine_time line; /* H: as configured, until the input's has been measured */
    uint32_t tolerance_ns; /* a line may start this much early without touching the one before */
    uint32_t latency_ns;   /* from a line's DE to its gate pulse */
    uint32_t lead_ns;      /* from a frame's first lead line to its row 0 */
};

static inline uint32_t lines_ns(const struct pace *pace, uint32_t lines)
{
    return fine_add(fine_at(0), pace->line, (int32_t)lines).ns;
}

#endif
