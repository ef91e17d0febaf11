#include <math.h>

#include "results/verdict.h"

#define NOTABLE_DC_MV 100
#define NOTABLE_FLICKER_PERCENT 1

static void find_dc(struct verdict *verdict, const struct panel_results *results)
{
    const struct panel_figures *figures = &results->figures;
    if (results->input_alternates && figures->dc_max_mv > 2 * NOTABLE_DC_MV) {
        verdict_remark(verdict, REMARK_FINDING,
                       "the picture alternates with every frame, so it is locked to the polarity "
                       "and leaves up to %.0f mV of DC: try drive.phase_swap_frames",
                       figures->dc_max_mv);
    } else if (fabs(figures->dc_mean_mv) > NOTABLE_DC_MV &&
               figures->flicker_subpixel_percent > NOTABLE_FLICKER_PERCENT) {
        verdict_remark(verdict, REMARK_FINDING,
                       "sub-pixels flicker at half the frame rate: the common voltage is about "
                       "%.0f mV too %s; change supply.vcom, or try drive.trim_vcom",
                       fabs(figures->dc_mean_mv), figures->dc_mean_mv > 0 ? "low" : "high");
    }
}

static void find_slow_cpu(struct verdict *verdict, const struct job *job)
{
    double needed_mips = job->results.figures.min_cpu_mips;
    uint32_t mips = job->contents->setup.run.cpu_mips;
    if (needed_mips > mips) {
        verdict_remark(verdict, REMARK_FINDING,
                       "the CPU is too slow: run.cpu_mips is %u, and about %.0f are needed", mips,
                       ceil(needed_mips));
    } else if (job->contents->setup.faults.loses_interrupt) {
        verdict_remark(verdict, REMARK_FINDING, "a timer interrupt was lost, as [fault] asks");
    } else {
        verdict_remark(verdict, REMARK_FINDING,
                       "the CPU may be too slow at %u MIPS: a run with a higher run.cpu_mips "
                       "measures the speed that is needed",
                       mips);
    }
}

void verdict_add_findings(struct verdict *verdict, const struct job *job)
{
    uint32_t frames = job->contents->setup.run.frames;
    if (job->results.frames < frames) {
        verdict_remark(verdict, REMARK_FINDING, "the run ended after %u of its %u frames",
                       job->results.frames, frames);
    }
    /* Late lines and violations leave DC too, and the common voltage is then not to blame. */
    if (job->results.underruns.count > 0) {
        find_slow_cpu(verdict, job);
    } else if (job->results.violations == 0) {
        find_dc(verdict, &job->results);
    }
}
