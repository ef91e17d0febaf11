/* The waveforms of the driver ICs. This shares nothing with the panel model, which it checks,
 * but the seeded deviations of the outputs. */
#ifndef CLI_SPICE_DRIVE_H
#define CLI_SPICE_DRIVE_H

#include "engine/job.h"
#include "spice/signal.h"

struct hold {
    uint32_t frame, row;
    double start_ns, end_ns;
};

/* Voltages count from the common electrode's supply, and a switch's signal is 0 or 1. */
struct drive {
    GPtrArray *outputs;  /* of the source driver, less the scenario's vcom */
    GPtrArray *selects;  /* switches */
    GPtrArray *gates;    /* from line -1 */
    GPtrArray *switches; /* the transistors of each gate line, likewise */
    GPtrArray *common;   /* its supply less the scenario's vcom: with its swing, and without */
    GArray *holds;       /* of struct hold, for the frames that were asked for */
    double vcom_v;       /* the scenario's */
    double start_ns, end_ns;
};

/* `events` are those that capture_run gave for the job. */
struct drive drive_decode(const struct job *job, const GArray *events);
void drive_clear(struct drive *drive);

#endif
