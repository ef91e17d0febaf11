/* The analog levels that a controller sets, and the output waveform that they give each code. */
#ifndef PANEL_DRIVERS_GRAY_SCALE_H
#define PANEL_DRIVERS_GRAY_SCALE_H

#include "solver/array.h"

#define GRAY_MAX_REFERENCES 257U

/* As the registers hold them. */
struct analog_levels {
    uint32_t vcom_mv, common_swing_mv, gate_dip_mv, offset_mv;
    uint32_t oscillator_period_ns;
    uint32_t reference_mv[2][GRAY_MAX_REFERENCES];
    uint32_t ticks[WAVEFORM_MAX_SEGMENTS];
};

/* The converters take 16 bits, signed. */
float analog_volts(uint32_t register_mv);

/* False: two oscillating signals were high in one tick. The waveform shows what that does. */
bool gray_scale_waveform(const struct panel_source_driver *driver,
                         const struct analog_levels *levels, struct waveform *waveform);

#endif
