#include <tconsim/panel_setup.h>

double panel_line_time_s(const struct panel_timing *timing)
{
    return ((double)timing->hactive + timing->hfront + timing->hsync + timing->hback) /
           timing->pixel_clock_hz;
}

uint32_t panel_retrace_lines(const struct panel_timing *timing)
{
    return timing->vfront + timing->vsync + timing->vback;
}

double panel_frame_time_s(const struct panel_timing *timing)
{
    return panel_line_time_s(timing) * (timing->vactive + panel_retrace_lines(timing));
}

uint64_t panel_common_cycle(uint64_t a, uint64_t b)
{
    uint64_t divisor = a;

    for (uint64_t rest = b; rest != 0;) {
        const uint64_t next = divisor % rest;

        divisor = rest;
        rest = next;
    }
    return a / divisor * b < UINT32_MAX ? a / divisor * b : UINT32_MAX;
}
