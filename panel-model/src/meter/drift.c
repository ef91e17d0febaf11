#include "meter/drift.h"

#include <math.h>
#include <stdlib.h>

#include <tconsim/panel_optics.h>

#include "solver/readout.h"

#define WATCHED_ROWS 31U
#define CURVE_STEPS 64

/* The tolerances. A drift of 0.5 % reads as -62 dB of flicker. */
#define VISIBLE_LEVELS 2.0
#define VISIBLE_SHARE 0.005
#define DARKEST_LIGHT 0.002

/* Ions drift for many seconds, and are no part of the start-up. These are the most that they can
 * do, for each volt that they screen. */
#define LEVELS_PER_ION_V 400.0
#define SHARE_PER_ION_V 10.0

/* Of what is left to go, a frame leaves a share. Besides the crystal's own slowness, a pixel needs
 * several writes, since its capacitance changes after each. */
#define USUAL_LEFT 0.7
#define MOST_LEFT 0.97
#define MARGIN 4.0 /* an estimate of the frames aims so many times below the tolerance */

/* Glass that is settling at least does this much better each time that the run has doubled. */
#define LEAST_PROGRESS 0.8
#define PATIENT_FRAMES 16
#define PATIENT_RELAX_TIMES 12

static double steepest_levels_per_tilt(const struct panel_setup *setup)
{
    double steepest = 0;
    double last_level = NAN;

    for (int step = 0; step <= CURVE_STEPS; step++) {
        const double light = panel_tilted_light(&setup->crystal, 1, (double)step / CURVE_STEPS);
        const double level = panel_target_level(&setup->meter.target, light + DARKEST_LIGHT);

        steepest = fmax(steepest, fabs(level - last_level) * CURVE_STEPS);
        last_level = level;
    }
    return steepest;
}

bool drift_open(struct drift *drift, const struct panel_setup *setup)
{
    const struct panel_timing *timing = &setup->video.timing;

    drift->setup = setup;
    drift->columns = 3 * timing->hactive;
    drift->row_count = timing->vactive < WATCHED_ROWS ? timing->vactive : WATCHED_ROWS;
    drift->new_tilt = calloc((size_t)drift->row_count * drift->columns, sizeof *drift->new_tilt);
    drift->tilt = calloc((size_t)drift->row_count * drift->columns, sizeof *drift->tilt);
    drift->ion_v = calloc((size_t)drift->row_count * drift->columns, sizeof *drift->ion_v);
    drift->levels_per_tilt = steepest_levels_per_tilt(setup);
    drift->change = NAN;
    return drift->new_tilt && drift->tilt && drift->ion_v;
}

void drift_close(struct drift *drift)
{
    free(drift->new_tilt);
    free(drift->tilt);
    free(drift->ion_v);
}

static uint32_t watched_row(const struct drift *drift, uint32_t index)
{
    return (2 * index + 1) * drift->setup->video.timing.vactive / (2 * drift->row_count);
}

float *drift_place_of(const struct drift *drift, uint32_t row)
{
    const uint32_t index =
        (2 * row + 1) * drift->row_count / (2 * drift->setup->video.timing.vactive);

    return watched_row(drift, index) == row ? drift->new_tilt + (size_t)index * drift->columns
                                            : NULL;
}

/* Returns the largest change. */
static double renew(float *kept, const float *values, size_t count)
{
    float largest = 0;

#pragma omp simd reduction(max : largest)
    for (size_t at = 0; at < count; at++) {
        const float change = fabsf(values[at] - kept[at]);

        largest = change > largest ? change : largest;
        kept[at] = values[at];
    }
    return largest;
}

static double renew_ions(struct drift *drift, const struct array *array)
{
    float values[3 * PANEL_MAX_WIDTH];
    double largest_v = 0;

    for (uint32_t index = 0; index < drift->row_count; index++) {
        array_read_row(array, PLANE_ION_V, watched_row(drift, index), values);
        largest_v = fmax(largest_v, renew(drift->ion_v + (size_t)index * drift->columns, values,
                                          drift->columns));
    }
    return largest_v;
}

