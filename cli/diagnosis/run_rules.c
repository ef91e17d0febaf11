#include "diagnosis/run_rules.h"

#include <inttypes.h>
#include <math.h>

static void find_slow_cpu(struct diagnosis *diagnosis, const struct job *job)
{
    const double needed_mips = job->results.figures.min_cpu_mips;
    const uint32_t mips = job->contents->setup.run.cpu_mips;
    const uint64_t lines = job->results.underruns.count;
    if (needed_mips > mips) {
        diagnosis_add(diagnosis, FINDING_CPU_SLOW, 0,
                      "%" PRIu64 " lines came late: the CPU is too slow at a run.cpu_mips of %u, "
                      "and about %.0f are needed",
                      lines, mips, ceil(needed_mips));
    } else if (job->contents->setup.faults.loses_interrupt) {
        diagnosis_add(diagnosis, FINDING_CPU_SLOW, 0,
                      "%" PRIu64 " lines came late: a timer interrupt was lost, as [fault] asks",
                      lines);
    } else {
        diagnosis_add(
            diagnosis, FINDING_CPU_SLOW, 0,
            "%" PRIu64
            " lines came late: the CPU may be too slow at a run.cpu_mips of %u, and a faster run "
            "measures what is needed",
            lines, mips);
    }
}

static void find_tearing(struct diagnosis *diagnosis, const struct panel_incident *tears)
{
    if (tears->count > 0) {
        diagnosis_add(diagnosis, FINDING_TEARING, 0,
                      "%" PRIu64 " frame%s mixed two pictures, since the firmware drew into the "
                      "buffer on show: first frame %d, from row %d on",
                      tears->count, tears->count == 1 ? "" : "s", tears->frame, tears->row);
    }
}

/* These break a rule of the power sequence, and leave the picture alone. */
static bool spares_picture(enum panel_violation violation)
{
    return violation == PANEL_VIOLATION_RAIL_ORDER ||
           violation == PANEL_VIOLATION_BACKLIGHT_EARLY ||
           violation == PANEL_VIOLATION_CHARGE_LEFT ||
           violation == PANEL_VIOLATION_LEVELS_UNSETTLED;
}

bool run_rules_examine(struct diagnosis *diagnosis, const struct job *job)
{
    const struct panel_results *results = &job->results;
    const uint32_t frames = job->contents->setup.run.frames;
    /* Standby under a lost video, or a shutdown after a rail's failure, is nobody's wish. */
    const bool sleeps = results->is_asleep && !results->injected_faults;
    if (results->frames < frames && !sleeps) {
        diagnosis_add(diagnosis, FINDING_RUN_SHORT, 0, "the run ended after %u of its %u frames",
                      results->frames, frames);
    }
    if (results->underruns.count > 0) {
        find_slow_cpu(diagnosis, job);
        return false;
    }
    for (unsigned index = PANEL_NO_VIOLATION; index < PANEL_VIOLATION_END; index++) {
        const enum panel_violation violation = index ? index : results->first_violation;
        if (violation && results->incidents[violation].count > 0 && !spares_picture(violation)) {
            diagnosis_add(diagnosis, FINDING_PROTOCOL, 0, "%s", panel_violation_cause(violation));
        }
    }
    if (results->figures.backlight_percent == 0 && !sleeps) {
        diagnosis_add(diagnosis, FINDING_BACKLIGHT_OFF, 0,
                      "the backlight gave no light in the last frames");
    }
    const bool shows_picture = diagnosis->count == 0 && !sleeps && results->unphysical.count == 0;
    find_tearing(diagnosis, &results->motion.tears);
    return shows_picture;
}
