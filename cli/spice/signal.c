#include "spice/signal.h"

#include <math.h>
#include <stdbool.h>

#define STEPS_PER_LINE 2U

struct step {
    double time_ns;
    double volts;
};

GPtrArray *signals_new(unsigned count, double volts)
{
    const struct step first = {-INFINITY, volts};
    GPtrArray *signals = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    for (unsigned index = 0; index < count; index++) {
        g_ptr_array_add(signals,
                        g_array_append_val(g_array_new(false, false, sizeof first), first));
    }
    return signals;
}

static const struct step *step_at(const GArray *steps, unsigned index)
{
    return &g_array_index(steps, struct step, index);
}

void signal_set(GPtrArray *signals, unsigned index, double time_ns, double volts)
{
    GArray *steps = signals->pdata[index];
    const struct step step = {time_ns, volts};
    if (time_ns - step_at(steps, steps->len - 1)->time_ns < 2 * SIGNAL_EDGE_NS) {
        g_array_set_size(steps, steps->len - 1);
    }
    if (step_at(steps, steps->len - 1)->volts != volts) {
        g_array_append_val(steps, step);
    }
}

static unsigned step_in_force(const GArray *steps, double time_ns)
{
    unsigned index = 0;
    while (index + 1 < steps->len && step_at(steps, index + 1)->time_ns <= time_ns) {
        index++;
    }
    return index;
}

double signal_at(const GPtrArray *signals, unsigned index, double time_ns)
{
    const GArray *steps = signals->pdata[index];
    return step_at(steps, step_in_force(steps, time_ns))->volts;
}

void signal_write(FILE *out, const char *node, const GPtrArray *signals, unsigned index,
                  double origin_ns)
{
    signal_write_from(out, node, "0", signals, index, origin_ns);
}

void signal_write_from(FILE *out, const char *node, const char *base, const GPtrArray *signals,
                       unsigned index, double origin_ns)
{
    const GArray *steps = signals->pdata[index];
    const unsigned first = step_in_force(steps, origin_ns);
    fprintf(out, "V%s %s %s PWL(0 %.7g", node, node, base, step_at(steps, first)->volts);
    for (unsigned next = first + 1; next < steps->len; next++) {
        double time_ns = step_at(steps, next)->time_ns - origin_ns;
        fprintf(out, "%s %.2fn %.7g %.2fn %.7g", (next - first) % STEPS_PER_LINE ? "\n+" : "",
                time_ns, step_at(steps, next - 1)->volts, time_ns + SIGNAL_EDGE_NS,
                step_at(steps, next)->volts);
    }
    fputs(")\n", out);
}

void signal_write_slewed(FILE *out, const char *node, const char *base, const GPtrArray *signals,
                         unsigned index, double origin_ns, double slew_v_per_ns)
{
    const GArray *steps = signals->pdata[index];
    const unsigned first = step_in_force(steps, origin_ns);
    double volts = step_at(steps, first)->volts;
    fprintf(out, "V%s %s %s PWL(0 %.7g", node, node, base, volts);
    for (unsigned next = first + 1; next < steps->len; next++) {
        const struct step *step = step_at(steps, next);
        const double room_ns =
            next + 1 < steps->len ? step[1].time_ns - step->time_ns - SIGNAL_EDGE_NS : INFINITY;
        const double ramp_ns =
            CLAMP(fabs(step->volts - volts) / slew_v_per_ns, SIGNAL_EDGE_NS, room_ns);
        fprintf(out, "\n+ %.2fn %.7g", step->time_ns - origin_ns, volts);
        volts += CLAMP(step->volts - volts, -ramp_ns * slew_v_per_ns, ramp_ns * slew_v_per_ns);
        fprintf(out, " %.2fn %.7g", step->time_ns - origin_ns + ramp_ns, volts);
    }
    fputs(")\n", out);
}
