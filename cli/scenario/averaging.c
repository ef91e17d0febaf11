#include "scenario/averaging.h"

void averaging_derive(struct scenario *scenario)
{
    struct panel_meter *meter = &scenario->setup.meter;
    if (settings_is_special(scenario->settings, "meter.measure_frames")) {
        meter->measure_frames = scenario->config.dither ? 8 : 2;
    }
    meter->measure_frames = MIN(meter->measure_frames, scenario->setup.run.frames);
    if (settings_is_special(scenario->settings, "meter.light_sensor")) {
        meter->light_sensor = (uint32_t)scenario->config.trim_vcom;
    }
}
