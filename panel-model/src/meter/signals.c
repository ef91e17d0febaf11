#include "meter/signals.h"

#include <complex.h>
#include <math.h>

#define STRIPE_SPAN                                                                                \
    24U /* holds whole periods of every inversion and demux up to 12 that is usual */

#define FUSION_HZ 55.0     /* the eye follows no faster change of a large area */
#define MOST_BINS 512U     /* of a long series. Higher frequencies count only in the ripple */
#define SETTLED_SHARE 0.02 /* of a step, that the light may still move in its last quarter */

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
    const double mean = mean_of(light, count);
    double flicker_db = SIGNAL_FLICKER_FLOOR_DB;
    double slow[SIGNAL_MOST_SAMPLES];

    if (count < 2 || count > SIGNAL_MOST_SAMPLES) {
        return (struct flicker){NAN, NAN};
    }
    for (uint32_t at = 0; at < count; at++) {
        slow[at] = mean;
    }
    for (uint32_t bin = 1; mean > 0 && 2 * bin <= count && bin <= MOST_BINS; bin++) {
        const double complex half = dft_bin(light, count, bin);
        const double hertz = bin / (count * interval_s);

        flicker_db =
            fmax(flicker_db, 20 * log10(M_SQRT2 * cabs(half) / mean) + eye_weight_db(hertz));
        if (hertz < FUSION_HZ) {
            add_sine(slow, count, bin, half);
        }
    }
    /* Cutting off the high frequencies causes ringing at sharp edges. That must not count, so the
     * filtered contrast is limited to the unfiltered one. */
    return (struct flicker){flicker_db,
                            fmin(signal_contrast(slow, count), signal_contrast(light, count))};
}

double signal_jeita_db(const double *light, uint32_t count, double interval_s)
{
    return signal_flicker(light, count, interval_s).jeita_db;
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
    const uint32_t quarter = (steady + 7) / 8 * 2; /* even, to compare frames of one polarity */

    if (fabs(from[steady] - from[steady - quarter]) >
        SETTLED_SHARE * fabs(from[steady] - from[0])) {
        return (struct response){NAN, NAN};
    }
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
