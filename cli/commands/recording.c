#include "commands/recording.h"

static bool read_index(const char *text, uint32_t count, uint32_t *index)
{
    g_autofree char *bare = g_strstrip(g_strdup(text));
    guint64 number = 0;
    bool read = g_ascii_string_to_unsigned(bare, 10, 0, count - 1, &number, NULL);
    *index = (uint32_t)number;
    return read;
}

static bool read_span(const char *text, uint32_t frames, struct panel_span *span, GError **error)
{
    g_auto(GStrv) ends = g_strsplit(text, "-", 2);
    uint32_t last;
    if (!ends[0] || !read_index(ends[0], frames, &span->first) ||
        !read_index(ends[1] ? ends[1] : ends[0], frames, &last) || last < span->first) {
        return fail(
            error, STATUS_BAD_INPUT,
            "--vcd-frames %s: give FRAME, FIRST-LAST or all; the run can have frames 0 to %u", text,
            frames - 1);
    }
    span->count = last - span->first + 1;
    return true;
}

static bool read_probe(const char *text, uint32_t rows, uint32_t columns, struct panel_probe *probe)
{
    g_auto(GStrv) parts = g_strsplit_set(text, ":,", -1);
    if (g_strv_length(parts) != 2) {
        return false;
    }
    if (g_str_equal(parts[0], "source")) {
        probe->kind = PANEL_PROBE_SOURCE_LINE;
        return read_index(parts[1], columns, &probe->column);
    }
    if (g_str_equal(parts[0], "gate")) {
        probe->kind = PANEL_PROBE_GATE_LINE;
        return read_index(parts[1], rows, &probe->row);
    }
    probe->kind = PANEL_PROBE_PIXEL;
    return read_index(parts[0], rows, &probe->row) && read_index(parts[1], columns, &probe->column);
}

static bool add_probe(const char *text, struct panel_setup *setup, GError **error)
{
    struct panel_recording *recording = &setup->recording;
    const uint32_t rows = setup->video.timing.vactive;
    const uint32_t columns = 3 * setup->video.timing.hactive;
    if (recording->probe_count == PANEL_MAX_PROBES) {
        return fail(error, STATUS_BAD_INPUT, "--probe %s: a run takes at most %u probes", text,
                    PANEL_MAX_PROBES);
    }
    struct panel_probe *probe = &recording->probes[recording->probe_count++];
    if (!read_probe(text, rows, columns, probe)) {
        return fail(error, STATUS_BAD_INPUT,
                    "--probe %s: give ROW,COLUMN or source:COLUMN or gate:ROW, with rows 0 to %u "
                    "and columns 0 to %u (three to a pixel)",
                    text, rows - 1, columns - 1);
    }
    recording->trace |= probe->kind != PANEL_PROBE_PIXEL; /* a line shows nowhere else */
    return true;
}

bool recording_apply(const struct recording_options *options, struct panel_setup *setup,
                     GError **error)
{
    setup->recording = (struct panel_recording){
        .pixels = options->pixels != 0,
        .trace = options->vcd || options->vcd_bus || options->vcd_frames,
        .trace_bus = options->vcd_bus != 0,
        .trace_frames = {0, MAX(setup->run.frames, setup->run.most_frames)}};
    for (char **probe = options->probes; probe && *probe; probe++) {
        if (!add_probe(*probe, setup, error)) {
            return false;
        }
    }
    setup->recording.trace_all = g_strcmp0(options->vcd_frames, "all") == 0;
    if (!options->vcd_frames || setup->recording.trace_all) {
        return true;
    }
    struct panel_span *span = &setup->recording.trace_frames;
    if (!read_span(options->vcd_frames, span->count, span, error)) {
        return false;
    }
    /* An automatic run goes on until it has those frames. */
    setup->run.least_frames = MAX(setup->run.least_frames, span->first + span->count);
    return true;
}
