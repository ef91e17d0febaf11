/* A photodetector on the meter's spot. It keeps the luminance of the last frames from moment to
 * moment, as if all of the spot's rows were written at the same time as its middle one. */
#ifndef PANEL_METER_PHOTOMETER_H
#define PANEL_METER_PHOTOMETER_H

#include <tconsim/panel_results.h>

#include "meter/backlight.h"
#include "solver/array.h"
#include "spot.h"

#define PHOTOMETER_SPARE_FRAMES 128U

struct photometer_frame {
    double start_s, duration_s;
    uint32_t first_sample;
    double expected;    /* the luminance that the input asks of the glass */
    double backlight;   /* its mean */
    double least, most; /* of the luminance, however briefly */
};

struct photometer {
    struct spot spot;
    double interval_ns; /* between samples */
    double delay_ns;    /* from a scan's start until it reaches the spot's middle */
    double level_light[256];
    float column_weights[3 * PANEL_MAX_WIDTH];
    double expected; /* of the frame that is being measured */
    double elapsed_s;

    /* When the frames fill up, the oldest are dropped, as many as are spare. */
    struct photometer_frame frames[PANEL_MAX_MEASURE_FRAMES + PHOTOMETER_SPARE_FRAMES];
    uint32_t frame_count;
    double *glass; /* its luminance under a full backlight */
    float *backlight;
    uint32_t sample_count, sample_room;
    int error;
};

void photometer_open(struct photometer *photometer, const struct panel_setup *setup);
void photometer_close(struct photometer *photometer);

/* A row of the frame that is being measured, in the order of the source lines. */
void photometer_expect_row(struct photometer *photometer, uint32_t row, const uint8_t *input);

/* After each scan, one of these takes the light of the frame whose holds it has ended. */
void photometer_take_frame(struct photometer *photometer, struct array *array,
                           const struct backlight *backlight, uint64_t start_ns,
                           const struct panel_frame *frame);
void photometer_skip_frame(struct array *array);

/* The glass's luminance at the end of the last frame. */
double photometer_last_light(const struct photometer *photometer);

/* Over the last `frames`. The input has stood still for the last `still_frames`. */
void photometer_find_flicker(const struct photometer *photometer, uint32_t frames,
                             uint32_t still_frames, struct panel_figures *figures);
void photometer_find_response(const struct photometer *photometer, struct panel_figures *figures);

/* False, with errno, on failure. */
bool photometer_write(const struct photometer *photometer, const char *folder);

#endif
