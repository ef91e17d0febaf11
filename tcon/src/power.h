/* Rails and discharge, in order. Every wait is bounded. */
#ifndef TCON_POWER_H
#define TCON_POWER_H

#include <tconsim/tcon.h>

struct power {
    struct hal *hal;
    const struct tcon_config *config;
    uint32_t pins;           /* rails and backlight */
    bool was_up;             /* so the pixels may hold charge */
    enum tcon_status status; /* TCON_STOPPED until something fails */
};

/* False: it failed, and `status` says how. Call power_down either way. */
bool power_up(struct power *power, int32_t vcom_mv);

/* False, with `status` set: one of the enabled rails is not among the good ones in `inputs`. */
bool power_is_good(struct power *power, uint32_t inputs);

/* For the next LEVELS_LOAD. False, with `status` set: the port failed. */
bool power_stage_bias(struct power *power, int32_t vcom_mv);

/* No line may be queued or running. After a failure it skips the delay before the discharge. */
void power_down(struct power *power);

#endif
