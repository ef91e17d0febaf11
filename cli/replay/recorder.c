#include "replay/recorder.h"

#include <math.h>
#include <unistd.h>

#include "input/text.h"
#include "support/files.h"

#define FURTHEST_TIME_NS 4e18L
#define SPOOL_NAME "a temporary file"

bool recorder_open(struct recorder *recorder, struct lines *lines, const struct pin_map *map)
{
    g_autofree char *path = g_build_filename(g_get_tmp_dir(), "tconsim-XXXXXX", NULL);
    const int descriptor = mkstemp(path);
    *recorder = (struct recorder){.lines = lines, .map = map};
    channels_init(&recorder->channels);
    if (descriptor >= 0) {
        unlink(path);
        recorder->spool = fdopen(descriptor, "w+b");
    }
    return recorder->spool || fail_to_write(path, &lines->error);
}

void recorder_close(struct recorder *recorder)
{
    g_clear_pointer(&recorder->spool, fclose);
    for (unsigned signal = 0;
         recorder->connections_of_signal && signal < recorder->channels.signal_count; signal++) {
        g_slist_free(recorder->connections_of_signal[signal]);
    }
    g_free(recorder->connections_of_signal);
    g_clear_pointer(&recorder->wiring.connections, g_array_unref);
    channels_clear(&recorder->channels);
}

bool recorder_add_channel(struct recorder *recorder, const struct channel *channel)
{
    return channels_add(&recorder->channels, channel) ||
           lines_fail(recorder->lines, "the signals' names take more than %u MB; dump fewer scopes",
                      CHANNELS_MAX_NAME_MB);
}

static struct connection *connection_at(const struct recorder *recorder, unsigned index)
{
    return &g_array_index(recorder->wiring.connections, struct connection, index);
}

bool recorder_connect(struct recorder *recorder)
{
    struct lines *lines = recorder->lines;
    if (lines->error || !pin_map_connect(recorder->map, lines->name, &recorder->channels,
                                         &recorder->wiring, &lines->error)) {
        return false;
    }
    recorder->connections_of_signal = g_new0(GSList *, recorder->channels.signal_count);
    for (unsigned index = 0; index < recorder->wiring.connections->len; index++) {
        struct connection *connection = connection_at(recorder, index);
        GSList **list = &recorder->connections_of_signal[connection->tap.signal];
        *list = g_slist_prepend(*list, connection);
        recorder->has_copies |= connection->is_copy;
    }
    recorder->levels = recorder->wiring.tied_high;
    recorder->capture.tied_high = recorder->wiring.tied_high;
    recorder->capture.known = recorder->wiring.known;
    return true;
}

static bool check_copies(struct recorder *recorder)
{
    const struct connection *original = NULL;
    for (unsigned index = 0; recorder->has_copies && index < recorder->wiring.connections->len;
         index++) {
        const struct connection *connection = connection_at(recorder, index);
        if (!original || !connection->is_copy) {
            original = connection;
        } else if (connection->level != original->level) {
            g_autofree char *wire = pin_map_list_wires(connection->wire);
            g_autofree char *outer = text_excerpt(original->tap.name);
            g_autofree char *inner = text_excerpt(connection->tap.name);
            return lines_fail(recorder->lines,
                              "more than one channel could be %s, and %s differs from %s here: "
                              "give its full name with --pins",
                              wire, outer, inner);
        }
    }
    return true;
}

static void write_edge(struct recorder *recorder)
{
    struct capture *capture = &recorder->capture;
    const wire_set levels = recorder->levels;
    if (capture->count == 0) {
        capture->origin_ns = recorder->now_ns;
    } else if (levels == recorder->written_levels) {
        return;
    } else {
        capture->moved |= levels ^ recorder->written_levels;
    }
    const struct panel_edge edge = {(uint64_t)(recorder->now_ns - capture->origin_ns),
                                    (uint32_t)levels, (uint64_t)(levels >> WIRES_BUS_SHIFT)};
    fwrite_unlocked(&edge, sizeof edge, 1, recorder->spool);
    recorder->written_levels = levels;
    capture->count++;
}

