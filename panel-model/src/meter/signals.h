/* Measurements on a series of luminances. Each gives NaN where the series gives no ground. */
#ifndef PANEL_METER_SIGNALS_H
#define PANEL_METER_SIGNALS_H

#include <stdint.h>

#define SIGNAL_FLICKER_FLOOR_DB (-120.0)

/* JEITA flicker: the strongest frequency, after weighting by the eye's response. */
double signal_jeita_db(const double *light, uint32_t count, double interval_s);

/* (max - min) / mean. */
double signal_contrast(const double *light, uint32_t count);

struct response {
    double intervals; /* from 10 to 90 % */
    double overshoot; /* as a share of the step */
};

/* The response to the last step of `expected`, if that has been steady since. */
struct response signal_response(const double *light, const double *expected, uint32_t count);

/* Peak to peak of a profile across the panel, as a share of its mean, without slow shading. */
double signal_stripes(const double *profile, uint32_t count);

#endif
