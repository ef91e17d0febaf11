#include "drivers/settling.h"

#include <math.h>

#define SETTLED_SHARE 0.99
#define ARRIVED 1e-6

static double approach(double value, double wanted, double left)
{
    return fabs(value - wanted) * left < ARRIVED ? wanted : wanted + (value - wanted) * left;
}

void settling_advance(struct settling *settling, uint64_t now_ns)
{
    if (settling->gain != settling->wanted_gain || settling->vcom_v != settling->wanted_vcom_v) {
        const double left =
            exp(-(double)(now_ns - settling->since_ns) / settling->time_constant_ns);

        settling->gain = approach(settling->gain, settling->wanted_gain, left);
        settling->vcom_v = approach(settling->vcom_v, settling->wanted_vcom_v, left);
    }
    settling->since_ns = now_ns;
}

void settling_aim(struct settling *settling, uint64_t now_ns, bool powered, double vcom_v)
{
    if (settling->time_constant_ns == 0) {
        *settling = (struct settling){0, now_ns, 1, 1, vcom_v, vcom_v};
        return;
    }
    settling_advance(settling, now_ns);
    settling->wanted_gain = powered ? 1 : 0;
    settling->wanted_vcom_v = powered ? vcom_v : 0;
}

bool settling_is_done(const struct settling *settling)
{
    return settling->gain >= SETTLED_SHARE;
}
