#ifndef CLI_SPICE_NETLIST_H
#define CLI_SPICE_NETLIST_H

#include "spice/drive.h"

/* The whole circuit, with a script that makes `ngspice -b` print rows as in pixels.csv. */
void netlist_write(FILE *out, const struct job *job, const struct drive *drive);

/* Defines the sub-circuit `cell`: a pixel's transistor and liquid crystal. Its ports are the pixel,
 * its source line, its gate line, its row's switch signal, `shift` and the common electrode. */
void netlist_write_cell(FILE *out, const struct panel_setup *setup);

#endif
