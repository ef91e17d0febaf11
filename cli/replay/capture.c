#include "replay/capture.h"

#include <tconsim/pins.h>

#include "replay/readers.h"

/* sigrok-cli may put a META line ahead of either format. */
static bool is_vcd(struct lines *lines, double *sample_rate_hz)
{
    while (lines_next(lines)) {
        const char *text = lines->text->str + strspn(lines->text->str, " \t");
        if (*text && !csv_note_sample_rate(text, sample_rate_hz)) {
            lines->repeats = true;
            return *text == '$';
        }
    }
    return false;
}

/* When sigrok resamples a VCD file, it fills the time before the file's first sample with zeros. */
static void drop_padding(struct capture *capture, const char *name)
{
    const uint32_t pins = capture->edges[1].pins;
    if (wire_levels(capture->edges) == 0 && (pins & TCON_PIN_RAILS) == TCON_PIN_RAILS &&
        pins != TCON_PIN_RAILS) {
        notice("%s: every wire is low until a running panel appears in one sample; the capture is "
               "taken to start there",
               name);
        capture->edges++;
        capture->count--;
    }
}

struct capture *capture_read(FILE *stream, const char *name, const struct pin_map *map,
                             double sample_rate_hz, GError **error)
{
    struct lines lines;
    struct recorder recorder;
    struct capture *capture = NULL;
    lines_open(&lines, stream, name);
    if (recorder_open(&recorder, &lines, map)) {
        if (is_vcd(&lines, &sample_rate_hz)) {
            vcd_read(&lines, &recorder, sample_rate_hz);
        } else {
            csv_read(&lines, &recorder, sample_rate_hz);
        }
        capture = lines.error ? NULL : recorder_finish(&recorder);
    }
    if (capture) {
        drop_padding(capture, name);
    } else {
        g_propagate_error(error, g_steal_pointer(&lines.error));
    }
    recorder_close(&recorder);
    lines_close(&lines);
    return capture;
}

void capture_free(struct capture *capture)
{
    if (capture) {
        g_mapped_file_unref(capture->file);
        g_free(capture);
    }
}
