#include "vcom_trim.h"

#define SETTLING_FRAMES 4U
#define READING_FRAMES 4U
#define MOST_TRIALS 8U
#define FIRST_STEP_MV 100
#define LARGEST_STEP_MV 600
#define SMALLEST_STEP_MV 4
#define FURTHEST_MV 1500

static int32_t within(int64_t value, int32_t limit)
{
    return value < -limit ? -limit : value > limit ? limit : (int32_t)value;
}

/* The flicker, taken with its sign, is nearly linear in VCOM and is zero at the best VCOM. So the
 * secant through the last two trials points at that voltage. */
static int32_t next_step_mv(const struct vcom_trim *trim)
{
    const int64_t change = trim->flicker - trim->last_flicker;

    if (trim->trials == 0) {
        return FIRST_STEP_MV;
    }
    if (change == 0) { /* the sensor sees nothing */
        return trim->start_mv - trim->vcom_mv;
    }
    return within(-trim->flicker * (trim->vcom_mv - trim->last_mv) / change, LARGEST_STEP_MV);
}

void vcom_trim_override(struct vcom_trim *trim, int32_t vcom_mv)
{
    trim->running = false;
    trim->vcom_mv = vcom_mv;
}

void vcom_trim_interrupt(struct vcom_trim *trim)
{
    trim->flicker = 0;
    trim->frames = 0;
}

bool vcom_trim_read(struct vcom_trim *trim, uint32_t light, bool inverted)
{
    /* With alternating signs, these weights form a third difference. It measures how the light
     * alternates from frame to frame, and cancels the slow drift of a crystal that is still
     * settling. */
    static const int8_t weights[READING_FRAMES] = {1, 3, 3, 1};
    const uint32_t frame = trim->frames++;

    if (frame >= SETTLING_FRAMES) {
        trim->flicker += weights[frame - SETTLING_FRAMES] * (inverted ? -(int64_t)light : light);
    }
    if (trim->frames < SETTLING_FRAMES + READING_FRAMES) {
        return false;
    }
    const int32_t step_mv = next_step_mv(trim);

    trim->last_mv = trim->vcom_mv;
    trim->last_flicker = trim->flicker;
    trim->vcom_mv = trim->start_mv + within(trim->vcom_mv + step_mv - trim->start_mv, FURTHEST_MV);
    vcom_trim_interrupt(trim);
    trim->running = ++trim->trials < MOST_TRIALS &&
                    (step_mv >= SMALLEST_STEP_MV || step_mv <= -SMALLEST_STEP_MV);
    return true;
}
