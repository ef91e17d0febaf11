/* What a data sheet would say of the glass, at its temperature. */
#ifndef TCONSIM_PANEL_RATINGS_H
#define TCONSIM_PANEL_RATINGS_H

#include <tconsim/panel_setup.h>

struct panel_ratings {
    double threshold_v;
    double line_s,
        together_s; /* time constants of a source line alone, and of all that move at once */
    /* What a transistor that is off lets through, between the lowest and the highest level. */
    double channel_leak_a, reverse_leak_a, plain_leak_a;
};

/* The levels are those of the source lines, against ground. */
struct panel_ratings panel_rate(const struct panel_setup *setup, double lowest_v, double highest_v);

/* A sub-pixel's whole capacitance, once its crystal has settled at an RMS voltage. */
double panel_pixel_capacitance_f(const struct panel_setup *setup, double volts);

/* The RMS voltage at which a green sub-pixel settles at mid-gray. */
double panel_mid_gray_v(const struct panel_crystal *crystal);

#endif
