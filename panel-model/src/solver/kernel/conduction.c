/* How far each column's pixel moves while its gate and line stand still, at any voltages. It never
 * passes its line. A pixel that lies above the knee first drains at a steady current, and only then
 * slows down. Each loop ends where it divides, so that the processor can overlap many columns. */
#include "solver/kernel/transistor.h"

/* The exact solution of the square law. `reach_per_v` is K t / 2 C, and `slope` is that of F. */
static inline float square_law_v(float reach_per_v, float pixel_open_v, float line_open_v,
                                 float slope, float capacitance)
{
    const float sum_v = pixel_open_v + line_open_v;
    const float y = least(reach_per_v * slope * line_open_v, 30);
    const float series = 1 + y * (1 + y * (2 / 3.0F + y * (1 / 3.0F + y * (2 / 15.0F))));
    const float gain = reach_per_v * series; /* 2 y series stands for e^2y - 1 */

    return gain * (pixel_open_v - line_open_v) * sum_v /
           (1 + gain * (slope * sum_v + 2 * line_open_v * capacitance));
}

/* The knee plays no part if the gate is well above both ends. */
void KERNEL(conduct_far_above_threshold)(struct strip *strip)
{
    struct conduction *work = &strip->conduction;

    EACH_COLUMN (at, strip) {
        work->reach_per_v[at] /= 1 + work->series_per_v[at] * most(work->line_overdrive_v[at], 0);
    }
    EACH_COLUMN (at, strip) {
        work->moved_v[at] =
            square_law_v(work->reach_per_v[at], most(work->pixel_overdrive_v[at], 0),
                         most(work->line_overdrive_v[at], 0), 1, work->capacitance[at]);
    }
}

static void open_line_end(struct strip *strip, float soft_v)
{
    struct conduction *work = &strip->conduction;

    EACH_COLUMN (at, strip) {
        work->ratio[at] = knee_ratio(knee_tail(work->line_overdrive_v[at], soft_v));
    }
    EACH_COLUMN (at, strip) {
        const float open_v = opening_v(work->line_overdrive_v[at], work->ratio[at], soft_v);

        work->line_open_v[at] = open_v;
        work->drained_v[at] =
            work->reach_per_v[at] * open_v * open_v / (1 + work->series_per_v[at] * open_v);
    }
}

/* drained_v comes in as what the steady current would drain in the whole time. */
static void drain_to_knee(struct strip *strip, const float *capacitance, float soft_v)
{
    struct conduction *work = &strip->conduction;

    EACH_COLUMN (at, strip) {
        const float steady_v = work->drained_v[at];
        const float to_knee_v = least(work->line_overdrive_v[at] - 2 * soft_v, -0.5F * soft_v) -
                                work->pixel_overdrive_v[at];
        const float drained_v = capacitance[at] < 0.1F ? least(most(to_knee_v, 0), steady_v) : 0;

        work->drained_v[at] = drained_v;
        work->steady_share[at] = drained_v / most(steady_v, 1e-20F);
        work->pixel_overdrive_v[at] += drained_v;
    }
    EACH_COLUMN (at, strip) {
        const float overdrive_v = work->pixel_overdrive_v[at];
        const float tail = knee_tail(overdrive_v, soft_v);

        work->ratio[at] = knee_ratio(tail);
        work->slope[at] = (overdrive_v > 0 ? 1 : tail) / (1 + tail);
    }
}

/* A resistance in series lowers the current, as a shorter time would. */
static void open_pixel_end(struct strip *strip, float soft_v, bool loaded)
{
    struct conduction *work = &strip->conduction;

    EACH_COLUMN (at, strip) {
        const float overdrive_v = work->pixel_overdrive_v[at];
        const float pixel_v = opening_v(overdrive_v, work->ratio[at], soft_v);
        const float line_v = work->line_open_v[at];

        work->pixel_open_v[at] = pixel_v;
        work->slope[at] =
            most(work->slope[at],
                 (line_v - pixel_v) / most(work->line_overdrive_v[at] - overdrive_v, 1e-3F));
        work->reach_per_v[at] *= 1 - work->steady_share[at];
    }
    if (loaded) {
        EACH_COLUMN (at, strip) {
            const float pixel_v = work->pixel_open_v[at];
            const float line_v = work->line_open_v[at];
            const float series_per_v = work->series_per_v[at];
            const float weak = 1 + series_per_v * line_v;
            const float strong =
                series_per_v * series_per_v * (pixel_v - line_v) * (pixel_v + line_v);

            work->reach_per_v[at] /= 0.5F * (weak + sqrtf(most(weak * weak + strong, 0)));
        }
    }
}

/* moved_v holds the part that came after the steady drain. */
static void find_delay(struct strip *strip)
{
    struct conduction *work = &strip->conduction;

    EACH_COLUMN (at, strip) {
        const float steady_share = work->steady_share[at];
        const float drained_v = work->drained_v[at];
        const float slowed_delay =
            steady_share +
            (1 - steady_share) * late_share(work->reach_per_v[at] * work->slope[at] *
                                            (work->pixel_open_v[at] + work->line_open_v[at]));
        const float drained_share = drained_v / most(drained_v + fabsf(work->moved_v[at]), 1e-20F);

        work->delay[at] = slowed_delay + (0.5F * steady_share - slowed_delay) * drained_share;
    }
}

void KERNEL(conduct)(struct strip *strip, uint32_t options)
{
    const float soft_v = strip->constants->transistor.soft_v;
    struct conduction *work = &strip->conduction;
    const float *capacitance = options & CONDUCT_UNLOADED ? strip->zero : work->capacitance;

    if (options & CONDUCT_UNLOADED) {
        EACH_COLUMN (at, strip) {
            work->drained_v[at] =
                work->reach_per_v[at] * work->line_open_v[at] * work->line_open_v[at];
        }
    } else {
        open_line_end(strip, soft_v);
    }
    drain_to_knee(strip, capacitance, soft_v);
    open_pixel_end(strip, soft_v, !(options & CONDUCT_UNLOADED));
    EACH_COLUMN (at, strip) {
        work->moved_v[at] = square_law_v(work->reach_per_v[at], work->pixel_open_v[at],
                                         work->line_open_v[at], work->slope[at], capacitance[at]);
    }
    if (options & CONDUCT_DELAY) {
        find_delay(strip);
    }
    EACH_COLUMN (at, strip) {
        work->moved_v[at] -= work->drained_v[at];
    }
}
