/* What each cause did to the picture, gathered from the ledger's accounts of single holds. */
#ifndef CLI_DIAGNOSIS_EVIDENCE_H
#define CLI_DIAGNOSIS_EVIDENCE_H

#include "engine/job.h"

/* The ways in which a sub-pixel's voltage comes to differ from the amplitude that it was sent. */
enum part {
    PART_DRIVER,    /* the output amplifier fell short */
    PART_SAG,       /* the line was late, because VCOM sagged */
    PART_CHARGING,  /* the line or the pixel was late for its own reasons */
    PART_FLOATING,  /* neighbours pulled the line after its demux select had opened */
    PART_NEXT_DATA, /* the falling gate let the next row's level in */
    PART_COUPLING,
    PART_LEAKAGE,
    PART_OFFSET, /* VCOM and the kickback do not cancel */
    PART_ALL,
    PART_COUNT
};

/* Levels are 8-bit steps of the light that the crystal would settle at, averaged over the frames.
 * So a crystal that is still turning does not count as a fault. */
struct effect {
    double levels, volts;  /* RMS, in the worst patch of the panel */
    uint32_t row, column;  /* the middle of that patch */
    double overall_levels; /* RMS over the whole panel */
    double swing;          /* (max - min) / mean of the panel's light from frame to frame */
};

/* How the amplitudes that were sent fit the input, through the crystal's curve. */
struct gray_fit {
    double levels;          /* RMS error that is alike for all sub-pixels of one input */
    double scatter_levels;  /* RMS of the rest */
    double negative_levels; /* RMS error against the input's negative */
    double worst_input, worst_shown;
    double shortfall_v; /* by which the amplitudes are too small, in the mean */
};

struct evidence {
    bool exists;
    struct effect effects[PART_COUNT];
    struct gray_fit gray;
    bool ladder_rises; /* with the code */
    double mean_light;
    double lowest_v, highest_v;        /* of a pixel, on the scale of VGH and VGL */
    double offset_v;                   /* the DC that VCOM leaves on this picture */
    double gray_offset_v;              /* and would leave on mid-gray */
    double content_dc_v, retrace_dc_v; /* the largest on any sub-pixel */
    /* Highest less lowest of the DC that dragged lines leave, and that slow charging does. */
    double streak_dc_v, charging_dc_v;
    double ripple_v; /* the most by which an oscillating output's line can be off its mean */
    uint32_t content_row, content_column;
    double one_polarity; /* 0 if both polarities give equal light in a frame, 1 if one gives all */
};

struct evidence evidence_gather(const struct job *job);

#endif
