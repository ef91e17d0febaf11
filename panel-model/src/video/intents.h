/* An intent is a picture that the firmware has told the meter to expect, through METER_EXPECT. This
 * keeps the intents, and which frames each one covers. */
#ifndef PANEL_VIDEO_INTENTS_H
#define PANEL_VIDEO_INTENTS_H

#include <stddef.h>
#include <stdint.h>

#define EXPECT_KIND 3U /* of the TCON_EXPECT_ bits */
/* The firmware can be many frames ahead: on a panel of one row, every second line in the
 * sequencer's queue starts a frame. */
#define INTENTS_WAITING 32U
/* The frame being scanned, the one being measured, the last one measured, and one to spare. */
#define INTENTS_KEPT 4U

struct intent {
    uint32_t expect;       /* TCON_EXPECT_ bits */
    uint8_t *copy;         /* of its pixels, without padding; owned. NULL if it gave none */
    const uint8_t *buffer; /* where they are in its memory, which it may draw into again */
    size_t stride_bytes;
    uint64_t from_ns;
    int64_t first_frame; /* once a scan has taken it */
};

/* Both lists have the oldest first. */
struct intents {
    struct intent waiting[INTENTS_WAITING], taken[INTENTS_KEPT];
    uint32_t waiting_count, taken_count;
};

void intents_clear(struct intents *intents);

/* Takes over the intent's pixels. */
void intents_add(struct intents *intents, struct intent intent);

/* Drops waiting intents that a later one has replaced by now. */
void intents_pass_time(struct intents *intents, uint64_t now_ns);

/* The frame's scan begins, and takes the latest intent whose time has come. */
void intents_begin_frame(struct intents *intents, int64_t frame, uint64_t now_ns);

/* For one of the last few frames; NULL if the firmware had said nothing by then. */
const struct intent *intents_find(const struct intents *intents, int64_t frame);

#endif
