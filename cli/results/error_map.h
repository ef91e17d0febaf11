#ifndef CLI_RESULTS_ERROR_MAP_H
#define CLI_RESULTS_ERROR_MAP_H

#include <stdint.h>

#include "results/output.h"

/* Stages a picture of `seen` minus `input`, for each pixel's worst colour, above a labelled scale.
 * A small panel is enlarged, so that the scale has room. `subject`, such as `B - A`, says
 * under the scale what the two are. */
bool error_map_stage(struct output *output, const char *name, const char *subject,
                     const uint8_t *input, const uint8_t *seen, uint32_t width, uint32_t height,
                     GError **error);

#endif
