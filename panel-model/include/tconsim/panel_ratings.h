/* What a data sheet would say of the glass, at its temperature. */
#ifndef TCONSIM_PANEL_RATINGS_H
#define TCONSIM_PANEL_RATINGS_H

#include <tconsim/panel_setup.h>

struct panel_ratings {
    double threshold_v; /* of the transistors */
    double line_s;      /* time constant of one source line that moves alone */
    double together_s;  /* the same when all lines move at once, and drag VCOM along */
    /* The current through a transistor that is off, by its cause. */
    double channel_leak_a; /* the channel, with the pixel at the lowest source voltage */
    double reverse_leak_a; /* reverse leakage, with the pixel at the highest */
    double plain_leak_a;   /* r_off, at half the distance between those two voltages */
};

/* `lowest_v` and `highest_v` are the range of the source lines' voltages, against ground. */
struct panel_ratings panel_rate(const struct panel_setup *setup, double lowest_v, double highest_v);

/* A sub-pixel's whole capacitance, once its crystal has settled at an RMS voltage. */
double panel_pixel_capacitance_f(const struct panel_setup *setup, double volts);

/* The RMS voltage at which a green sub-pixel settles at mid-gray. */
double panel_mid_gray_v(const struct panel_crystal *crystal);

#endif
