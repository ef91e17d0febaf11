/* The source driver's output amplifiers, when they are not ideal: each is a little off, stays
 * between ground and AVDD, and moves no faster than its slew rate. */
#ifndef PANEL_SOLVER_AMPLIFIERS_H
#define PANEL_SOLVER_AMPLIFIERS_H

#include <tconsim/panel_setup.h>

/* Voltages are against ground. */
struct amplifiers {
    uint32_t count;
    float avdd_v, slew_v_per_us; /* 0: no limit */
    float *deviation_v, *goal_v, *now_v;
    double slewing_us; /* until the last one has arrived */
    bool has_moved;    /* since the last amplifiers_run began */
};

/* False if memory runs out. Close them either way. */
bool amplifiers_open(struct amplifiers *amplifiers, const struct panel_source_driver *driver,
                     uint32_t count);
void amplifiers_close(struct amplifiers *amplifiers);

/* Each makes for `gain` times the sum of `base_v` and its level's volts. */
void amplifiers_aim(struct amplifiers *amplifiers, const float *volts, const uint16_t *levels,
                    float base_v, float gain);

/* Lets time pass. `mean_v` takes each one's mean over that time, less `base_v`. */
void amplifiers_run(struct amplifiers *amplifiers, double duration_us, float base_v, float *mean_v);

#endif
