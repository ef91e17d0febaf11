/* The voltage of each source line at the place of one row. With resistance along the lines,
 * strip.line_v is the slow mode of a driven line, and the mean of a floating one. */
#include "solver/kernel/kernel.h"
#include "vector_math.h"

void KERNEL(track_start_step)(struct strip *strip, const struct op_step *step)
{
    const struct track *track = &strip->constants->track;
    const float slow_to_mean = (float)track_mean_share(&track->slow) - 1;
    const float fast_to_mean = (float)track_mean_share(&track->fast);

    EACH_COLUMN (at, strip) {
        const bool driven = is_driven(strip, step, at);
        const bool was_driven = (strip->select_bit[at] & step->last_selects) != 0;
        const float slow_v = strip->slow_lag_v[at];
        const float fast_v = strip->fast_lag_v[at];
        const float lag_v = strip->line_v[at] - target_v(strip, step, at);
        const float to_mean_v = slow_to_mean * slow_v + fast_to_mean * fast_v;

        /* A new level sets every mode back by the same amount. */
        strip->fast_lag_v[at] = driven ? lag_v + (was_driven ? fast_v - slow_v : 0) : 0;
        strip->slow_lag_v[at] = driven ? lag_v : slow_v;
        strip->line_v[at] += was_driven && !driven ? to_mean_v : 0;
    }
}

void KERNEL(track_end_step)(struct strip *strip, const struct op_step *step)
{
    const struct track *track = &strip->constants->track;
    const float fast_left = exp_minus(step->duration_us / (float)track->fast.time_us);
    const float uneven_left = exp_minus(step->duration_us / (float)track->levelling_us);

    EACH_COLUMN (at, strip) {
        const float lag_v = strip->line_v[at] - target_v(strip, step, at);
        const float uneven_v = strip->slow_lag_v[at] * uneven_left;

        strip->slow_lag_v[at] = is_driven(strip, step, at) ? lag_v : uneven_v;
        strip->fast_lag_v[at] *= fast_left;
    }
}

static void add_track(struct strip *strip, const struct op_step *step, const struct track_tap *tap)
{
    const struct track *track = &strip->constants->track;
    const float fast_constants = step->duration_us / (float)track->fast.time_us;
    const float fast_mean = 1 - fast_constants * mean_rise(fast_constants);
    const float fast_left = exp_minus(fast_constants);
    const float uneven_constants = step->duration_us / (float)track->levelling_us;
    const float uneven_mean = 1 - uneven_constants * mean_rise(uneven_constants);
    const float uneven_left = exp_minus(uneven_constants);
    const float uneven_share = tap->slow_share - (float)track_mean_share(&track->slow);
    const float slow_extra = tap->slow_share - 1;
    const float fast_share = tap->fast_share;

    EACH_COLUMN (at, strip) {
        const float driven = is_driven(strip, step, at) ? 1.0F : 0.0F;
        const float level_v = target_v(strip, step, at);
        const float extra = slow_extra * driven;
        const float fast_v = fast_share * strip->fast_lag_v[at];
        const float uneven_v = uneven_share * strip->slow_lag_v[at] * (1 - driven);
        float *start_v = &strip->step.tap_start_v[at];
        float *mean_v = &strip->step.tap_mean_v[at];
        float *end_v = &strip->step.tap_end_v[at];

        *start_v += extra * (*start_v - level_v) + fast_v + uneven_v;
        *mean_v += extra * (*mean_v - level_v) + fast_v * fast_mean + uneven_v * uneven_mean;
        *end_v += extra * (*end_v - level_v) + fast_v * fast_left + uneven_v * uneven_left;
    }
}

void KERNEL(tap_lines)(struct strip *strip, const struct op_step *step, const struct track_tap *tap)
{
    const float mean_share = step->mean_share;
    const float bend_v = step->sag_bend_v;

    EACH_COLUMN (at, strip) {
        const float line_v = strip->line_v[at];
        const float free_v = strip->free_v[at];

        strip->step.tap_start_v[at] = line_v;
        strip->step.tap_mean_v[at] = line_v + free_v * mean_share + strip->step.load_mean_v[at] +
                                     (is_driven(strip, step, at) ? bend_v : 0);
        strip->step.tap_end_v[at] = line_v + free_v + strip->step.load_v[at];
    }
    if (tap && strip->constants->track.track_mohm > 0) {
        add_track(strip, step, tap);
    }
}
