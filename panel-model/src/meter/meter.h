/* The meter. A row's hold ends when the row is next written, so each frame is measured row by row
 * during the scan of the next. */
#ifndef PANEL_METER_METER_H
#define PANEL_METER_METER_H

#include <tconsim/panel_optics.h>

#include "array/array.h"
#include "drivers/monitor.h"
#include "meter/photometer.h"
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
    const struct panel_setup *setup;
    struct monitor *monitor;
    struct array *array;
    struct pictures *pictures;
    const struct source *source;
    struct panel_window window;
    uint32_t columns, rows;
    float per_usual_frame_us;

    /* The driver ICs' model, in drivers/module.c, updates these. */
    bool backlight;
    uint32_t blank_lines;
    double gate_energy_j;

    int64_t last_begun; /* the source's last frame that a scan has taken */
    int64_t on_glass;   /* the frame that the latest scan writes */
    int64_t measuring;  /* the frame that the scan before it wrote */
    bool scanning;
    bool done;              /* the run's last frame is measured */
    uint64_t scan_start_ns; /* 0 before the first */
    uint64_t idle_lag_ns;   /* frame 0 cannot reach the glass sooner than this */
    struct panel_frame frame;
    float frame_backlight; /* the backlight's mean over the frame that is being measured */
    struct photometer photometer;
    uint32_t input_crc, last_input_crc;
    struct meter_row *row_states;
    struct meter_average average;

    uint8_t *seen;    /* the last frame measured */
    uint8_t *drawing; /* the one being measured */
    float *volts;     /* means, then RMS; NULL unless recorded */
    int64_t seen_frame;
    double sensor_light;
    struct panel_frame history[PANEL_MAX_MEASURE_FRAMES]; /* a ring, by frame */
    struct job_file frames_file, pixels_file, pictures_file;
};

/* False, with errno, on failure. Close it either way. The array is set afterwards. */
bool meter_open(struct meter *meter, const struct panel_setup *setup, struct monitor *monitor,
                struct pictures *pictures, const struct source *source, const char *folder);
void meter_close(struct meter *meter);

/* From a picture's R, G, B to the order of the source lines, or back. */
void meter_reorder_colours(const struct meter *meter, uint8_t *levels, size_t count);

struct hold_listener meter_listener(struct meter *meter);

/* `brightness` is what the backlight gives while it is lit, from 0 to 1. */
void meter_set_backlight(struct meter *meter, bool lit, float brightness);

/* Starts to measure the frame that is on the glass, whose holds the new scan will end. */
void meter_start_measuring(struct meter *meter);
void meter_scan_ends(struct meter *meter);

/* RMS luminance error in a window of the 8-bit picture; 0 if the window is empty. */
double meter_window_error(struct meter *meter, struct panel_window window);

/* The last `count` frames' mean light in order; `expected` takes the input's. */
void meter_read_history(const struct meter *meter, uint32_t count, double *light, double *expected);

/* Works out the remaining figures and writes the meter's files. False, with errno, on failure. */
bool meter_finish(struct meter *meter, const char *folder);

#endif
