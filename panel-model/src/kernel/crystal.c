/* The liquid crystal over one hold. The hold was solved at the capacitance that it began with; as
 * the crystal tilts, the same charge gives another voltage. */
#include "kernel/kernel.h"
#include "kernel/vector_math.h"

#define TILT_STEPS 3
#define FINE_TILT_STEPS 48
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
        const float start_pf = rest_pf + tilt_pf * pixels->tilt[at];

        strip->scratch[HOLD_START_PF][at] = start_pf;
        strip->scratch[HOLD_WORK][at] = sqrtf(most(felt_v2, 0)) * start_pf; /* a charge */
        strip->scratch[HOLD_SCALE][at] = 0;
    }
}

/* d tilt / dt = (torque (1 - tilt) - tilt) / relax time, made linear in the tilt and solved with a
 * rational form of the exponential. The torque falls as the tilt raises the capacitance. */
static void tilt_further(struct strip *strip, struct strip_row *pixels, float step, float weight)
{
    const struct crystal_curve curve = strip->constants->curve;
    const float rest_pf = strip->constants->rest_pf;
    const float tilt_pf = strip->constants->tilt_pf;
    const float feedback = 2 * curve.per_volt * tilt_pf;
    float *constants = strip->scratch[HOLD_EXPECTED];
    float *straight = strip->scratch[HOLD_MORE_WORK]; /* the change at the first rate */

    EACH_COLUMN (at, strip) {
        const float tilt = pixels->tilt[at];
        const float per_pf = 1 / (rest_pf + tilt_pf * tilt);
        const float volts = strip->scratch[HOLD_WORK][at] * per_pf;
        const float field = crystal_field(&curve, volts);
        const float torque = field * field;

        constants[at] = (1 + torque + field * volts * (feedback * per_pf * (1 - tilt))) * step;
        straight[at] = (torque * (1 - tilt) - tilt) * step;
        strip->scratch[HOLD_SCALE][at] += weight * per_pf;
    }
    EACH_COLUMN (at, strip) {
        const float series = 1 + constants[at] * (0.5F + constants[at] * (1 / 6.0F));

        pixels->tilt[at] += straight[at] * series / (1 + constants[at] * series);
    }
}

/* The crystal turns fastest just after it is written, so the steps grow: n of them take the share
 * (n / steps)^2 of the hold. Returns the trapezoid rule's weight for the hold's end. */
static float tilt_through_hold(struct strip *strip, const struct op_row *op)
{
    const struct constants *constants = strip->constants;
    const int steps = constants->relax_us == 0 ? 1 : constants->fine ? FINE_TILT_STEPS : TILT_STEPS;
    const float relax_times = op->hold.duration_us / most(constants->relax_us, 1e-9F);
    float last_share = 0;

    for (int done = 0; done < steps; done++) {
        const float share = (float)(2 * done + 1) / (float)(steps * steps);

        tilt_further(strip, &strip->rows[op->row], least(relax_times * share, AT_ONCE),
                     (last_share + share) / 2);
        prefetch_rows(strip);
        last_share = share;
    }
    return last_share / 2;
}

void KERNEL(crystal_respond)(struct strip *strip, const struct op_row *op)
{
    const float rest_pf = strip->constants->rest_pf;
    const float tilt_pf = strip->constants->tilt_pf;
    const float retention = strip->constants->retention;
    const float ion_share = op->hold.ion_share;
    struct strip_row *pixels = &strip->rows[op->row];

    screen_by_ions(strip, op);

    const float end_weight = tilt_through_hold(strip, op);

    EACH_COLUMN (at, strip) {
        const float end_scale =
            strip->scratch[HOLD_START_PF][at] / (rest_pf + tilt_pf * pixels->tilt[at]);
        const float scale = strip->scratch[HOLD_SCALE][at] * strip->scratch[HOLD_START_PF][at] +
                            end_scale * end_weight;
        const float mean_v = strip->scratch[HOLD_MEAN_V][at] * scale;

        strip->scratch[HOLD_END_V][at] *= end_scale;
        strip->scratch[HOLD_MEAN_V][at] = mean_v;
        strip->scratch[HOLD_SQUARE_V2][at] *= scale * scale;
        strip->scratch[HOLD_SCALE][at] = scale;
        pixels->ion_v[at] += (retention * mean_v - pixels->ion_v[at]) * ion_share;
    }
}
