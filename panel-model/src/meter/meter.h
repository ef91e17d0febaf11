/* The meter. A row's hold ends when the row is next written, so each frame is measured row by row
 * during the scan of the next. */
#ifndef PANEL_METER_METER_H
#define PANEL_METER_METER_H

#include <tconsim/panel_optics.h>

#include "drivers/monitor.h"
#include "meter/drift.h"
#include "meter/photometer.h"
#include "meter/rhythm.h"
#include "meter/tearing.h"
#include "solver/array.h"
#include "video/pictures.h"
#include "video/source.h"

#define UNNUMBERED (-1) /* a scan that shows none of the source's frames */

struct meter_row {
    bool measured;   /* in this scan */
    float dc_weight; /* length of its holds in the present average, in nominal frames */
};

/* Over the frames that are being averaged. */
struct meter_average {
    uint32_t frames;
    double duration_s, source_energy_j, gate_energy_j;
    double lit_s; /* the time, weighted by the backlight's level */
};

struct meter {
    struct panel_setup *setup;
    struct monitor *monitor;
    struct array *array;
    struct pictures *pictures;
    const struct source *source;
    struct panel_window window;
    uint32_t columns, rows;
    float per_usual_frame_us;

    /* The driver ICs' model, in drivers/module.c, updates these. */
    struct backlight backlight;
    uint32_t blank_lines;
    double gate_energy_j;

    int64_t last_begun; /* the source's last frame that a scan has taken */
    int64_t on_glass;   /* the frame that the latest scan writes */
    int64_t measuring;  /* the frame that the scan before it wrote */
    bool scanning;
    bool is_paused; /* the panel is off on purpose, so no scan is overdue */
    bool done;      /* the run's last frame is measured, or it has ended asleep */
    bool has_last_average;
    bool is_thorough; /* the run is longer than it would be if the glass had settled at once */
    uint64_t scan_start_ns;  /* 0 before the first */
    uint64_t frame_start_ns; /* of the frame that is being measured */
    uint64_t idle_lag_ns;    /* frame 0 cannot reach the glass sooner than this */
    struct panel_frame frame;
    float last_brightness; /* of the backlight, at the end of the last scan */
    struct photometer photometer;
    struct rhythm rhythm;
    struct drift drift;
    struct tearing tearing;
    int64_t outrun_frame; /* the last that showed pixels drawn after it had begun */
    struct meter_row *row_states;
    struct meter_average average;

    uint8_t *seen;    /* the last frame measured */
    uint8_t *drawing; /* the one being measured */
    float *volts;     /* means, then RMS; NULL unless recorded */
    int64_t seen_frame;
    double seen_full_light; /* what white should have given in it */
    double sensor_light;
    double
        area_light[PANEL_MAX_MEASURE_FRAMES]; /* in each averaged frame, under a full backlight */
    struct job_file frames_file, pixels_file, pictures_file;
};

/* False, with errno, on failure. Close it either way. The array is set afterwards. The meter may
 * lengthen the setup's run. */
bool meter_open(struct meter *meter, struct panel_setup *setup, struct monitor *monitor,
                struct pictures *pictures, const struct source *source, const char *folder);
void meter_close(struct meter *meter);

struct hold_listener meter_listener(struct meter *meter);

/* From a picture's R, G, B to the order of the source lines, or back. */
void meter_reorder_colours(const struct meter *meter, uint8_t *levels, size_t count);

static inline size_t meter_subpixels(const struct meter *meter)
{
    return (size_t)meter->columns * meter->rows;
}

/* Whether the latest average, or the frame before it, showed pixels drawn after a frame began. */
static inline bool meter_was_outrun(const struct meter *meter)
{
    return meter->outrun_frame != UNNUMBERED &&
           meter->outrun_frame + meter->setup->meter.measure_frames >= meter->seen_frame;
}

/* RMS luminance error in a window of the 8-bit picture; 0 if the window is empty. */
double meter_window_error(struct meter *meter, struct panel_window window);

#endif
