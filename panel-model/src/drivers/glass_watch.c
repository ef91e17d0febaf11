#include "drivers/glass_watch.h"

#include <math.h>
#include <string.h>

#include "video/source.h"

/* A phase swap repeats a polarity once, and a change of inversion may follow it. */
#define STUCK_WRITES 4U
#define LEAST_PATIENCE_S 0.1
#define PATIENT_FRAMES 4

void glass_watch_init(struct glass_watch *watch, const struct panel_setup *setup,
                      struct monitor *monitor)
{
    const struct panel_faults *faults = &setup->faults;
    const double frame_s =
        fmax(source_longest_frame_s(setup),
             faults->video_changed.count ? panel_frame_time_s(&faults->changed_timing) : 0);

    watch->monitor = monitor;
    watch->rows = setup->video.timing.vactive;
    watch->patience_ns = (uint64_t)(1e9 * fmax(LEAST_PATIENCE_S, PATIENT_FRAMES * frame_s));
    watch->stale_ns = NEVER_NS;
}

void glass_watch_row_written(struct glass_watch *watch, uint32_t row, bool negative)
{
    struct row_history *history = &watch->history[row];

    watch->rows_written += history->writes_of_that_sign == 0;
    if (history->negative != negative) {
        *history = (struct row_history){.negative = negative};
    }
    if (history->writes_of_that_sign < STUCK_WRITES) {
        history->writes_of_that_sign++;
    }
    if (history->writes_of_that_sign == STUCK_WRITES) {
        VIOLATE(watch->monitor, POLARITY_STUCK);
    }
    watch->stale_ns = watch->monitor->now_ns + watch->patience_ns;
}

void glass_watch_emptied(struct glass_watch *watch)
{
    memset(watch->history, 0, watch->rows * sizeof *watch->history);
    watch->rows_written = 0;
    watch->stale_ns = NEVER_NS;
}

void glass_watch_time_out(struct glass_watch *watch)
{
    VIOLATE(watch->monitor, NOT_SCANNED);
    watch->stale_ns = NEVER_NS;
}
