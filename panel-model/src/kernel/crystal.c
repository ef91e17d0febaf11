/* The liquid crystal over one hold. The hold was solved at the capacitance that it began with; as
 * the crystal tilts, the same charge gives another voltage. */
#include "kernel/kernel.h"
#include "kernel/vector_math.h"

#define TILT_STEPS 3
#define AT_ONCE 1e4F /* a step of so many time constants ends settled */

/* Ions drift to screen a lasting DC. What the crystal feels is the rest. */
static void screen_by_ions(struct strip *strip, const struct op_row *op)
{
    const struct constants *constants = strip->constants;
    const float rest_pf = constants->rest_pf;
    const float tilt_pf = constants->tilt_pf;
    struct strip_row *pixels = &strip->rows[op->row];

    EACH_COLUMN (at, strip) {
        const float ion_v = pixels->ion_v[at];
        const float felt_v2 = strip->scratch[HOLD_SQUARE_V2][at] +
                              ion_v * (ion_v - 2 * strip->scratch[HOLD_MEAN_V][at]);

        strip->scratch[HOLD_START_PF][at] = rest_pf + tilt_pf * pixels->tilt[at];
        strip->scratch[HOLD_WORK][at] = sqrtf(most(felt_v2, 0));
        strip->scratch[HOLD_SCALE][at] = 0;
    }
}

/* d tilt / dt = (torque (1 - tilt) - tilt) / relax time, with a rational form of its exponential.
 */
static void tilt_further(struct strip *strip, struct strip_row *pixels, float step, float weight)
{
    const struct crystal_curve curve = strip->constants->curve;
    const float rest_pf = strip->constants->rest_pf;
    const float tilt_pf = strip->constants->tilt_pf;

    EACH_COLUMN (at, strip) {
        const float tilt = pixels->tilt[at];
        const float scale = strip->scratch[HOLD_START_PF][at] / (rest_pf + tilt_pf * tilt);
        const float torque = crystal_torque(&curve, strip->scratch[HOLD_WORK][at] * scale);
        const float constants = (1 + torque) * step;
        const float series = 1 + constants * (0.5F + constants * (1 / 6.0F));

        pixels->tilt[at] =
            tilt + (torque * (1 - tilt) - tilt) * step * series / (1 + constants * series);
        strip->scratch[HOLD_SCALE][at] += weight * scale;
    }
}

void KERNEL(crystal_respond)(struct strip *strip, const struct op_row *op)
{
    const struct constants *constants = strip->constants;
    const int steps = constants->relax_us > 0 || constants->tilt_pf > 0 ? TILT_STEPS : 1;
    const float weight = 1 / (float)steps;
    const float step = op->hold.duration_us * weight / most(constants->relax_us, 1e-9F);
    const float rest_pf = constants->rest_pf;
    const float tilt_pf = constants->tilt_pf;
    const float retention = constants->retention;
    const float ion_share = op->hold.ion_share;
    struct strip_row *pixels = &strip->rows[op->row];

    screen_by_ions(strip, op);
    for (int done = 0; done < steps; done++) { /* the weights are the trapezoid rule's */
        tilt_further(strip, pixels, least(step, AT_ONCE), done == 0 ? weight / 2 : weight);
        prefetch_rows(strip);
    }
    EACH_COLUMN (at, strip) {
        const float end_scale =
            strip->scratch[HOLD_START_PF][at] / (rest_pf + tilt_pf * pixels->tilt[at]);
        const float scale = strip->scratch[HOLD_SCALE][at] + end_scale * (weight / 2);
        const float mean_v = strip->scratch[HOLD_MEAN_V][at] * scale;

        strip->scratch[HOLD_END_V][at] *= end_scale;
        strip->scratch[HOLD_MEAN_V][at] = mean_v;
        strip->scratch[HOLD_SQUARE_V2][at] *= scale * scale;
        strip->scratch[HOLD_SCALE][at] = scale;
        pixels->ion_v[at] += (retention * mean_v - pixels->ion_v[at]) * ion_share;
    }
}
