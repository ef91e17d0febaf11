/* The light that a still sub-pixel shows for the amplitude that it is sent. That is the crystal's
 * own curve, unless the storage capacitor lies on a gate line. That line's pulse lifts the pixel by
 * volts once a frame, and so jolts the crystal. */
#ifndef CLI_SCENARIO_SHOWN_LIGHT_H
#define CLI_SCENARIO_SHOWN_LIGHT_H

#include <tconsim/panel_setup.h>
#include <tconsim/tcon_config.h>

#define SHOWN_LIGHT_POINTS 257U

struct shown_light {
    const struct panel_crystal *crystal;
    bool is_jolted;
    /* If so, the mean tilt over a hold of each polarity, at amplitudes of 0, 1, 2, ... steps. */
    double step_v;
    double tilt[2][SHOWN_LIGHT_POINTS];
};

/* For a polarity that flips in every frame, and a VCOM that cancels the kickback. It keeps a
 * pointer into `setup`. */
void shown_light_init(struct shown_light *shown, const struct panel_setup *setup,
                      const struct tcon_config *config);

/* The mean of both polarities. */
double shown_light_at(const struct shown_light *shown, unsigned colour, double amplitude_v);

#endif
