/* What charge.c and tail.c share. */
#ifndef PANEL_SOLVER_LIVE_ROW_H
#define PANEL_SOLVER_LIVE_ROW_H

#include "solver/kernel/transistor.h"

/* A copy of what the loops need, which the compiler can keep in registers. */
struct charging {
    struct op_step step;
    struct live_step live;
    struct transistor law;
    float line_per_us, kept;
};

static inline struct charging charging_of(const struct strip *strip, const struct op_step *step,
                                          const struct live_step *live)
{
    const struct constants *constants = strip->constants;

    return (struct charging){*step, *live, constants->transistor, (float)(1 / constants->line_us),
                             1 - constants->own_share};
}

static inline void find_push(struct strip *strip, const struct seat *seat,
                             const struct live_step *live)
{
    const float gain_pf = live->coupling_gain * strip->constants->usual_pf;
    const float own_pf = strip->constants->own_share * gain_pf;
    const float next_pf = strip->constants->next_share * gain_pf;
    const float *free_v = strip->free_v;

    EACH_COLUMN (at, strip) {
        strip->charging.push_v[at] =
            (own_pf * free_v[at] + next_pf * free_v[at + 1]) * seat->per_pixel_pf[at];
    }
}

/* The line's give, with the track between its slow mode and the row. `driven_rise` is the
 * mean_rise of a driven line over the time. */
ALWAYS_INLINE struct line_give give_at(const struct strip *strip, const struct charging *row,
                                       const struct seat *seat, int at, float duration_us,
                                       float driven_rise, float late)
{
    const struct track_tap *tap = &row->live.tap;
    const bool driven = is_driven(strip, &row->step, at);
    const float reach_per_v = row->law.gain_ua * duration_us * seat->per_pixel_pf[at];
    const float pixel_share = row->kept * seat->pixel_pf[at] * strip->per_line_pf[at];
    const float load_share = driven ? tap->load_share : 1;
    struct line_give give =
        line_give(driven ? duration_us * row->line_per_us : 0, driven ? driven_rise : 0.5F,
                  pixel_share * load_share * (driven ? tap->slow_share : 1), reach_per_v, late);

    give.load.series_per_v +=
        2 * row->law.gain_ua * (driven ? tap->driven_mohm : tap->floating_mohm);
    give.mean_share *= pixel_share * load_share;
    give.end_share *= pixel_share * load_share;
    return give;
}

#endif
