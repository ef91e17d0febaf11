/* Looks up the voltage that each driven line is to get. */
#include <string.h>

#include "solver/kernel/kernel.h"

/* `levels` starts at the output `first_output`. */
static void look_up(const struct strip *strip, int select, const uint16_t *levels,
                    int32_t first_output, const float *volts, float *lines_v)
{
    const ptrdiff_t stride = 2 * (ptrdiff_t)strip->constants->demux;

    for (const struct output_run *run = strip->runs[select]; run < strip->runs[select] + 2; run++) {
        const uint16_t *run_levels = levels + (run->count ? run->first_output - first_output : 0);
        float *run_v = lines_v + run->first_at;
        const ptrdiff_t count = run->count;

#pragma GCC unroll 8
        for (ptrdiff_t done = 0; done < count; done++) {
            run_v[done * stride] = volts[run_levels[2 * done]];
        }
    }
}

static void copy_outputs(struct strip *strip, int select, const float *outputs_v)
{
    const ptrdiff_t stride = 2 * (ptrdiff_t)strip->constants->demux;

    for (const struct output_run *run = strip->runs[select]; run < strip->runs[select] + 2; run++) {
        for (ptrdiff_t done = 0; done < run->count; done++) {
            strip->target_v[run->first_at + done * stride] =
                outputs_v[run->first_output + 2 * done];
        }
    }
}

void KERNEL(targets_set)(struct strip *strip, const struct op_drive *drive)
{
    for (uint32_t selects = drive->selects; selects; selects &= selects - 1) {
        const int select = __builtin_ctz(selects);

        if (drive->outputs_v) {
            copy_outputs(strip, select, drive->outputs_v);
        } else {
            look_up(strip, select, drive->levels, 0, drive->volts, strip->target_v);
        }
        if (drive->ripple_v) {
            strip->ripple_tables_v[select] = drive->ripple_v;
            memcpy(strip->ripple_levels[select], drive->levels + strip->first_output,
                   (size_t)strip->output_count * sizeof *drive->levels);
        }
    }
}

const float *KERNEL(targets_find_ripple)(struct strip *strip, uint32_t selects)
{
    for (; selects; selects &= selects - 1) {
        const int select = __builtin_ctz(selects);

        look_up(strip, select, strip->ripple_levels[select], strip->first_output,
                strip->ripple_tables_v[select], strip->ripple_v);
    }
    return strip->ripple_v;
}
