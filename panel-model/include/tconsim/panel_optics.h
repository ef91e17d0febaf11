/* The curves that a panel's data sheet would give. Light is linear, with 1 for white. */
#ifndef TCONSIM_PANEL_OPTICS_H
#define TCONSIM_PANEL_OPTICS_H

#include <tconsim/panel_setup.h>

/* Light of a sub-pixel (colour 0 to 2) that has settled at an RMS voltage. Monotonic in the
 * voltage: falling for TN, rising for IPS and VA. */
double panel_settled_light(const struct panel_crystal *crystal, unsigned colour, double volts);

/* panel_settled_light in two steps: voltage to tilt, then tilt to light. The molecules' tilt runs
 * from 0 at rest towards 1. */
double panel_settled_tilt(const struct panel_crystal *crystal, double volts);
double panel_tilted_light(const struct panel_crystal *crystal, unsigned colour, double tilt);

/* The crystal starts to tilt at the threshold voltage. At the threshold plus the half-tilt voltage,
 * it settles at a tilt of 0.5. */
double panel_crystal_threshold_v(const struct panel_crystal *crystal);
double panel_crystal_half_tilt_v(const struct panel_crystal *crystal);

/* The light that a gray level stands for, and the inverse. Levels run from 0 to 255, and may have a
 * fraction. */
double panel_target_light(const struct panel_target *target, double level);
double panel_target_level(const struct panel_target *target, double light);

/* A colour's share in the luminance of white: CIE 1931 Y, with sRGB's primaries. */
double panel_luminance_share(unsigned colour);

#endif
