/* The source driver's ladder as the crystal sees it: from a code to a voltage, and back. */
#ifndef CLI_SCENARIO_LADDER_H
#define CLI_SCENARIO_LADDER_H

#include <tconsim/panel_setup.h>
#include <tconsim/tcon_config.h>

struct ladder {
    const struct panel_source_driver *driver;
    const struct tcon_config *config;
    unsigned polarity; /* 0 is positive */
};

/* The amplitude that a code, with fractions, selects. It includes the swing of VCOM. */
double ladder_volts(const struct ladder *ladder, double code);

struct code_range {
    double low, high;
};

/* Two codes, at most 1/1024 apart, between which `measure` of the amplitude gives `wanted`; they
 * lie at the ladder's nearer end if it never does. The measure must only rise or only fall. */
typedef double ladder_measure(const void *context, double volts);
struct code_range ladder_search(const struct ladder *ladder, ladder_measure *measure,
                                const void *context, double wanted);

#endif
