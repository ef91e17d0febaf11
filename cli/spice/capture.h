/* What the firmware sends to the driver ICs, taken from a run on the host engine. */
#ifndef CLI_SPICE_CAPTURE_H
#define CLI_SPICE_CAPTURE_H

#include "engine/job.h"

enum event_kind {
    EVENT_WRITE, /* of `value` to the register at `offset` */
    EVENT_LINE,  /* a line program starts, with these `loads` */
    EVENT_PINS,  /* the pin word becomes `value` */
};

struct event {
    uint64_t time_ns;
    enum event_kind kind;
    uint32_t offset, value;
    GArray *loads; /* of uint16_t: a code and its TCON_BUS_NEGATIVE for each output, load by load */
};

/* Runs the job, and returns an array of struct event in order of time. */
GArray *capture_run(struct job *job, GError **error);

#endif