bool recorder_set_time(struct recorder *recorder, long double time_ns)
{
    if (!(fabsl(time_ns) < FURTHEST_TIME_NS)) {
        return lines_fail(recorder->lines, "the time is out of range");
    }
    const int64_t rounded_ns = llroundl(time_ns);
    if (recorder->has_time && rounded_ns < recorder->now_ns) {
        return lines_fail(recorder->lines, "the time goes back, to %.3f us from %.3f us",
                          (double)rounded_ns * 1e-3, (double)recorder->now_ns * 1e-3);
    }
    const bool advances = recorder->has_time && time_ns > recorder->exact_now_ns;
    if (advances && !check_copies(recorder)) {
        return false;
    }
    if (recorder->has_time && recorder->has_levels) {
        recorder->has_merged_times |= advances && rounded_ns == recorder->now_ns &&
                                      recorder->levels != recorder->written_levels;
        recorder->has_advanced |= advances;
        write_edge(recorder);
    }
    recorder->now_ns = rounded_ns;
    recorder->exact_now_ns = time_ns;
    recorder->has_time = true;
    return recorder->capture.count == 0 ||
           rounded_ns - recorder->capture.origin_ns <= CAPTURE_MAX_SECONDS * INT64_C(1000000000) ||
           lines_fail(recorder->lines,
                      "the capture is longer than the limit of %d s; check its unit of time",
                      CAPTURE_MAX_SECONDS);
}

/* 0, 1 or x; NUL for what is no level. */
static char plain_level(char digit)
{
    switch (g_ascii_tolower(digit)) {
    case '0':
    case 'l':
        return '0';
    case '1':
    case 'h':
        return '1';
    case 'x':
    case 'z':
    case 'u':
    case 'w':
    case '-':
        return 'x';
    default:
        return '\0';
    }
}

static void drive_wire(struct recorder *recorder, wire_set wire, char level)
{
    if (level != 'x') {
        const wire_set active =
            level == '1' ? ~recorder->wiring.inverted : recorder->wiring.inverted;
        recorder->levels = (recorder->levels & ~wire) | (active & wire);
        recorder->seen |= wire;
        recorder->has_levels = true;
    } else if (wire & recorder->seen && !recorder->first_gap_line) {
        recorder->first_gap_line = recorder->lines->number;
    }
}

/* A value that is shorter than its vector is padded on the left: with 0, unless it starts with an
 * unknown level. */
static char level_of_bit(const char *digits, unsigned bit)
{
    const size_t length = strlen(digits);
    const char level = plain_level(digits[bit < length ? length - 1 - bit : 0]);
    return (char)(bit >= length && level == '1' ? '0' : level);
}

bool recorder_set_value(struct recorder *recorder, unsigned signal, const char *digits)
{
    if (!recorder_uses(recorder, signal)) {
        return true;
    }
    for (const GSList *link = recorder->connections_of_signal[signal]; link; link = link->next) {
        struct connection *connection = link->data;
        connection->level = level_of_bit(digits, connection->tap.bit);
        if (!connection->level) {
            return false;
        }
        if (!connection->is_copy) {
            drive_wire(recorder, connection->wire, connection->level);
        }
    }
    return true;
}

static bool check_content(struct recorder *recorder)
{
    const struct capture *capture = &recorder->capture;
    if (capture->count == 0) {
        return lines_fail(recorder->lines,
                          "the capture ends before any of the panel's wires has a level");
    }
    if (!capture->moved) {
        return lines_fail(recorder->lines, "none of the panel's wires changes in this capture");
    }
    return recorder->has_advanced ||
           lines_fail(recorder->lines,
                      "the time never advances; export the capture without a time column");
}

struct capture *recorder_finish(struct recorder *recorder)
{
    struct capture *capture = &recorder->capture;
    struct lines *lines = recorder->lines;
    if (recorder->has_time && recorder->has_levels) {
        write_edge(recorder);
    }
    capture->end_ns = (uint64_t)(recorder->now_ns - capture->origin_ns);
    if (!check_copies(recorder) || !check_content(recorder)) {
        return NULL;
    }
    if (fflush(recorder->spool) == 0 && !ferror(recorder->spool)) {
        capture->file = g_mapped_file_new_from_fd(fileno(recorder->spool), false, NULL);
    }
    if (!capture->file) {
        fail_to_write(SPOOL_NAME, &lines->error);
        return NULL;
    }
    if (recorder->first_gap_line) {
        notice("%s:%" G_GUINT64_FORMAT ": a level is unknown; such a wire keeps its last level",
               lines->name, recorder->first_gap_line);
    }
    if (recorder->has_merged_times) {
        notice("%s: some edges are less than 1 ns apart; they keep their order, and their times "
               "are rounded to 1 ns",
               lines->name);
    }
    capture->edges = (const struct panel_edge *)g_mapped_file_get_contents(capture->file);
    return g_memdup2(capture, sizeof *capture);
}
