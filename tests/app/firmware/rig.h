/* What the scripts run on: the timer's interrupt steps tcon, and main() sends the requests. */
#ifndef TESTS_APP_RIG_H
#define TESTS_APP_RIG_H

#undef NDEBUG
#include <assert.h>

#include <tconsim/tcon.h>

struct picture {
    uint8_t *pixels;
    size_t stride_bytes;
};

extern struct tcon_config config;
extern struct tcon *tcon;
extern volatile uint32_t vblanks, swaps;

void rig_start(void);

/* Stops the controller, and exits with its result. */
_Noreturn void rig_end(void);

/* Sleeps until the next step. If the run has ended, exits. */
void rig_idle(void);

void wait_us(uint32_t duration_us);
void wait_frames(uint32_t count);
void wait_for(enum tcon_state state);
void wait_until_settled(void);

/* RGB888, with padding that must never show. */
struct picture picture_new(size_t padding_bytes);
void picture_fill(struct picture picture, uint8_t level);

/* Red grows to the right and green downwards, and blue is 200. */
void picture_paint_slopes(struct picture picture);

/* Presents it, and waits for the swap. */
void picture_show(struct picture picture);

#endif
