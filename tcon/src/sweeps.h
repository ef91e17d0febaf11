/* How one line sweeps the demux selects: sweeps.c explains it. */
#ifndef TCON_SWEEPS_H
#define TCON_SWEEPS_H

#include "line_data.h"

/* Fills one select for each slot of a sweep. `last` is what the source lines held before. */
void sweeps_order(const struct tcon_config *config, const struct line_data *data,
                  const struct line_data *last, uint8_t *selects);

/* Whether the line's own codes should be written twice. */
bool sweeps_want_second(const struct tcon_config *config, const struct line_data *data);

#endif