static unsigned octave_of(uint32_t frames)
{
    return (unsigned)ilogb(fmax(frames, 1));
}

/* The tilt is watched, and not the light: a cold crystal turns for a while before the light moves.
 */
void drift_look(struct drift *drift, const struct array *array, uint32_t frames,
                uint32_t repeating_frames, double light)
{
    const double ion_v = renew_ions(drift, array);
    const double turn =
        renew(drift->tilt, drift->new_tilt, (size_t)drift->row_count * drift->columns);
    const double levels = drift->levels_per_tilt * turn - LEVELS_PER_ION_V * ion_v;
    const double share =
        fabs(light - drift->light) / fmax(light, DARKEST_LIGHT) - SHARE_PER_ION_V * ion_v;
    const bool is_comparable = repeating_frames > 0 && drift->frames > 0 &&
                               frames - drift->frames == drift->setup->meter.measure_frames;

    for (unsigned octave = 0; isnan(drift->change) && octave < DRIFT_OCTAVES; octave++) {
        drift->first_changes[octave] = NAN;
    }
    drift->earlier_change = drift->change;
    drift->change_levels = fmax(levels, 0);
    drift->change =
        is_comparable ? fmax(drift->change_levels / VISIBLE_LEVELS, share / VISIBLE_SHARE) : NAN;
    drift->repeating_frames = repeating_frames;
    drift->frames = frames;
    drift->light = light;
    if (isnan(drift->first_changes[octave_of(repeating_frames)])) {
        drift->first_changes[octave_of(repeating_frames)] = drift->change;
    }
}

static double relax_frames(const struct panel_setup *setup)
{
    return panel_relax_time_s(setup) / panel_frame_time_s(&setup->video.timing);
}

/* As seen over the last two averages, but never less than the crystal alone would leave. */
static double left_by_frame(const struct drift *drift)
{
    const double by_crystal = exp(-1 / fmax(relax_frames(drift->setup), 1e-3));
    const double seen =
        pow(drift->change / drift->earlier_change, 1.0 / drift->setup->meter.measure_frames);

    return fmax(by_crystal, isnan(seen) ? USUAL_LEFT : fmin(seen, MOST_LEFT));
}

static bool wanders(const struct drift *drift)
{
    const double waited = drift->repeating_frames - drift->setup->meter.measure_frames;

    return waited >= PATIENT_FRAMES + PATIENT_RELAX_TIMES * relax_frames(drift->setup) &&
           drift->change >
               LEAST_PROGRESS * drift->first_changes[octave_of(drift->repeating_frames / 2)];
}

struct panel_settling drift_judge(const struct drift *drift, double share)
{
    if (isnan(drift->change)) {
        return (struct panel_settling){PANEL_DRIFT_UNKNOWN, drift->frames, NAN};
    }
    /* What is left shrinks as a geometric series, of which the last average took the first term. */
    const double left = left_by_frame(drift);
    const double terms = 1 / (1 - pow(left, drift->setup->meter.measure_frames));
    const double excess = drift->change * terms / share;

    if (excess <= 1) {
        return (struct panel_settling){PANEL_SETTLED, drift->frames, drift->change_levels * terms};
    }
    if (wanders(drift)) {
        return (struct panel_settling){drift->change <= share ? PANEL_SETTLED : PANEL_WANDERING,
                                       drift->frames, drift->change_levels};
    }
    const double more_frames = ceil(log(MARGIN * excess) / -log(fmax(left, USUAL_LEFT)));

    return (struct panel_settling){PANEL_SETTLING,
                                   (uint32_t)fmin(drift->frames + more_frames, UINT32_MAX),
                                   drift->change_levels * terms};
}
