/* The timing controller. It keeps all its state in memory that the caller lends it.
 *
 * tcon_run does everything in one call. A product calls tcon_start, then tcon_step whenever it is
 * due, and sends requests in between. */
#ifndef TCONSIM_TCON_H
#define TCONSIM_TCON_H

#include <stddef.h>

#include <tconsim/hal.h>
#include <tconsim/tcon_config.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The first failure of a run. Once the run has ended, every rail's enable pin is low, unless the
 * status is TCON_STILL_POWERED. The console has the details. */
enum tcon_status {
    TCON_OK = 0,            /* nothing has failed */
    TCON_STOPPED = 0,       /* the same after a run: it ended as it was asked to */
    TCON_BAD_CONFIG = 1,    /* no pin has moved */
    TCON_NO_MEMORY = 2,     /* no pin has moved */
    TCON_RAIL_FAILED = 3,   /* a rail did not come up, dropped out, or did not go down */
    TCON_HAL_FAILED = 4,    /* the port would not take a line or a level, or has no video input */
    TCON_STILL_POWERED = 5, /* the port would not cut a rail, so it and those below it are on */
};

struct tcon_resources {
    /* Aligned to 8, and reachable by the port's DMA. */
    void *memory;
    size_t memory_bytes; /* at least tcon_memory_bytes */
    /* The picture, when the configuration's source is a frame buffer: rows without padding. With
     * tcon_start it may be NULL, and the panel is then black until tcon_present. */
    const void *frame_buffer;
};

/* Reads a configuration image. If it is refused, logs why and returns false. */
bool tcon_load_config(struct hal *hal, const void *image, size_t image_bytes,
                      struct tcon_config *config);

/* The memory that the controller needs for a valid configuration. */
size_t tcon_memory_bytes(const struct tcon_config *config);

/* Stages a valid configuration's analog levels for the next LEVELS_LOAD, as the controller does by
 * itself: for bringing a board's converters up. False: the port failed. */
bool tcon_stage_levels(struct hal *hal, const struct tcon_config *config);

/* Powers the panel up, drives it until TCON_INPUT_STOP or a failure, and powers it down. */
enum tcon_status tcon_run(struct hal *hal, const struct tcon_config *config,
                          const struct tcon_resources *resources);

/* ---- Running without blocking ---- */

/* A controller. It lives in the lent memory. */
struct tcon;

enum tcon_orientation {
    TCON_MIRROR = 1 << 0, /* left and right change places */
    TCON_FLIP = 1 << 1,   /* top and bottom change places */
};

enum tcon_content {
    TCON_SHOWS_BLACK,
    TCON_SHOWS_VIDEO,
    TCON_SHOWS_FRAME_BUFFER,
    TCON_SHOWS_PATTERN, /* the fallback, or the gray of the VCOM trim */
};

/* A frame that is about to be scanned. */
struct tcon_frame {
    uint32_t start_ns;         /* when its first line starts, on the port's clock */
    enum tcon_content content; /* what it shows */
    enum tcon_source source;   /* the configuration's, which gives the format of `pixels` */
    const void *pixels;        /* the frame buffer's top row; only for TCON_SHOWS_FRAME_BUFFER */
    size_t stride_bytes;       /* from one of its rows to the next */
    uint32_t orientation;      /* tcon_orientation bits */
};

/* tcon_step calls these, so they must be brief. They may send requests. Any may be NULL. */
struct tcon_listener {
    void *context; /* is passed to each */
    /* The vertical blank: a frame's last row has been read, and no frame buffer is read until the
     * next frame. The glass is a few lines behind; its blank begins at `start_ns`. */
    void (*on_vblank)(void *context, uint32_t start_ns);
    /* The presented buffer has replaced the one before it, which may now be drawn into. */
    void (*on_swap)(void *context);
    /* A frame's first row is about to be read. */
    void (*on_frame)(void *context, const struct tcon_frame *frame);
};

