/* Writes 8-bit RGB pictures row by row, favouring speed over size. */
#ifndef CLI_RESULTS_PNG_WRITER_H
#define CLI_RESULTS_PNG_WRITER_H

#include <stdint.h>

#include "results/output.h"

/* Returns row `y`, which it may build in `scratch`. */
typedef const uint8_t *png_row_source(const void *context, uint32_t y, uint8_t *scratch);

struct png_rows {
    uint32_t width, height;
    png_row_source *row;
    const void *context;
};

bool png_stage_rows(struct output *output, const char *name, const struct png_rows *rows,
                    GError **error);
bool png_stage_rgb(struct output *output, const char *name, const uint8_t *rgb, uint32_t width,
                   uint32_t height, GError **error);

/* NULL if memory runs out. */
GBytes *png_encode_rgb(const uint8_t *rgb, uint32_t width, uint32_t height);

#endif
