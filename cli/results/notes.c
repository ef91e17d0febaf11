#include "results/notes.h"

#include <inttypes.h>
#include <math.h>

#include "scenario/averaging.h"

/* The meter must see a cycle three times, after the opening frames. */
#define BLINK_TELLING_FRAMES (3 * PANEL_LONGEST_BLINK_FRAMES + 4)

static void note_sleep(struct verdict *verdict, const struct panel_results *results)
{
    if (results->slept_s > 0) {
        verdict_remark(verdict, REMARK_NOTE,
                       "the panel was asleep after %u of %u frames, and had not woken %.3g s "
                       "later; run.longest_sleep sets the wait",
                       results->frames, results->planned_frames, results->slept_s);
    }
    verdict_remark(verdict, REMARK_NOTE,
                   "the run ended with the panel asleep, so its picture was not judged; for that, "
                   "let run.frames end while it shows");
}

static void note_motion(struct verdict *verdict, const struct job *job)
{
    const struct panel_results *results = &job->results;
    const double share = results->motion.passing_share;
    const uint64_t cycle = averaging_cycle(job->scenario).whole_frames;
    if (share == 0) {
        return;
    }
    g_autoptr(GString) text = g_string_new(NULL);
    g_string_printf(
        text,
        "%.3g %% of the picture moved in the last frames. The DC figures, the gray "
        "error and the sub-pixels' flicker leave that out; the other figures take it in",
        100 * share);
    if (!results->motion.is_firmwares && cycle > results->average_frames &&
        cycle <= PANEL_MAX_MEASURE_FRAMES) {
        g_string_append_printf(text,
                               ". Picture and drive repeat every %" PRIu64
                               " frames, and the averages cover %u; run.frames = %" PRIu64
                               " covers them",
                               cycle, results->average_frames,
                               cycle + averaging_start_up_frames(&job->contents->setup, true));
    } else if (share == 1) {
        g_string_append_printf(text, ". For its DC, set meter.measure_frames above %u",
                               PANEL_LONGEST_BLINK_FRAMES);
    } else if (results->frames < BLINK_TELLING_FRAMES && results->motion.is_firmwares) {
        g_string_append_printf(
            text, ". A slow blink in step with the polarity takes up to %u frames to show",
            BLINK_TELLING_FRAMES);
    }
    verdict_remark(verdict, REMARK_NOTE, "%s", text->str);
}

static void note_step(struct verdict *verdict, const struct job *job)
{
    const uint32_t change = averaging_change_frame(job->scenario);
    if (change >= job->results.frames) {
        verdict_remark(verdict, REMARK_NOTE,
                       "the pattern changes in frame %u, which the run did not reach", change);
    } else if (change > 0 && isnan(job->results.figures.response_time_ms)) {
        verdict_remark(verdict, REMARK_NOTE,
                       "there is no response time: the light at the centre must change in frame "
                       "%u, and have settled both before and after",
                       change);
    }
}

static void note_crosstalk(struct verdict *verdict, const struct panel_results *results)
{
    if (results->sides.beside_window && isnan(results->figures.crosstalk_vertical_percent) &&
        isnan(results->figures.crosstalk_horizontal_percent)) {
        verdict_remark(verdict, REMARK_NOTE,
                       "there are no crosstalk figures, since the bench cannot show this picture "
                       "again without its window; shadow_percent compares it with its corners");
    }
}

static void note_caps(struct verdict *verdict, const struct panel_solver_work *work)
{
    static const char *const wants[PANEL_CAP_COUNT] = {
        [PANEL_CAP_STEPS] = "more steps between two pin changes",
        [PANEL_CAP_STRETCHES] = "its leaking holds cut into more stretches",
        [PANEL_CAP_LIVE_ROWS] = "more rows to conduct at once",
        [PANEL_CAP_COUPLING] = "its coupling followed across more lines or rows",
        [PANEL_CAP_FOLLOWERS] = "a closer look at rows whose gates do not turn off",
    };
    for (unsigned cap = 0; cap < PANEL_CAP_COUNT; cap++) {
        if (work->caps[cap] > 0) {
            verdict_remark(verdict, REMARK_NOTE,
                           "this circuit needs %s than the solver allows (%" PRIu64
                           " times), so its voltages may be further off than the tolerance",
                           wants[cap], work->caps[cap]);
        }
    }
}

void notes_add(struct verdict *verdict, const struct job *job, const struct diagnosis *diagnosis)
{
    if (job->results.is_asleep) {
        note_sleep(verdict, &job->results);
    } else if (job->results.frames > 0) {
        note_motion(verdict, job);
        note_step(verdict, job);
        note_crosstalk(verdict, &job->results);
    }
    note_caps(verdict, &job->results.solver);
    if (*diagnosis->doubt) {
        verdict_remark(verdict, REMARK_NOTE, "%s", diagnosis->doubt);
    }
    if (job->results.settling.drift == PANEL_SETTLING) {
        verdict_remark(verdict, REMARK_NOTE,
                       "glass that has not settled remembers how long the firmware took to power "
                       "it up, so frame_crc may differ between the engines");
    }
}
