/* Arithmetic on the port's clock, which wraps. */
#ifndef TCON_CLOCK_H
#define TCON_CLOCK_H

#include <stdbool.h>
#include <stdint.h>

static inline bool is_before(uint32_t time_ns, uint32_t other_ns)
{
    return (int32_t)(time_ns - other_ns) < 0;
}

static inline uint32_t later(uint32_t time_ns, uint32_t other_ns)
{
    return is_before(time_ns, other_ns) ? other_ns : time_ns;
}

/* A time, or a length of time, with eight bits of fraction, so that a run of lines does not drift.
 */
struct fine_time {
    uint32_t ns;
    uint32_t fraction;
};

static inline struct fine_time fine_add(struct fine_time time, struct fine_time length,
                                        int32_t times)
{
    const int32_t fraction = (int32_t)time.fraction + times * (int32_t)length.fraction;

    return (struct fine_time){time.ns + (uint32_t)times * length.ns + (uint32_t)(fraction >> 8),
                              (uint32_t)fraction & 0xff};
}

/* With half a nanosecond added, so that later sums round to the nearest. */
static inline struct fine_time fine_at(uint32_t time_ns)
{
    return (struct fine_time){time_ns, 0x80};
}

#endif
