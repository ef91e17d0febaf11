/* Keys of the meter, of injected faults and of what a run must show. */
#include "scenario/key_table.h"

static const struct key keys[] = {
    {"meter.window", "auto", "Area that the meter and the light sensor see; auto is the panel",
     CUSTOM(parse_window, "X Y WIDTH HEIGHT in pixels, inside the panel"), .special = "auto"},
    {"meter.measure_frames", "auto", "Last frames that averages cover; auto is 2, or 8 with dither",
     WHOLE(1, PANEL_MAX_MEASURE_FRAMES), SETUP(meter.measure_frames), .special = "auto"},
    {"meter.light_sensor", "auto", "The board has a light sensor; auto fits one for the trim",
     SWITCH, SETUP(meter.light_sensor), .special = "auto"},

    {"fault.video_lost_frame", "0", "Frame in which the video stops", WHOLE(0, MAX_FRAMES),
     SETUP(faults.video_lost.first)},
    {"fault.video_lost_row", "0", "Row at which it stops", WHOLE(0, PANEL_MAX_HEIGHT - 1),
     SETUP(faults.video_lost_row)},
    {"fault.video_lost_frames", "0", "Frames for which it stays away", WHOLE(0, MAX_FRAMES),
     SETUP(faults.video_lost.count)},
    {"fault.video_changed_frame", "0", "Frame from which the video has another timing",
     WHOLE(0, MAX_FRAMES), SETUP(faults.video_changed.first)},
    {"fault.video_changed_frames", "0", "Frames for which it keeps that timing",
     WHOLE(0, MAX_FRAMES), SETUP(faults.video_changed.count)},
    {"fault.changed_timing", "none", "That timing", FILE_OF(parse_changed_timing, TIMINGS),
     .special = "none"},
    {"fault.rail", "vdd", "Rail that fails", CHOICE("vdd|avdd|vgl|vgh"), SETUP(faults.rail)},
    {"fault.rail_failure", "none", "How it fails", CHOICE("none|never-rises|drops|never-falls"),
     SETUP(faults.rail_failure)},
    {"fault.rail_drop_time", "50ms", "Time from that rail's enable until it drops",
     REAL(SECOND, 0, 1e5), SETUP(faults.rail_drop_s)},
    {"fault.lost_interrupt_frame", "none", "Frame in whose middle one timer interrupt is lost",
     WHOLE(0, MAX_FRAMES), SETUP(faults.lost_interrupt_frame), .special = "none"},

    {"expect.picture", "none",
     "Saved picture that panel.png must match; a missing one is a failure",
     FILE_OF(NULL, "an image of the panel's size"), .special = "none"},
    {"expect.picture_tolerance", "1", "8-bit levels by which a pixel may differ from it",
     WHOLE(0, 255), .offset = offsetof(struct scenario, picture_tolerance)},
};

const struct key_list meter_keys = {keys, G_N_ELEMENTS(keys)};
