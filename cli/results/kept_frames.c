#include "results/kept_frames.h"

static size_t frame_bytes(const kept_frames *kept)
{
    return (size_t)3 * kept->width * kept->height;
}

kept_frames kept_frames_open(const struct job *job)
{
    const struct panel_timing *timing = &job->contents->setup.video.timing;
    kept_frames kept = {job_read(job, PANEL_LAST_PICTURES_FILE), timing->hactive, timing->vactive,
                        0, job->results.frames};
    kept.first =
        kept.end - (uint32_t)MIN(g_bytes_get_size(kept.bytes) / frame_bytes(&kept), kept.end);
    return kept;
}

void kept_frames_clear(kept_frames *kept)
{
    g_bytes_unref(kept->bytes);
}

const uint8_t *kept_frames_at(const kept_frames *kept, uint32_t frame)
{
    return (const uint8_t *)g_bytes_get_data(kept->bytes, NULL) +
           (frame - kept->first) * frame_bytes(kept);
}
