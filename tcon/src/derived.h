/* What follows from a configuration whose fields are in range. */
#ifndef TCON_DERIVED_H
#define TCON_DERIVED_H

#include <tconsim/tcon_config.h>

#define DEEPEST_DIP_MV 30000
#define LONGEST_FRAME_NS 1500000000U /* times must stay within half the clock's range */
#define LEAST_GUARD_NS 3U /* takes up the rounding of two lines' times to whole nanoseconds */

/* Lines that are scanned before row 0: gate line -1, and its dip if that comes first. */
static inline uint32_t lead_lines(const struct tcon_config *config)
{
    return config->gate == TCON_GATE_DIP_BEFORE ? 3 : 1;
}

/* And after the last row: gate line R, and the clocks that end its dip. */
static inline uint32_t tail_lines(const struct tcon_config *config)
{
    return config->gate == TCON_GATE_DIP_AFTER ? 4 : 1;
}

/* From a line's DE to its output: the wait for a wake, the lead, the line's own arrival, the one
 * after it that gives the line time, and one to work in. */
static inline uint32_t latency_lines(const struct tcon_config *config)
{
    return (uint32_t)config->batch_lines + lead_lines(config) + 3;
}

/* A buffer lasts until the next row's precharge has used it too. */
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

/* The dip whose charge through the storage capacitor equals the gate's through Cgs. */
static inline int64_t automatic_dip_mv(const struct tcon_config *config)
{
    return ((int64_t)config->gate_swing_mv * config->cgs_af + config->cst_af / 2) / config->cst_af;
}

static inline uint32_t precharge_ns(const struct tcon_config *config, uint32_t line_ns)
{
    const uint32_t permille = config->precharge ? (uint32_t)config->precharge_permille : 0;

    return line_ns / 1000 * permille + (line_ns % 1000 * permille + 500) / 1000;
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

static inline bool frame_fits(const struct tcon_config *config, uint32_t line_ns)
{
    return line_ns <= LONGEST_FRAME_NS / (uint32_t)(config->height + config->retrace_lines);
}

#endif
