/* What follows from a configuration whose fields are in range. */
#ifndef TCON_DERIVED_H
#define TCON_DERIVED_H

#include "gate_dip.h"
#include "precharge.h"

#define DEEPEST_DIP_MV 30000
#define LONGEST_FRAME_NS 1500000000U /* times must stay within half the clock's range */
#define LEAST_GUARD_NS 3U /* takes up the rounding of two lines' times to whole nanoseconds */

/* The delay from an input line's DE until that row is driven, in lines. The line may wait a whole
 * batch for the next step, and the lead lines are scanned before row 0. Three more lines go to
 * receiving the line, receiving the next one to measure the line time, and converting it. */
static inline uint32_t latency_lines(const struct tcon_config *config)
{
    return (uint32_t)config->batch_lines + lead_lines(config) + 3;
}

/* The number of line buffers. A row's buffer is in use for the latency, and then until the next
 * row's precharge has read it too. */
static inline uint32_t ring_lines(const struct tcon_config *config)
{
    return latency_lines(config) + 3;
}

static inline uint32_t source_lines(const struct tcon_config *config)
{
    return 3 * (uint32_t)config->width;
}

static inline uint32_t buffer_bytes(const struct tcon_config *config)
{
    return (source_lines(config) + 3) & ~3U;
}

static inline uint32_t shortest_slot_ns(const struct tcon_config *config, uint32_t line_ns)
{
    const uint32_t first_ns = precharge_ns(config, line_ns);
    const uint32_t second_ns = line_ns - first_ns;

    return (config->precharge && first_ns < second_ns ? first_ns : second_ns) /
           (uint32_t)config->demux;
}

static inline bool guard_fits(const struct tcon_config *config, uint32_t line_ns)
{
    return (uint32_t)config->guard_ns < shortest_slot_ns(config, line_ns) &&
           (uint32_t)config->guard_ns <= line_ns - line_ns / 8;
}

/* The slots of a second sweep are half as long. A driver's own limits are checked only for whole
 * ones, so a driver that has any gets a single sweep. */
static inline bool second_sweep_fits(const struct tcon_config *config, uint32_t line_ns)
{
    return !(config->half_clock_ps | config->latch_ns | config->lacks_enable) &&
           (2 + config->precharge) * config->demux <= (int32_t)HAL_MAX_LOADS &&
           shortest_slot_ns(config, line_ns) > 4 * ((uint32_t)config->guard_ns + LEAST_GUARD_NS);
}

static inline bool frame_fits(const struct tcon_config *config, uint32_t line_ns)
{
    return line_ns <= LONGEST_FRAME_NS / (uint32_t)(config->height + config->retrace_lines);
}

#endif
