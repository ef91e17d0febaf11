/* For a port that has no video input, and so shows only frame buffers. */
#ifndef TCONSIM_HAL_NO_VIDEO_H
#define TCONSIM_HAL_NO_VIDEO_H

#include <tconsim/hal.h>

/* Defines the HAL's two video functions. Write it once, in one of the port's source files. They are
 * not weak defaults, so a port that forgets its video functions still fails to link. */
#define HAL_DEFINE_NO_VIDEO                                                                        \
    bool hal_video_configure(struct hal *hal, const struct hal_video *video)                       \
    {                                                                                              \
        (void)hal;                                                                                 \
        (void)video;                                                                               \
        return false;                                                                              \
    }                                                                                              \
                                                                                                   \
    bool hal_video_next(struct hal *hal, struct hal_video_line *line)                              \
    {                                                                                              \
        (void)hal;                                                                                 \
        (void)line;                                                                                \
        return false;                                                                              \
    }

#endif
