/* The gamma references and VCOM come from buffers with large capacitors, and take time to settle.
 */
#ifndef PANEL_DRIVERS_SETTLING_H
#define PANEL_DRIVERS_SETTLING_H

#include <stdbool.h>
#include <stdint.h>

struct settling {
    double time_constant_ns;  /* 0: they are there at once */
    uint64_t since_ns;        /* the next four were brought up to then */
    double gain, wanted_gain; /* of the references, from 0 to 1 */
    double vcom_v, wanted_vcom_v;
};

void settling_advance(struct settling *settling, uint64_t now_ns);

/* Both rise only while AVDD is on and they have been given their levels. */
void settling_aim(struct settling *settling, uint64_t now_ns, bool powered, double vcom_v);

/* Whether the references are within 1 % of their levels. */
bool settling_is_done(const struct settling *settling);

#endif
