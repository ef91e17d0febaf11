/* The options that say what a run records, beyond its usual results. */
#ifndef CLI_COMMANDS_RECORDING_H
#define CLI_COMMANDS_RECORDING_H

#include <tconsim/panel_setup.h>

#include "support/error.h"

struct recording_options {
    gboolean pixels, vcd, vcd_bus;
    char *vcd_frames; /* FRAME or FIRST-LAST */
    char **probes;    /* ROW,COLUMN or source:COLUMN or gate:ROW */
};

/* Fills `setup->recording`. */
bool recording_apply(const struct recording_options *options, struct panel_setup *setup,
                     GError **error);

#endif
