#include "compare/picture.h"

#include <stdlib.h>

struct difference {
    unsigned most;
    size_t worst_pixel;
    size_t pixels_beyond;
};

bool pictures_have_one_size(const struct picture *a, const struct picture *b)
{
    return a->width == b->width && a->height == b->height;
}

static struct difference measure(const struct picture *a, const struct picture *b,
                                 unsigned tolerance)
{
    struct difference difference = {0};
    for (size_t pixel = 0; pixel < (size_t)a->width * a->height; pixel++) {
        unsigned levels = 0;
        for (size_t at = 3 * pixel; at < 3 * pixel + 3; at++) {
            levels = MAX(levels, (unsigned)abs(a->rgb[at] - b->rgb[at]));
        }
        difference.pixels_beyond += levels > tolerance;
        if (levels > difference.most) {
            difference.most = levels;
            difference.worst_pixel = pixel;
        }
    }
    return difference;
}

bool pictures_match(const struct picture *a, const struct picture *b, unsigned tolerance,
                    char **finding)
{
    if (!pictures_have_one_size(a, b)) {
        *finding = g_strdup_printf("the sizes differ: %ux%u and %ux%u", a->width, a->height,
                                   b->width, b->height);
        return false;
    }
    struct difference difference = measure(a, b, tolerance);
    if (difference.most == 0) {
        *finding = g_strdup("the pictures are identical");
        return true;
    }
    *finding = g_strdup_printf(
        "%zu of %zu pixels differ by more than %u level%s; the most is %u, at x %zu, y %zu",
        difference.pixels_beyond, (size_t)a->width * a->height, tolerance,
        tolerance == 1 ? "" : "s", difference.most, difference.worst_pixel % a->width,
        difference.worst_pixel / a->width);
    return difference.pixels_beyond == 0;
}
