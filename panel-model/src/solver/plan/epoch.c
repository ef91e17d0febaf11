#include "solver/plan/epoch.h"

#include "solver/circuit/scalar_math.h"

#define SHARING_BUDGET 0.25 /* of the tolerance */

void epoch_restart(struct epoch *epoch)
{
    *epoch = (struct epoch){.left = 1, .unshared_us = epoch->unshared_us};
}

struct decay epoch_decay(const struct epoch *epoch)
{
    return (struct decay){(float)epoch->left, (float)epoch->integral_us,
                          (float)epoch->square_integral_us};
}

void epoch_take_step(struct epoch *epoch, const struct constants *constants, struct op_step *step,
                     double duration_us)
{
    const double gone = share_gone(duration_us / constants->leak_us);
    const double integral_us = epoch->left * gone * constants->leak_us;

    epoch->integral_us += integral_us;
    epoch->square_integral_us += integral_us * epoch->left * (1 - gone / 2);
    epoch->left *= 1 - gone;
    epoch->age_us += duration_us;
    epoch->unshared_us += duration_us;
    step->leak_share =
        (float)share_gone(duration_us / constants->leak_us * (1 + 2 * constants->vertical_share));
    step->decay_mean = (float)(integral_us / duration_us);
    step->decay_left = (float)epoch->left;
}

/* A leaking row drags its neighbours along. That is slow and small, so it is caught up with
 * whenever it could have come to its budget. */
float epoch_take_leak_share(struct epoch *epoch, const struct constants *constants, double swing_v)
{
    const double leaked =
        lesser(epoch->unshared_us, constants->longest_frame_us) / constants->leak_us;
    const double share = constants->vertical_share * lesser(leaked, 1);

    if (share * swing_v < SHARING_BUDGET * constants->accuracy.tolerance_v) {
        return 0;
    }
    epoch->unshared_us = 0;
    return (float)share;
}
