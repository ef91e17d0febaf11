/* The gamma and overdrive tables, and the CSV files that hold calibrated ones. */
#ifndef CLI_SCENARIO_TABLES_H
#define CLI_SCENARIO_TABLES_H

#include <tconsim/panel_setup.h>
#include <tconsim/tcon_config.h>

#include "support/error.h"

/* Fills `config->gamma` from the data-sheet curves, as if every pixel got its driver's voltage.
 * It allows for the pulse of a storage line. */
void gamma_tables_fill_nominal(const struct panel_setup *setup, struct tcon_config *config);

/* Reading gamma tables needs `config->bits`. */
bool gamma_tables_read(const char *path, struct tcon_config *config, GError **error);
bool overdrive_table_read(const char *path, struct tcon_config *config, GError **error);

/* The text of the files that the two functions above read. */
char *gamma_tables_format(const struct tcon_config *config);
char *overdrive_table_format(const struct tcon_config *config);

#endif
