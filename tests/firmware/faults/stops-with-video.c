/* Scans only while video comes, and leaves the panel powered when it stops. */
#include <tconsim/tcon.h>

#include "tamper.h"

#define SILENCE_NS 20000000U

bool REAL(hal_video_next)(struct hal *hal, struct hal_video_line *line);
enum tcon_status REAL(tcon_run)(struct hal *hal, const struct tcon_config *config,
                                const struct tcon_resources *resources);

static bool has_heard, is_silent;
static uint32_t heard_ns;

bool WRAPPED(hal_video_next)(struct hal *hal, struct hal_video_line *line)
{
    const bool hears = REAL(hal_video_next)(hal, line);

    if (hears) {
        has_heard = true;
        heard_ns = hal_now_ns(hal);
    }
    is_silent = !hears && has_heard && (is_silent || hal_now_ns(hal) - heard_ns > SILENCE_NS);
    return hears;
}

enum hal_queue_result WRAPPED(hal_queue_line)(struct hal *hal, const struct hal_line *line)
{
    return is_silent && line->step_count > 1 ? HAL_QUEUED : REAL(hal_queue_line)(hal, line);
}

enum tcon_status WRAPPED(tcon_run)(struct hal *hal, const struct tcon_config *config,
                                   const struct tcon_resources *resources)
{
    static struct tcon_config sleepless;

    sleepless = *config;
    sleepless.standby_after_ms = 0;
    return REAL(tcon_run)(hal, &sleepless, resources);
}
