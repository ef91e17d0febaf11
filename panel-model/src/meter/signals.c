#include "meter/signals.h"

#include <complex.h>
#include <math.h>
#include <stdlib.h>

#define STRIPE_SPAN                                                                                \
    24U /* holds whole periods of every inversion and demux up to 12 that is usual */

#define BAND_HZ 62.0       /* JEITA meters leave out all from here up */
#define SETTLED_SHARE 0.02 /* of a step, that settled light may still move */

static double mean_of(const double *values, uint32_t count)
{
    double sum = 0;

    for (uint32_t at = 0; at < count; at++) {
        sum += values[at];
    }
    return sum / count;
}

static double eye_weight(double hertz)
{
    static const double weights[] = {1, 0.708, 0.501, 0.251, 0.010}; /* at 20, 30, ... 60 Hz */
    const double place = fmin(fmax(hertz - 20, 0) / 10, 4);
    const unsigned below = place < 3 ? (unsigned)place : 3;

    return weights[below] + (weights[below + 1] - weights[below]) * (place - below);
}

/* Half the amplitude of the sine, with its phase. At the Nyquist frequency one bin holds all of it.
 */
static double complex dft_bin(const double *light, uint32_t count, uint32_t bin)
{
    const double complex step = cexp(-2 * M_PI * I * bin / count);
    double complex turn = 1;
    double complex sum = 0;

    for (uint32_t at = 0; at < count; at++) {
        sum += light[at] * turn;
        turn *= step;
    }
    return sum / count / (2 * bin == count ? 2 : 1);
}

static void add_sine(double *light, uint32_t count, uint32_t bin, double complex half)
{
    const double complex step = cexp(2 * M_PI * I * bin / count);

    for (uint32_t at = 0; at < count; at++) {
        light[at] += 2 * creal(half);
        half *= step;
    }
}

struct flicker signal_flicker(const double *light, uint32_t count, double interval_s)
{
    const double bin_hz = 1 / (count * interval_s);
    double *slow = count >= 2 ? malloc(count * sizeof *slow) : NULL;
    double flicker_db = SIGNAL_FLICKER_FLOOR_DB;

    if (!slow) {
        return (struct flicker){NAN, NAN};
    }
    const double mean = mean_of(light, count);

    for (uint32_t at = 0; at < count; at++) {
        slow[at] = mean;
    }
    for (uint32_t bin = 1; mean > 0 && 2 * bin <= count && bin * bin_hz < BAND_HZ; bin++) {
        const double complex half = dft_bin(light, count, bin);

        flicker_db =
            fmax(flicker_db, 20 * log10(M_SQRT2 * eye_weight(bin * bin_hz) * cabs(half) / mean));
        add_sine(slow, count, bin, half);
    }
    /* Cutting off the high frequencies causes ringing at sharp edges. That must not count, so the
     * filtered contrast is limited to the unfiltered one. */
    const struct flicker flicker = {
        flicker_db, fmin(signal_contrast(slow, count), signal_contrast(light, count))};

    free(slow);
    return flicker;
}

/* The highest value, or the lowest if `direction` is negative. */
static double extreme_of(const double *values, uint32_t count, double direction)
{
    double extreme = values[0];

    for (uint32_t at = 1; at < count; at++) {
        extreme = (values[at] - extreme) * direction > 0 ? values[at] : extreme;
    }
    return extreme;
}

double signal_contrast(const double *light, uint32_t count)
{
    if (count < 2) {
        return NAN;
    }
    const double least = extreme_of(light, count, -1);
    const double most = extreme_of(light, count, 1);

    return most > least ? 2 * (most - least) / (most + least) : 0;
}

/* Where the light first gets to a level, going in a direction. It must do so before it ends. */
static double crossing(const double *light, double level, double direction)
{
    uint32_t after = 0;

    while ((light[after] - level) * direction < 0) {
        after++;
    }
    return after == 0 ? 0 : after - (light[after] - level) / (light[after] - light[after - 1]);
}

struct response signal_response(const double *light, uint32_t count, uint32_t step, uint32_t cycle)
{
    if (step == 0 || step + cycle >= count) {
        return (struct response){NAN, NAN};
    }
    const uint32_t before = step < cycle ? step : cycle;
    const uint32_t quarter = (count - step + 4 * cycle - 1) / (4 * cycle) * cycle;
    const double from = mean_of(light + step - before, before);
    const double to = mean_of(light + count - cycle, cycle);
    const double change = to - from;
    const double moved_before = light[step - 1] - light[step > cycle ? step - 1 - cycle : 0];
    const double moved_since = light[count - 1] - light[count - 1 - quarter];

    if (!(fmax(fabs(moved_before), fabs(moved_since)) < SETTLED_SHARE * fabs(change))) {
        return (struct response){NAN, NAN};
    }
    const double *after = light + step - 1;

    return (struct response){crossing(after, from + 0.9 * change, change) -
                                 crossing(after, from + 0.1 * change, change),
                             (extreme_of(light + step, count - step, change) -
                              extreme_of(light + count - cycle, cycle, change)) /
                                 change};
}

static double mean_around(const double *profile, uint32_t at)
{
    const double *first = profile + at - STRIPE_SPAN / 2;

    return (mean_of(first, STRIPE_SPAN) + mean_of(first + 1, STRIPE_SPAN)) / 2;
}

/* The outermost lines lack a neighbour, and are left out. */
double signal_stripes(const double *profile, uint32_t count)
{
    const int has_shading = count > 3 * STRIPE_SPAN;
    const uint32_t margin = has_shading ? STRIPE_SPAN / 2 + 3 : count / 6 + 1;
    double least = INFINITY;
    double most = -INFINITY;

    if (count < 4) {
        return NAN;
    }
    for (uint32_t at = margin; at < count - margin; at++) {
        const double ripple = profile[at] - (has_shading ? mean_around(profile, at) : 0);

        least = fmin(least, ripple);
        most = fmax(most, ripple);
    }
    return (most - least) / mean_of(profile, count);
}
