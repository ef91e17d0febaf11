/* Takes channels, times and levels from a reader, and makes a capture of them. A failure is left
 * in the lines' error. */
#ifndef CLI_REPLAY_RECORDER_H
#define CLI_REPLAY_RECORDER_H

#include "replay/capture.h"
#include "replay/lines.h"

#define RECORDER_MAX_CHANNELS 4096U

struct recorder {
    struct lines *lines;
    const struct pin_map *map;
    GPtrArray *channels; /* names */
    struct wiring wiring;
    FILE *spool;
    bool has_time, has_levels;
    int64_t now_ns;
    uint64_t levels, written_levels;
    uint64_t seen; /* wires that have had a level */
    guint64 first_gap_line;
    struct capture capture;
};

/* Close it either way. */
bool recorder_open(struct recorder *recorder, struct lines *lines, const struct pin_map *map);
void recorder_close(struct recorder *recorder);

/* First the channels, which are numbered as they come; then connect them, once. */
bool recorder_add_channel(struct recorder *recorder, const char *name);
bool recorder_connect(struct recorder *recorder);

static inline uint64_t recorder_wires(const struct recorder *recorder, unsigned channel)
{
    return g_array_index(recorder->wiring.wires_of_channel, uint64_t, channel);
}

/* The levels that follow are those at this time. */
bool recorder_set_time(struct recorder *recorder, long double time_ns);

/* `level` is 0 or 1, or x or z, which leave the wire as it was. False: it is none of them. */
bool recorder_set_level(struct recorder *recorder, unsigned channel, char level);

struct capture *recorder_finish(struct recorder *recorder);

#endif
