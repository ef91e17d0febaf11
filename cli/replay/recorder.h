/* Takes channels, times and levels from a reader, and makes a capture of them. A failure is left
 * in the lines' error. */
#ifndef CLI_REPLAY_RECORDER_H
#define CLI_REPLAY_RECORDER_H

#include "replay/capture.h"
#include "replay/lines.h"

struct recorder {
    struct lines *lines;
    const struct pin_map *map;
    struct channels channels;
    struct wiring wiring;
    GSList **connections_of_signal;
    FILE *spool;
    bool has_time, has_levels;
    bool has_copies, has_advanced;
    bool has_merged_times; /* two different times fell in the same nanosecond */
    int64_t now_ns;
    long double exact_now_ns;
    wire_set levels, written_levels;
    wire_set seen; /* wires that have had a level */
    guint64 first_gap_line;
    struct capture capture;
};

/* Close it either way. */
bool recorder_open(struct recorder *recorder, struct lines *lines, const struct pin_map *map);
void recorder_close(struct recorder *recorder);

/* First the channels; then connect them, once. */
bool recorder_add_channel(struct recorder *recorder, const struct channel *channel);
bool recorder_connect(struct recorder *recorder);

static inline bool recorder_uses(const struct recorder *recorder, unsigned signal)
{
    return signal < recorder->channels.signal_count && recorder->connections_of_signal[signal];
}

/* The levels that follow are those at this time. */
bool recorder_set_time(struct recorder *recorder, long double time_ns);

/* `digits` has the highest bit first, in the levels of Verilog or of VHDL's std_logic. An unknown
 * level leaves its wire as it was. False: a bit that drives a wire has no level. */
bool recorder_set_value(struct recorder *recorder, unsigned signal, const char *digits);

struct capture *recorder_finish(struct recorder *recorder);

#endif
