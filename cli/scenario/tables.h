/* The gamma and overdrive tables, and the CSV files that hold calibrated ones. */
#ifndef CLI_SCENARIO_TABLES_H
#define CLI_SCENARIO_TABLES_H

#include <tconsim/panel_setup.h>
#include <tconsim/tcon_config.h>

#include "support/error.h"

/* The amplitude that a code, with fractions, selects. Polarity 0 is positive. */
double ladder_volts(const struct tcon_config *config, unsigned polarity, double code);

struct code_range {
    double low, high;
};

/* Two codes, at most 1/1024 apart, between which `measure` of the amplitude gives `wanted`; they
 * lie at the ladder's nearer end if it never does. The measure must only rise or only fall. */
typedef double ladder_measure(const void *context, double volts);
struct code_range ladder_search(const struct tcon_config *config, unsigned polarity,
                                ladder_measure *measure, const void *context, double wanted);

/* Fills `config->gamma` from the data-sheet curves, as if every pixel got its driver's voltage. */
void gamma_tables_fill_nominal(const struct panel_setup *setup, struct tcon_config *config);

/* Reading gamma tables needs `config->bits`. */
bool gamma_tables_read(const char *path, struct tcon_config *config, GError **error);
bool overdrive_table_read(const char *path, struct tcon_config *config, GError **error);

/* The text of the files that the two functions above read. */
char *gamma_tables_format(const struct tcon_config *config);
char *overdrive_table_format(const struct tcon_config *config);

#endif
