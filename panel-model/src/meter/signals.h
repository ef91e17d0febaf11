/* Measurements on a series of luminances. Each returns NaN if the series cannot give its figure. */
#ifndef PANEL_METER_SIGNALS_H
#define PANEL_METER_SIGNALS_H

#include <stdint.h>

#define SIGNAL_FLICKER_FLOOR_DB (-120.0)
#define SIGNAL_MOST_SAMPLES 4096U

/* JEITA flicker: the strongest frequency, after weighting by the eye's response. */
double signal_jeita_db(const double *light, uint32_t count, double interval_s);

struct flicker {
    double jeita_db;
    double slow_contrast; /* of what changes slowly enough for the eye to follow */
};

/* For up to SIGNAL_MOST_SAMPLES samples, many to a frame. */
struct flicker signal_flicker(const double *light, uint32_t count, double interval_s);

/* (max - min) / mean. */
double signal_contrast(const double *light, uint32_t count);

struct response {
    double intervals; /* from 10 to 90 % */
    double overshoot; /* as a share of the step */
};

/* The response to the last step of `expected`, if that has been steady since and the light has
 * settled. */
struct response signal_response(const double *light, const double *expected, uint32_t count);

/* Peak to peak of a profile across the panel, as a share of its mean, without slow shading. */
double signal_stripes(const double *profile, uint32_t count);

#endif
