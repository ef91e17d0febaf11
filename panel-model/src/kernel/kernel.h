/* The loops over a strip's columns. This folder is compiled once for each instruction set, with
 * KERNEL_PATH naming it. No loop sums across columns and none uses fused multiply-add, so every
 * path gives the same bits. */
#ifndef PANEL_KERNEL_KERNEL_H
#define PANEL_KERNEL_KERNEL_H

#include "array/strip.h"

#define KERNEL_JOIN(name, path) name##_##path
#define KERNEL_EXPAND(name, path) KERNEL_JOIN(name, path)
#define KERNEL(name) KERNEL_EXPAND(name, KERNEL_PATH)

/* The mask tells the compiler that no odd columns are left over. */
#define EACH_COLUMN(at, strip)                                                                     \
    _Pragma("omp simd") for (int at = 0; at < ((strip)->count & -STRIP_PAD); at++)

#define PREFETCH_LINES 8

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

void KERNEL(lines_drive)(struct strip *strip, const struct op_drive *drive);
void KERNEL(lines_step)(struct strip *strip, const struct op_step *step);

void KERNEL(row_select)(struct strip *strip, const struct op_row *op);
void KERNEL(row_release)(struct strip *strip, const struct op_row *op);
void KERNEL(row_spread)(struct strip *strip, const struct op_row *op);
void KERNEL(row_kick)(struct strip *strip, const struct op_row *op);
void KERNEL(row_share_leak)(struct strip *strip, const struct op_row *op);
void KERNEL(row_soak)(struct strip *strip, const struct op_row *op);
void KERNEL(row_rebase)(struct strip *strip, const struct op_row *op);
void KERNEL(rows_start_epoch)(struct strip *strip);

/* These two work on a hold that has just ended, in strip->scratch. */
void KERNEL(crystal_respond)(struct strip *strip, const struct op_row *op);
void KERNEL(light_measure)(struct strip *strip, const struct op_row *op);

#endif
