/* Finds the common voltage at which even and odd frames of flat gray are equally bright. */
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

/* One reading for each frame. Returns whether a trial ended: vcom_mv is then new, or final. */
bool vcom_trim_read(struct vcom_trim *trim, uint32_t light, bool inverted);

/* Ends the search, at a voltage that was chosen elsewhere. */
void vcom_trim_override(struct vcom_trim *trim, int32_t vcom_mv);

/* A frame showed something else, so the present trial starts again. */
void vcom_trim_interrupt(struct vcom_trim *trim);

#endif
