/* The last frames of a run, as seen. */
#ifndef CLI_RESULTS_KEPT_FRAMES_H
#define CLI_RESULTS_KEPT_FRAMES_H

#include "engine/job.h"

#define SAVED_FRAME_FILE "frame-%06u.png"

typedef struct {
    GBytes *bytes;
    uint32_t width, height;
    uint32_t first, end; /* frame numbers */
} kept_frames;

kept_frames kept_frames_open(const struct job *job);
void kept_frames_clear(kept_frames *kept);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(kept_frames, kept_frames_clear)

/* R, G, B bytes. */
const uint8_t *kept_frames_at(const kept_frames *kept, uint32_t frame);

#endif
