/* Finds the VCOM at which even and odd frames of flat gray are equally bright. */
#ifndef TCON_VCOM_TRIM_H
#define TCON_VCOM_TRIM_H

#include <stdbool.h>
#include <stdint.h>

struct vcom_trim {
    bool running;
    int32_t start_mv, vcom_mv;
    uint32_t trials, frames; /* frames of the present trial */
    int64_t flicker;
    int32_t last_mv;
    int64_t last_flicker;
};

/* Call this with one reading of the light sensor for each frame. Returns whether a trial has ended.
 * vcom_mv is then the next voltage to try, or the result if `running` is false. */
bool vcom_trim_read(struct vcom_trim *trim, uint32_t light, bool inverted);

/* Ends the search, at a voltage that was chosen elsewhere. */
void vcom_trim_override(struct vcom_trim *trim, int32_t vcom_mv);

/* A frame showed something else, so the present trial starts again. */
void vcom_trim_interrupt(struct vcom_trim *trim);

#endif
