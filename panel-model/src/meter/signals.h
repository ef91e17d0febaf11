/* Measurements on a series of luminances. Each returns NaN if the series cannot give its figure. */
#ifndef PANEL_METER_SIGNALS_H
#define PANEL_METER_SIGNALS_H

#include <stdint.h>

#define SIGNAL_FLICKER_FLOOR_DB (-120.0)

struct flicker {
    double jeita_db;      /* the strongest frequency, after weighting by the eye's response */
    double slow_contrast; /* of what lies in JEITA's band */
};

/* The series is taken to repeat. */
struct flicker signal_flicker(const double *light, uint32_t count, double interval_s);

/* (max - min) / ((max + min) / 2). */
double signal_contrast(const double *light, uint32_t count);

struct response {
    double intervals; /* from 10 to 90 % */
    double overshoot; /* as a share of the step */
};

/* The response to a step of the input at sample `step`, if the light had settled before it and has
 * settled since. Settled light may still ripple, and repeats after `cycle` samples. */
struct response signal_response(const double *light, uint32_t count, uint32_t step, uint32_t cycle);

/* Peak to peak of a profile across the panel, as a share of its mean, without slow shading. */
double signal_stripes(const double *profile, uint32_t count);

#endif
