#include "meter/signals.h"

#include <math.h>

#define STRIPE_SPAN                                                                                \
    24U /* holds whole periods of every inversion and demux up to 12 that is usual */

static double mean_of(const double *values, uint32_t count)
{
    double sum = 0;

    for (uint32_t at = 0; at < count; at++) {
        sum += values[at];
    }
    return sum / count;
}

static double eye_weight_db(double hertz)
{
    static const double weights_db[] = {0, -3, -6, -12, -40}; /* at 20, 30, ... 60 Hz */
    const double place = fmin(fmax(hertz - 20, 0) / 10, 4);
    const unsigned below = place < 3 ? (unsigned)place : 3;

    return weights_db[below] + (weights_db[below + 1] - weights_db[below]) * (place - below);
}

/* Half the amplitude of the sine. At the Nyquist frequency one bin holds all of it. */
static double dft_bin(const double *light, uint32_t count, uint32_t bin)
{
    double real = 0;
    double imaginary = 0;

    for (uint32_t at = 0; at < count; at++) {
        const double angle = 2 * M_PI * (bin * at % count) / count;

        real += light[at] * cos(angle);
        imaginary += light[at] * sin(angle);
    }
    return hypot(real, imaginary) / count / (2 * bin == count ? 2 : 1);
}

double signal_jeita_db(const double *light, uint32_t count, double interval_s)
{
    const double mean = mean_of(light, count);
    double flicker_db = SIGNAL_FLICKER_FLOOR_DB;

    if (count < 2) {
        return NAN;
    }
    for (uint32_t bin = 1; mean > 0 && 2 * bin <= count; bin++) {
        flicker_db = fmax(flicker_db, 20 * log10(M_SQRT2 * dft_bin(light, count, bin) / mean) +
                                          eye_weight_db(bin / (count * interval_s)));
    }
    return flicker_db;
}

double signal_contrast(const double *light, uint32_t count)
{
    double least = INFINITY;
    double most = -INFINITY;

    for (uint32_t at = 0; at < count; at++) {
        least = fmin(least, light[at]);
        most = fmax(most, light[at]);
    }
    if (count < 2) {
        return NAN;
    }
    return most > least ? (most - least) / mean_of(light, count) : 0;
}

/* Where the light first gets this share of the way from its first value to its last. */
static double crossing(const double *light, uint32_t count, double share)
{
    const double step = light[count - 1] - light[0];
    uint32_t after = 1;

    while ((light[after] - light[0]) / step < share) {
        after++;
    }
    return after - (light[after] - light[0] - share * step) / (light[after] - light[after - 1]);
}

struct response signal_response(const double *light, const double *expected, uint32_t count)
{
    uint32_t steady = 1;

    while (steady < count && expected[count - 1 - steady] == expected[count - 1]) {
        steady++;
    }
    if (steady < 2 || steady >= count || light[count - 1] == light[count - 1 - steady]) {
        return (struct response){NAN, NAN};
    }
    const double *from = light + count - 1 - steady;
    struct response response = {crossing(from, steady + 1, 0.9) - crossing(from, steady + 1, 0.1),
                                0};

    for (uint32_t at = 1; at < steady; at++) {
        response.overshoot =
            fmax(response.overshoot, (from[at] - from[steady]) / (from[steady] - from[0]));
    }
    return response;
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
