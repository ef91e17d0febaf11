/* What a sub-pixel gets and holds when nothing goes wrong. */
#ifndef CLI_SCENARIO_PIXEL_FACTS_H
#define CLI_SCENARIO_PIXEL_FACTS_H

#include "scenario/scenario.h"

/* The amplitude for a level of green, with the swing of VCOM. Polarity 0 is positive. */
double pixel_amplitude_v(const struct scenario *scenario, unsigned polarity, unsigned level);

/* Every capacitance on the pixel but cgs. */
double pixel_capacitance_f(const struct panel_setup *setup, double tilt);

#endif
