/* The frames that the source sends, which are also what the meter expects to see. */
#ifndef PANEL_VIDEO_PICTURES_H
#define PANEL_VIDEO_PICTURES_H

#include <tconsim/panel_setup.h>

struct pictures {
    const struct panel_video *video;
    uint32_t row_bytes;
    int file;       /* a sequence is read as it is needed; otherwise -1 */
    uint8_t *still; /* a picture that never changes, or NULL */
    uint8_t *row;
    int error;
};

/* False, with errno, on failure. Close it either way. */
bool pictures_open(struct pictures *pictures, const struct panel_video *video, const char *folder);
void pictures_close(struct pictures *pictures);

void pictures_read_row(struct pictures *pictures, uint32_t frame, uint32_t row, uint8_t *rgb);

/* The still picture in a frame buffer's format. */
uint32_t pictures_frame_buffer_bytes(const struct pictures *pictures);
void pictures_fill_frame_buffer(const struct pictures *pictures, uint8_t *buffer);

#endif
