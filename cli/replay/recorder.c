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
    *recorder = (struct recorder){
        .lines = lines, .map = map, .channels = g_ptr_array_new_with_free_func(g_free)};
    if (descriptor >= 0) {
        unlink(path);
        recorder->spool = fdopen(descriptor, "w+b");
    }
    return recorder->spool || fail_to_write(path, &lines->error);
}

void recorder_close(struct recorder *recorder)
{
    g_clear_pointer(&recorder->spool, fclose);
    g_clear_pointer(&recorder->wiring.wires_of_channel, g_array_unref);
    g_ptr_array_unref(recorder->channels);
}

bool recorder_add_channel(struct recorder *recorder, const char *name)
{
    char *text = text_decode("", name, strlen(name), NULL);
    g_ptr_array_add(recorder->channels, text ? g_strstrip(text) : g_strdup(""));
    return recorder->channels->len <= RECORDER_MAX_CHANNELS ||
           lines_fail(recorder->lines, "there are more than %u channels", RECORDER_MAX_CHANNELS);
}

bool recorder_connect(struct recorder *recorder)
{
    struct lines *lines = recorder->lines;
    if (lines->error || !pin_map_connect(recorder->map, lines->name, recorder->channels,
                                         &recorder->wiring, &lines->error)) {
        return false;
    }
    recorder->levels = recorder->wiring.tied_high;
    recorder->capture.known = recorder->wiring.known;
    return true;
}

static void write_edge(struct recorder *recorder)
{
    struct capture *capture = &recorder->capture;
    const uint64_t levels = recorder->levels;
    if (capture->count == 0) {
        capture->origin_ns = recorder->now_ns;
    } else if (levels == recorder->written_levels) {
        return;
    } else {
        capture->moved |= levels ^ recorder->written_levels;
    }
    const struct panel_edge edge = {(uint64_t)(recorder->now_ns - capture->origin_ns),
                                    (uint32_t)levels, (uint32_t)(levels >> WIRES_BUS_SHIFT)};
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
    if (recorder->has_time && recorder->has_levels) {
        write_edge(recorder);
    }
    recorder->now_ns = rounded_ns;
    recorder->has_time = true;
    return recorder->capture.count == 0 ||
           rounded_ns - recorder->capture.origin_ns <= CAPTURE_MAX_SECONDS * INT64_C(1000000000) ||
           lines_fail(recorder->lines, "the capture is longer than the limit of %d s",
                      CAPTURE_MAX_SECONDS);
}

bool recorder_set_level(struct recorder *recorder, unsigned channel, char level)
{
    const uint64_t wires = recorder_wires(recorder, channel);
    if (level == '0' || level == '1') {
        const uint64_t active =
            level == '1' ? ~recorder->wiring.inverted : recorder->wiring.inverted;
        recorder->levels = (recorder->levels & ~wires) | (active & wires);
        recorder->seen |= wires;
        recorder->has_levels |= wires != 0;
        return true;
    }
    if (wires & recorder->seen && !recorder->first_gap_line) {
        recorder->first_gap_line = recorder->lines->number;
    }
    return g_ascii_tolower(level) == 'x' || g_ascii_tolower(level) == 'z';
}

static bool check_content(struct recorder *recorder)
{
    const struct capture *capture = &recorder->capture;
    if (capture->count == 0) {
        return lines_fail(recorder->lines, "the capture ends before its first sample");
    }
    if (!capture->moved) {
        return lines_fail(recorder->lines, "none of the panel's wires changes in this capture");
    }
    return capture->end_ns > 0 ||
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
    if (!check_content(recorder)) {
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
    capture->edges = (const struct panel_edge *)g_mapped_file_get_contents(capture->file);
    return g_memdup2(capture, sizeof *capture);
}
