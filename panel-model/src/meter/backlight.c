#include "meter/backlight.h"

#include <math.h>

static const struct backlight_edge *edge_at(const struct backlight *backlight, uint64_t index)
{
    return &backlight->edges[index % BACKLIGHT_EDGES];
}

static float present_level(const struct backlight *backlight)
{
    return edge_at(backlight, backlight->newest)->level;
}

static void catch_up(struct backlight *backlight, uint64_t now_ns)
{
    backlight->lit_ns += present_level(backlight) * (double)(now_ns - backlight->summed_until_ns);
    backlight->summed_until_ns = now_ns;
}

void backlight_set(struct backlight *backlight, uint64_t now_ns, bool is_lit, float brightness)
{
    const float level = is_lit ? brightness : 0;

    catch_up(backlight, now_ns);
    backlight->is_lit = is_lit;
    backlight->has_been_lit |= level > 0;
    backlight->brightness = brightness;
    if (level != present_level(backlight)) {
        backlight->edges[++backlight->newest % BACKLIGHT_EDGES] =
            (struct backlight_edge){now_ns, level};
    }
}

float backlight_take_mean(struct backlight *backlight, uint64_t now_ns)
{
    const double duration_ns = (double)(now_ns - backlight->mean_since_ns);

    catch_up(backlight, now_ns);

    const float mean =
        duration_ns > 0 ? (float)(backlight->lit_ns / duration_ns) : present_level(backlight);

    backlight->lit_ns = 0;
    backlight->mean_since_ns = now_ns;
    return mean;
}

void backlight_drop_if_off(struct backlight *backlight)
{
    backlight->lit_ns *= backlight->is_lit;
}

/* A sample weighs the level with a triangle that reaches to its two neighbours, so that fast pulses
 * do not alias to slow ones. This is the triangle's area up to `place`, in samples from its peak.
 */
static double area_before(double place)
{
    const double rest = 1 - fmin(fabs(place), 1);

    return place < 0 ? rest * rest / 2 : 1 - rest * rest / 2;
}

static void add_level(struct backlight_sample *samples, uint32_t count, double from, double to,
                      float level)
{
    for (uint32_t at = (uint32_t)fmin(fmax(from, 0), count); at < count && at < to + 1; at++) {
        struct backlight_sample *sample = &samples[at];

        sample->mean += level * (float)(area_before(to - at) - area_before(from - at));
        sample->least = fminf(sample->least, level);
        sample->most = fmaxf(sample->most, level);
    }
}

void backlight_sample(const struct backlight *backlight, double start_ns, double interval_ns,
                      uint32_t count, struct backlight_sample *samples)
{
    const uint64_t oldest =
        backlight->newest < BACKLIGHT_EDGES ? 0 : backlight->newest - BACKLIGHT_EDGES + 1;
    double to = INFINITY;

    for (uint32_t at = 0; at < count; at++) {
        samples[at] = (struct backlight_sample){.least = 1};
    }
    for (uint64_t index = backlight->newest; to > -1; index--) {
        const struct backlight_edge *edge = edge_at(backlight, index);
        const double from =
            index == oldest ? -INFINITY : ((double)edge->time_ns - start_ns) / interval_ns;

        add_level(samples, count, from, to, edge->level);
        to = from;
    }
}
