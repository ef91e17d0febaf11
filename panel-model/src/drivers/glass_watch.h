/* Checks on what the drive does to the glass over whole frames. */
#ifndef PANEL_DRIVERS_GLASS_WATCH_H
#define PANEL_DRIVERS_GLASS_WATCH_H

#include "drivers/monitor.h"

struct row_history {
    bool negative;
    uint8_t writes_of_that_sign; /* in a row; 0: the row is empty */
};

struct glass_watch {
    struct monitor *monitor;
    uint32_t rows, rows_written;
    uint64_t patience_ns;
    uint64_t stale_ns; /* when the rows will have waited too long for a scan */
    struct row_history history[PANEL_MAX_HEIGHT];
};

void glass_watch_init(struct glass_watch *watch, const struct panel_setup *setup,
                      struct monitor *monitor);

/* `negative` is the sign on the first source line. */
void glass_watch_row_written(struct glass_watch *watch, uint32_t row, bool negative);
void glass_watch_emptied(struct glass_watch *watch);

/* To be called at stale_ns. */
void glass_watch_time_out(struct glass_watch *watch);

#endif
