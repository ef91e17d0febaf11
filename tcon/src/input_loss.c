#include "input_loss.h"

#include "log.h"

#define LATE_FRAME_LINES 4U            /* a frame may be this late, however short the time-out */
#define LONGEST_TIMEOUT_NS 1700000000U /* leaves room for the latency within half the clock */

/* While the video is lost, fallback frames follow each other after the usual vertical blank. An
 * input that was running gets the configured time-out. One that has just come back may be anywhere
 * in its frame, so it gets at least a whole frame. */
uint32_t input_loss_patience_ns(const struct input_loss *loss, const struct tcon_config *config,
                                const struct pace *pace)
{
    const uint32_t retrace_lines = (uint32_t)config->retrace_lines;

    if (loss->is_lost && !loss->has_signal) {
        return lines_ns(pace, retrace_lines);
    }
    const uint32_t timeout_ns = 1000 * (uint32_t)config->input_timeout_us;
    const uint32_t least_ns = lines_ns(pace, retrace_lines + LATE_FRAME_LINES +
                                                 (loss->is_lost ? (uint32_t)config->height : 0));
    const uint32_t wait_ns = timeout_ns > least_ns ? timeout_ns : least_ns;

    return wait_ns < LONGEST_TIMEOUT_NS ? wait_ns : LONGEST_TIMEOUT_NS;
}

void input_loss_count_frame(struct input_loss *loss, struct hal *hal, uint32_t frame_ns)
{
    if (!loss->is_lost) {
        log_text(hal, "no usable input: running free");
    }
    if (!loss->is_lost || loss->has_signal) {
        loss->lost_ms = 0;
    }
    loss->is_lost = true;
    loss->has_signal = false;
    loss->lost_us += frame_ns / 1000;
    loss->lost_ms += loss->lost_us / 1000;
    loss->lost_us %= 1000;
}

void input_loss_end(struct input_loss *loss, struct hal *hal)
{
    if (loss->is_lost) {
        log_text(hal, "locked to the input again");
    }
    loss->is_lost = loss->has_signal = false;
}

bool input_loss_calls_for_standby(const struct input_loss *loss, const struct tcon_config *config)
{
    const uint32_t after_ms = (uint32_t)config->standby_after_ms;

    return after_ms > 0 && loss->is_lost && !loss->has_signal && loss->lost_ms > after_ms;
}
