/* The loops over a strip's columns. This folder is compiled once for each instruction set, with
 * KERNEL_PATH naming it. Sums across columns keep one order, and no loop uses fused multiply-add,
 * so every path gives the same bits. */
#ifndef PANEL_SOLVER_KERNEL_H
#define PANEL_SOLVER_KERNEL_H

#include "solver/strips/strip.h"

#define KERNEL_JOIN(name, path) name##_##path
#define KERNEL_EXPAND(name, path) KERNEL_JOIN(name, path)
#define KERNEL(name) KERNEL_EXPAND(name, KERNEL_PATH)

/* The mask tells the compiler that no odd columns are left over. */
#define EACH_COLUMN(at, strip)                                                                     \
    _Pragma("omp simd") for (int at = 0; at < ((strip)->count & -STRIP_PAD); at++)

#define PREFETCH_LINES 13

/* Called between loops, so that the rows ahead arrive while the arithmetic goes on. */
static inline void prefetch_rows(struct strip *strip)
{
    if (strip->prefetch < strip->prefetch_end) {
        for (int line = 0; line < PREFETCH_LINES; line++) {
            __builtin_prefetch(strip->prefetch + line * CACHE_LINE, 1, 2);
        }
        strip->prefetch += PREFETCH_LINES * CACHE_LINE;
    }
}

#define ALWAYS_INLINE static inline __attribute__((always_inline))

static inline bool is_driven(const struct strip *strip, const struct op_step *step, int at)
{
    return (strip->select_bit[at] & step->selects) != 0;
}

static inline float target_v(const struct strip *strip, const struct op_step *step, int at)
{
    return strip->target_v[at] * step->target_gain + step->target_base_v;
}

/* Summed over a column's held pixels: what drives their leakage into its line. */
static inline float held_rows_above_line_v(const struct strip *strip, const struct op_step *step,
                                           float rows, int at)
{
    return strip->held.anchor_v[at] * step->decay_mean +
           strip->held.pull_gain[at] * strip->pull_v[at] - rows * strip->line_v[at];
}

/* A storage line's pulse gives the crystal a jolt in every frame, so no one moment of a hold can
 * stand for its light. */
static inline bool shows_mean_tilt(const struct strip *strip)
{
    return strip->constants->full && strip->constants->storage_row_offset != 0;
}

/* step.c */
void KERNEL(take_step)(struct strip *strip, const struct op_step *step,
                       const struct op_settling *settling);

/* targets.c. The second gives each pixel's lag behind its rippling line. */
void KERNEL(targets_set)(struct strip *strip, const struct op_drive *drive);
const float *KERNEL(targets_find_ripple)(struct strip *strip, uint32_t selects);

/* lines.c. The last three are the parts of a step in which the transistors' law is needed. */
void KERNEL(lines_step)(struct strip *strip, const struct op_step *step);
void KERNEL(lines_find_free_change)(struct strip *strip, const struct op_step *step);
const float *KERNEL(lines_add_load)(struct strip *strip, const struct op_step *step);
void KERNEL(lines_move)(struct strip *strip, const struct op_step *step, const float *change_v);

/* settling.c, and its parts in lag.c and stencil.c. The lags are of the pixels behind their lines.
 */
void KERNEL(settle)(struct strip *strip, const struct op_step *step,
                    const struct op_settling *settling);
const float *KERNEL(lag_after_slots)(struct strip *strip, const struct op_step *step,
                                     const struct op_settling *settling, const float *ripple_v);
const float *KERNEL(lag_of_drift)(struct strip *strip, const struct op_step *step,
                                  struct line_drift drift, const float *other_lag_v);
const struct stencil *KERNEL(stencil_for)(struct strip *strip, const struct op_settling *settling,
                                          uint32_t reach);

/* taps.c. A tap that is NULL sees the line as one node. */
void KERNEL(track_start_step)(struct strip *strip, const struct op_step *step);
void KERNEL(track_end_step)(struct strip *strip, const struct op_step *step);
void KERNEL(tap_lines)(struct strip *strip, const struct op_step *step,
                       const struct track_tap *tap);

/* charge.c and tail.c. The last is a whole tail, of a row that has settled on lines that stand
 * still. */
void KERNEL(charge_row)(struct strip *strip, const struct op_step *step,
                        const struct live_step *live);
void KERNEL(charge_tail)(struct strip *strip, const struct op_step *step,
                         const struct live_step *live);
void KERNEL(charge_quiet_tail)(struct strip *strip, const struct op_row *op,
                               const struct op_release *release);

/* follower.c */
void KERNEL(follower_conduct)(struct strip *strip, const struct op_step *step);
void KERNEL(follower_leak)(struct strip *strip, const struct op_step *step);

/* rows.c */
void KERNEL(row_select)(struct strip *strip, const struct op_row *op,
                        const struct op_select *select);
void KERNEL(row_release)(struct strip *strip, const struct op_row *op,
                         const struct op_release *release);
void KERNEL(row_spread)(struct strip *strip, const struct op_row *op,
                        const struct op_spread *spread);
void KERNEL(row_forget_gain)(struct strip *strip, const struct op_row *op);
void KERNEL(row_creep)(struct strip *strip, const struct op_row *op, const struct op_creep *creep);
void KERNEL(row_kick)(struct strip *strip, const struct op_row *op, const struct op_kick *kick);
void KERNEL(row_share_leak)(struct strip *strip, const struct op_row *op,
                            const struct op_share_leak *share_leak);
void KERNEL(row_soak)(struct strip *strip, const struct op_row *op, const struct op_soak *soak);
void KERNEL(row_rebase)(struct strip *strip, const struct op_row *op,
                        const struct op_rebase *rebase);
void KERNEL(row_cut)(struct strip *strip, const struct op_row *op, const struct stretch *stretch);
void KERNEL(rows_start_epoch)(struct strip *strip, const struct decay *decay);

/* crystal.c. The first two are for a live row. */
void KERNEL(crystal_feel)(struct strip *strip, struct seat *seat, float duration_us);
void KERNEL(crystal_turn)(struct strip *strip, struct seat *seat, float duration_us);

/* These work on a stretch or a hold that has just ended, in strip->hold. */
void KERNEL(crystal_respond)(struct strip *strip, const struct op_row *op,
                             const struct stretch *stretch);
void KERNEL(crystal_settle)(struct strip *strip, const struct op_row *op,
                            const struct stretch *stretch);
void KERNEL(light_measure)(struct strip *strip, int32_t index, const struct hold_end *hold,
                           const float *tilt);

/* light_log.c. Follows the light of a row's part of the meter's spot through a stretch. Each step
 * of the crystal ends at the share `along` of the stretch, and lasts so many relax times. */
struct light_trace {
    float place; /* in samples */
    float light;
};

struct light_trace KERNEL(log_start)(struct strip *strip, const struct op_row *op,
                                     const struct stretch *stretch);
void KERNEL(log_step)(struct strip *strip, const struct op_row *op, const struct stretch *stretch,
                      struct light_trace *trace, float along, float relax_times);
void KERNEL(log_steady)(struct strip *strip, const struct op_row *op,
                        const struct stretch *stretch);

static inline bool is_logged(const struct strip *strip, const struct stretch *stretch)
{
    return stretch->log_end > stretch->log_since && strip->spot_end > 0;
}

#endif