/* Checks the configuration and sets a controller up in `*tcon`, or NULL if the result is not
 * TCON_OK. No pin moves before the first step. `hal`, `config` and the memory must outlive the
 * controller. `listener` is copied, and may be NULL. */
enum tcon_status tcon_start(struct hal *hal, const struct tcon_config *config,
                            const struct tcon_resources *resources,
                            const struct tcon_listener *listener, struct tcon **tcon);

/* Does what is due, and never waits. Call it again at `*due_ns` on the port's clock, which may have
 * passed already. Sooner is harmless. Later by more than about a line, rows turn black. Call it
 * from one place at a time: a main loop, a task or a timer's interrupt. False: the run has ended,
 * and tcon_result says how. */
bool tcon_step(struct tcon *tcon, uint32_t *due_ns);

enum tcon_state {
    TCON_WAKING,     /* the rails come up, and black is scanned until the backlight is on */
    TCON_SHOWING,    /* the backlight is on */
    TCON_GOING_DARK, /* on the way to one of the next three */
    TCON_ASLEEP,     /* off until tcon_wake */
    TCON_STANDBY,    /* off until video returns */
    TCON_ENDED,      /* the lent memory is free again once tcon_step has returned false */
};

/* These two give what held at the end of the last step, and may be called from anywhere. */
enum tcon_state tcon_get_state(const struct tcon *tcon);
enum tcon_status tcon_result(const struct tcon *tcon);

/* ---- Requests ----
 *
 * A request leaves a note for a later step, calls nothing and needs no lock. Requests may interrupt
 * a step or be interrupted by one, but must not interrupt each other. */

enum tcon_answer {
    TCON_ACCEPTED = 0,
    TCON_BUSY,         /* the last buffer that was presented has not been swapped in yet */
    TCON_OUT_OF_RANGE, /* an argument lies outside its range */
    TCON_UNSUPPORTED,  /* this picture source, or this port, cannot do it */
};

/* Shows another frame buffer from the next frame on, so that no frame mixes two. `stride_bytes` is
 * from one row to the next; 0 for rows without padding. Leave both buffers alone until on_swap, or
 * until tcon_is_presenting is false. While the panel is off, the next step swaps. */
enum tcon_answer tcon_present(struct tcon *tcon, const void *pixels, size_t stride_bytes);
bool tcon_is_presenting(const struct tcon *tcon);

/* The rest take effect after a whole pair of frames, one of each polarity, and so add no DC. A
 * later request replaces an earlier one of its kind. Settings last through a sleep. */

/* Powers the panel down in order. The run then ends, or waits for tcon_wake. */
void tcon_stop(struct tcon *tcon);
void tcon_sleep(struct tcon *tcon);
void tcon_wake(struct tcon *tcon);

/* Light from the backlight, 0 to 1000. Needs the port's hal_set_brightness. */
enum tcon_answer tcon_set_brightness(struct tcon *tcon, uint32_t permille);

/* For a frame buffer; video sets its own rate. The line time stays, and the vertical blank takes
 * the nearest whole number of lines. The range is from a quarter of the configured rate up to that
 * of the shortest blank. tcon_get_refresh_millihz gives the rate that was granted. */
enum tcon_answer tcon_set_refresh(struct tcon *tcon, uint32_t millihz);
uint32_t tcon_get_refresh_millihz(const struct tcon *tcon);

/* tcon_orientation bits. Video cannot be flipped, as no frame of it is stored. */
enum tcon_answer tcon_set_orientation(struct tcon *tcon, uint32_t orientation);

/* As vcom_mv in the configuration. It ends a VCOM trim that is still running. */
enum tcon_answer tcon_set_vcom(struct tcon *tcon, int32_t vcom_mv);

/* As gamma in the configuration; NULL goes back to the configuration's own codes. Leave the tables
 * alone until tcon_is_settled. */
void tcon_set_gamma(struct tcon *tcon, const uint16_t gamma[3][2][256]);

/* Whether a step has taken every tcon_set_ request. The next frame to start then has them. */
bool tcon_is_settled(const struct tcon *tcon);

#ifdef __cplusplus
}
#endif

#endif
