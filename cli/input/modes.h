/* The video modes that a timing source offers, and the readers that find them. */
#ifndef CLI_INPUT_MODES_H
#define CLI_INPUT_MODES_H

#include <tconsim/panel_setup.h>

#include "support/error.h"

#define MODES_MAX 1024U       /* a source's further modes are left out */
#define MODE_MAX_TOTAL 65535U /* clocks in a line, and lines in a frame */
#define MODE_MAX_CLOCK_HZ 1e10

struct video_mode {
    char name[64];
    char label[64]; /* a second name, or empty */
    struct panel_timing timing;
    bool interlaced;
    bool preferred;
    bool disabled;     /* by a device tree's status property */
    unsigned line;     /* in the file; 0 where it has no lines */
    char defect[192];  /* why the mode cannot be used, if the reader knows */
    char ignored[128]; /* the properties that are set and have no effect here */
};

/* These return an array of struct video_mode that is never empty. */
GArray *modes_read(const char *source, const char *folder, GError **error);
GArray *modes_read_bytes(const char *name, const void *bytes, size_t size, GError **error);

/* The usable mode that `choice` names: a number from 1, a name, WxH or WxH@HZ. NULL names the
 * first preferred one, else the first; a disabled one comes after all others. */
const struct video_mode *modes_pick(const GArray *modes, const char *source, const char *choice,
                                    GError **error);

#define MODE_DOUBLE_SCANNED "the mode is double-scanned; give the timing at the panel's own size"

double mode_refresh_hz(const struct video_mode *mode);

/* Reads WIDTHxHEIGHT[@HZ][R]. Without a rate, `refresh_hz` is 0. */
struct mode_request {
    uint32_t width, height;
    double refresh_hz;
    bool reduced_blanking;
    bool interlaced;
};
bool mode_request_parse(const char *text, struct mode_request *request);
bool cvt_add_mode(const struct mode_request *request, GArray *modes, GError **error);

/* Adds the modes that `text` spells out: modelines, `xrandr --verbose` and edid-decode listings. */
void mode_text_add_modes(const char *text, GArray *modes);

bool edid_has_header(const uint8_t *bytes, size_t size);
bool edid_add_modes(const uint8_t *bytes, size_t size, unsigned line, GArray *modes,
                    GError **error);
bool edid_dump_add_modes(const char *name, const char *text, GArray *modes, GError **error);

bool device_tree_add_modes(const char *name, const char *text, GArray *modes, GError **error);

#endif
