/* The timing controller. It keeps all its state in memory that the caller lends it. */
#ifndef TCONSIM_TCON_H
#define TCONSIM_TCON_H

#include <stddef.h>

#include <tconsim/hal.h>
#include <tconsim/tcon_config.h>

/* How a run of the controller ended. The panel is off in every case. */
enum tcon_status {
    TCON_OK = 0,      /* nothing has failed */
    TCON_STOPPED = 0, /* the same, after a run: it ended as it was asked to */
    TCON_BAD_CONFIG = 1,
    TCON_NO_MEMORY = 2,
    TCON_RAIL_FAILED = 3,
    TCON_HAL_FAILED = 4,
    TCON_STILL_POWERED = 5, /* the port would not cut a rail */
};

struct tcon_resources {
    /* Aligned to 8, and reachable by the port's DMA. */
    void *memory;
    size_t memory_bytes;
    /* The picture, when the configuration's source is a frame buffer: rows without padding. */
    const void *frame_buffer;
};

/* Reads a configuration image. If it is refused, logs why and returns false. */
bool tcon_load_config(struct hal *hal, const void *image, size_t image_bytes,
                      struct tcon_config *config);

/* The memory that tcon_run needs for a valid configuration. */
size_t tcon_memory_bytes(const struct tcon_config *config);

/* Stages a valid configuration's analog levels for the next LEVELS_LOAD, as tcon_run does by
 * itself: for bringing a board's converters up. False: the port failed. */
bool tcon_stage_levels(struct hal *hal, const struct tcon_config *config);

/* Powers the panel up, drives it until TCON_INPUT_STOP or a failure, and powers it down. */
enum tcon_status tcon_run(struct hal *hal, const struct tcon_config *config,
                          const struct tcon_resources *resources);

#endif
