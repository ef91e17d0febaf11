/* How long to wait for video, and how long it has been away. */
#ifndef TCON_INPUT_LOSS_H
#define TCON_INPUT_LOSS_H

#include <tconsim/tcon_config.h>

#include "pace.h"

struct input_loss {
    bool is_lost;    /* the last frame ran on the controller's clock */
    bool has_signal; /* a usable line has come since the last frame started */
    uint32_t lost_ms, lost_us;
};

static inline void input_loss_note_signal(struct input_loss *loss)
{
    loss->has_signal = true;
}

/* How long to wait for the input's next frame, from the start of the vertical blank. After that,
 * row 0 is scanned without video. */
uint32_t input_loss_patience_ns(const struct input_loss *loss, const struct tcon_config *config,
                                const struct pace *pace);

/* Call this when a frame that lasts `frame_ns` starts without video. */
void input_loss_count_frame(struct input_loss *loss, struct hal *hal, uint32_t frame_ns);

/* Call this when a frame starts with video. */
void input_loss_end(struct input_loss *loss, struct hal *hal);

bool input_loss_calls_for_standby(const struct input_loss *loss, const struct tcon_config *config);

#endif
