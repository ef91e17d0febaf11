/* One run of a calibration pattern on the host engine, and what the meter saw of each sub-pixel. */
#ifndef CLI_CALIBRATE_EXPOSURE_H
#define CLI_CALIBRATE_EXPOSURE_H

#include "scenario/scenario.h"

struct exposure {
    size_t columns, rows;
    const uint8_t *input;
    const float *light, *dc_v;
    double gray_error_steps;
    GBytes *input_bytes, *plane_bytes;
};

/* Frames after which the crystal has come to rest. */
uint32_t exposure_settling_frames(const struct panel_setup *setup);

/* Shows a built-in pattern for `frames`, and averages the last `measure_frames`. Clear the
 * exposure whatever the result. */
bool exposure_take(struct scenario *scenario, const char *pattern, uint32_t argument,
                   uint32_t frames, uint32_t measure_frames, struct exposure *exposure,
                   GError **error);
void exposure_clear(struct exposure *exposure);

#endif
