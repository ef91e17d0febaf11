/* The test card: an evening landscape, for smooth tones and sharp edges, over bars and a ramp. */
#include <math.h>

#include "video/pattern_painters.h"

#define HORIZON 0.56F
#define SUN_X 0.66F
#define SUN_Y 0.33F
#define BARS_TOP 0.80F
#define RAMP_TOP 0.90F

struct colour {
    float channels[3];
};

static struct colour mix(struct colour from, struct colour to, float share)
{
    const float bounded = share < 0 ? 0 : share > 1 ? 1 : share;

    for (unsigned channel = 0; channel < 3; channel++) {
        from.channels[channel] += (to.channels[channel] - from.channels[channel]) * bounded;
    }
    return from;
}

/* A triangle wave from 0 to 1: plain arithmetic gives the same picture with any C library. */
static float zigzag(float phase)
{
    return 2 * fabsf(phase - (float)(int)phase - 0.5F);
}

static float ridge_y(float x, unsigned range)
{
    const float at = x * (1.3F + 0.55F * (float)range) + 0.37F * (float)range;
    const float height = zigzag(at) + 0.45F * zigzag(2.7F * at) + 0.16F * zigzag(7.9F * at);

    return HORIZON - (0.17F - 0.05F * (float)range) * height;
}

static struct colour above_water(float x, float y, float aspect, float pixel)
{
    static const struct colour ranges[] = {{{142, 112, 150}}, {{86, 76, 122}}, {{38, 48, 74}}};
    const float across = (x - SUN_X) * aspect;
    const float from_sun = sqrtf(across * across + (y - SUN_Y) * (y - SUN_Y));
    struct colour colour =
        mix((struct colour){{44, 84, 164}}, (struct colour){{252, 170, 112}}, y / HORIZON * 1.15F);

    colour = mix(colour, (struct colour){{255, 226, 160}}, 0.9F / (1 + 60 * from_sun * from_sun));
    colour = mix(colour, (struct colour){{255, 252, 236}}, (0.06F - from_sun) / pixel);
    for (unsigned range = 0; range < 3; range++) {
        colour = mix(colour, ranges[range], (y - ridge_y(x, range)) / pixel);
    }
    return colour;
}

static struct colour card_colour(float x, float y, float aspect, float pixel)
{
    static const struct colour bars[] = {{{255, 255, 255}}, {{255, 255, 0}}, {{0, 255, 255}},
                                         {{0, 255, 0}},     {{255, 0, 255}}, {{255, 0, 0}},
                                         {{0, 0, 255}},     {{0, 0, 0}}};

    if (y >= RAMP_TOP) {
        return mix(bars[7], bars[0], x);
    }
    if (y >= BARS_TOP) {
        return bars[(int)(8 * x)];
    }
    if (y < HORIZON) {
        return above_water(x, y, aspect, pixel);
    }
    const float depth = y - HORIZON;
    const float ripple = 0.06F * depth * zigzag(38 * sqrtf(depth));

    return mix(above_water(x + ripple, HORIZON - 1.4F * depth, aspect, 3 * pixel),
               (struct colour){{18, 44, 84}}, 0.25F + depth);
}

void paint_card(const struct canvas *canvas)
{
    const float pixel = 1 / (float)canvas->height;
    const float aspect = (float)canvas->width * pixel;
    const float y = ((float)canvas->row + 0.5F) * pixel;

    for (uint32_t x = 0; x < canvas->width; x++) {
        const struct colour colour =
            card_colour(((float)x + 0.5F) / (float)canvas->width, y, aspect, pixel);

        for (unsigned channel = 0; channel < 3; channel++) {
            canvas->rgb[3 * x + channel] = (uint8_t)(colour.channels[channel] + 0.5F);
        }
    }
}
