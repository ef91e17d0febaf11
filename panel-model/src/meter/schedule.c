#include "meter/schedule.h"

#include <tconsim/panel_results.h>

static uint32_t average_frames(const struct panel_setup *setup)
{
    return setup->meter.measure_frames > 0 ? setup->meter.measure_frames : 1;
}

bool schedule_ends_average(const struct panel_setup *setup, int64_t frame)
{
    return ((int64_t)setup->run.frames - 1 - frame) % average_frames(setup) == 0;
}

bool schedule_starts_average(const struct panel_setup *setup, int64_t frame)
{
    return frame == 0 || schedule_ends_average(setup, frame - 1);
}

bool schedule_in_last_average(const struct panel_setup *setup, int64_t frame)
{
    return !setup->run.endless && frame + setup->meter.measure_frames >= setup->run.frames;
}

bool schedule_keeps_picture(const struct panel_setup *setup, int64_t frame)
{
    const struct panel_recording *recording = &setup->recording;

    return !setup->run.endless &&
           (frame + recording->last_pictures >= setup->run.frames ||
            (recording->kept_pictures.count > 0 && frame >= recording->kept_pictures.first));
}

/* Whole cycles are added, so that the last frame keeps its polarity and its picture. It gets as
 * near to `wanted` as it may, or stays as it is if it cannot reach `least`. */
static bool grow(struct panel_run *run, uint32_t cycle, uint32_t least, uint32_t wanted)
{
    const uint32_t step = (uint32_t)panel_common_cycle(cycle, 2);
    uint32_t frames = run->frames;

    while ((frames < wanted || frames < least) && frames + step <= run->most_frames) {
        frames += step;
    }
    run->frames = frames >= least ? frames : run->frames;
    return frames >= least;
}

void schedule_start(struct panel_setup *setup)
{
    struct panel_run *run = &setup->run;

    if (!grow(run, average_frames(setup), run->least_frames, 0)) {
        grow(run, 2, 0, run->least_frames); /* whole cycles would go past the cap */
    }
}

/* The last average must start after the frame that is on the glass, since the ledger follows its
 * holds from their beginning. */
static uint32_t earliest_end(uint32_t measured, uint32_t frames)
{
    return measured + 1 + frames;
}

/* An early estimate may be far too high, so the run at most doubles before it is judged again. */
bool schedule_lengthen(struct panel_setup *setup, uint32_t measured, uint32_t wanted)
{
    return grow(&setup->run, average_frames(setup), earliest_end(measured, average_frames(setup)),
                wanted < 2 * measured ? wanted : 2 * measured);
}

void schedule_cover(struct panel_setup *setup, uint32_t measured, uint32_t cycle)
{
    const uint32_t frames = (uint32_t)panel_common_cycle(average_frames(setup), cycle);

    if (setup->meter.follows_picture && frames > average_frames(setup) &&
        frames <= PANEL_LEDGER_FRAMES &&
        grow(&setup->run, frames, earliest_end(measured, frames), 0)) {
        setup->meter.measure_frames = frames;
    }
}
