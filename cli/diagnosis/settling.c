#include "diagnosis/settling.h"

#include <inttypes.h>

#include "scenario/averaging.h"

static uint32_t average_frames(const struct job *job)
{
    return job->contents->setup.meter.measure_frames;
}

/* The frame in which the pattern last changed, or the panel last woke. */
static uint32_t last_change(const struct job *job)
{
    const uint32_t change = averaging_change_frame(job->scenario);
    return MAX(change < job->results.frames ? change : 0, job->results.lit_frame);
}

static bool is_still(const struct job *job)
{
    return job->results.still_frames + last_change(job) >= job->results.frames;
}

bool settling_is_at_rest(const struct job *job)
{
    const struct panel_results *results = &job->results;
    const uint32_t start_up = results->settling.drift == PANEL_DRIFT_UNKNOWN
                                  ? averaging_start_up_frames(&job->contents->setup, true)
                                  : 1;
    return results->settling.drift != PANEL_SETTLING && !results->motion.outran_scan &&
           results->still_frames >= start_up + average_frames(job);
}

/* Why the averages must be so many frames long; NULL if they are long enough. */
static char *lacking_cycle(const struct diagnosis *diagnosis, const struct job *job,
                           uint64_t *frames)
{
    const struct cycle cycle = averaging_cycle(job->scenario);
    const uint32_t blink_frames = job->results.motion.blink_frames;
    const char *what = "the drive";
    *frames = job->scenario->needed_average;
    if (!job->contents->setup.meter.follows_picture) {
        return NULL;
    }
    if (diagnosis_find(diagnosis, FINDING_CONTENT_DC) ||
        diagnosis_find(diagnosis, FINDING_RETRACE_DC)) {
        *frames = cycle.drive_frames; /* a phase swap may yet take that DC away */
    }
    if (blink_frames > 0 && average_frames(job) % blink_frames != 0 &&
        average_frames(job) <= PANEL_LONGEST_BLINK_FRAMES) {
        *frames = panel_common_cycle(*frames, blink_frames);
        what = "a part of the picture that blinks in step with the polarity";
    }
    return average_frames(job) % *frames == 0 || *frames > PANEL_MAX_MEASURE_FRAMES
               ? NULL
               : g_strdup_printf("%s repeats every %" PRIu64 " frames, and the averages cover %u",
                                 what, *frames, average_frames(job));
}

/* NULL if the start-up was over. Where the meter cannot tell, the crystal's speed does. */
static char *lasting_start_up(const struct job *job)
{
    const struct panel_results *results = &job->results;
    const uint32_t start_up = averaging_start_up_frames(&job->contents->setup, is_still(job));
    if (results->settling.drift == PANEL_SETTLING) {
        return g_strdup_printf("the glass was still on its way when the averages began, by up to "
                               "%.1f gray levels",
                               results->settling.left_levels);
    }
    if (results->settling.drift == PANEL_DRIFT_UNKNOWN &&
        results->frames < last_change(job) + start_up + average_frames(job)) {
        return g_strdup_printf("the glass takes about %u frame%s to follow a picture, and the "
                               "averages began after %u",
                               start_up, start_up == 1 ? "" : "s",
                               results->frames -
                                   MIN(last_change(job) + average_frames(job), results->frames));
    }
    return NULL;
}

static uint64_t enough_frames(const struct job *job, uint64_t average)
{
    const struct panel_results *results = &job->results;
    const uint64_t by_crystal =
        last_change(job) + averaging_start_up_frames(&job->contents->setup, true) + average + 2;
    /* Blinking has to be seen first, and a whole average must then follow. */
    const uint64_t by_meter =
        results->settling.enough_frames + (average > average_frames(job) ? average : 0) + 2;
    return (MAX(by_crystal, by_meter) + 1) / 2 * 2;
}

static void doubt_drive_cycle(struct diagnosis *diagnosis, const struct job *job)
{
    const uint64_t cycle = averaging_cycle(job->scenario).drive_frames;
    if (average_frames(job) % cycle != 0 && average_frames(job) <= 8 * cycle) {
        g_snprintf(diagnosis->doubt, sizeof diagnosis->doubt,
                   "the drive repeats every %" PRIu64
                   " frames, and the averages cover %u, so the DC depends on where the run stops",
                   cycle, average_frames(job));
    }
}

void settling_examine(struct diagnosis *diagnosis, const struct job *job)
{
    uint64_t average = 0;
    /* A replay settles the glass on repeats of its first frame, and is as long as its capture. */
    const bool is_replay = g_str_equal(job->engine, "replay");
    g_autofree char *cycle = is_replay ? NULL : lacking_cycle(diagnosis, job, &average);
    g_autofree char *start_up = is_replay ? NULL : lasting_start_up(job);
    if (cycle || start_up) {
        /* The meter widens its averages by itself only so far. */
        g_autofree char *wider =
            job->results.motion.blink_frames > 0 && average > PANEL_LEDGER_FRAMES &&
                    average != averaging_cycle(job->scenario).drive_frames
                ? g_strdup_printf("with meter.measure_frames = %" PRIu64 ", ", average)
                : g_strdup("");
        diagnosis_add(diagnosis, FINDING_UNSETTLED, 0,
                      "%s, so the figures are not yet the panel's; %srun.frames = %" PRIu64
                      " would do",
                      cycle ? cycle : start_up, wider, enough_frames(job, average));
    } else if (!is_replay && job->results.settling.drift == PANEL_WANDERING) {
        diagnosis_add(diagnosis, FINDING_UNSETTLED, 0,
                      "under an input that repeats, the glass still differs by %.1f gray levels "
                      "from one average to the next, and more frames do not help. Either the "
                      "firmware has a longer cycle than %u frames, which meter.measure_frames can "
                      "cover, or a fault is too severe for the solver's steps",
                      job->results.settling.left_levels, average_frames(job));
    } else {
        doubt_drive_cycle(diagnosis, job);
    }
}
