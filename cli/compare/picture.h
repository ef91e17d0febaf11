/* Compares two pictures, level by level. */
#ifndef CLI_COMPARE_PICTURE_H
#define CLI_COMPARE_PICTURE_H

#include <stdint.h>

#include "support/error.h"

#define DIFFERENCE_FILE "difference.png"

struct picture {
    const uint8_t *rgb;
    uint32_t width, height;
};

bool pictures_have_one_size(const struct picture *a, const struct picture *b);

/* Whether no colour of any pixel differs by more than `tolerance` 8-bit levels. `finding` gets a
 * phrase that says by how much, and where. */
bool pictures_match(const struct picture *a, const struct picture *b, unsigned tolerance,
                    char **finding);

#endif
