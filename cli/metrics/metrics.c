#include "metrics/metrics.h"

#include <math.h>

#include "support/nearest.h"

#define FORMAT_VERSION 1
#define FIGURE(name) #name, offsetof(struct panel_figures, name)

static const struct {
    const char *name;
    size_t offset;
} figures[] = {
    {FIGURE(luminance_error_rms)},
    {FIGURE(luminance_error_max)},
    {FIGURE(gray_error_max_steps)},
    {FIGURE(flicker_db)},
    {FIGURE(flicker_contrast_percent)},
    {FIGURE(flicker_subpixel_percent)},
    {FIGURE(dc_max_mv)},
    {FIGURE(dc_mean_mv)},
    {FIGURE(dc_spread_mv)},
    {FIGURE(retention_max_mv)},
    {FIGURE(crosstalk_vertical_percent)},
    {FIGURE(crosstalk_horizontal_percent)},
    {FIGURE(row_stripes_percent)},
    {FIGURE(column_stripes_percent)},
    {FIGURE(uniformity_percent)},
    {FIGURE(response_time_ms)},
    {FIGURE(overshoot_percent)},
    {FIGURE(source_power_mw)},
    {FIGURE(gate_power_mw)},
    {FIGURE(vcom_mv)},
    {FIGURE(flash_luminance)},
    {FIGURE(residual_max_mv)},
    {FIGURE(instructions_per_subpixel)},
    {FIGURE(worst_slack_us)},
    {FIGURE(min_cpu_mips)},
    {FIGURE(flicker_ripple_percent)},
    {FIGURE(backlight_percent)},
    {FIGURE(frame_stripes_percent)},
    {FIGURE(ghost_percent)},
    {FIGURE(tint_percent)},
    {FIGURE(tint_green_percent)},
    {FIGURE(flicker_area_db)},
    {FIGURE(shadow_percent)},
};

_Static_assert(G_N_ELEMENTS(figures) * sizeof(double) == sizeof(struct panel_figures),
               "every figure is a metric");

static void set_count(json_t *metrics, const char *name, uint64_t count)
{
    json_object_set_new(metrics, name, json_integer((json_int_t)count));
}

/* Rounded as it is printed, so that an expectation judges what the file shows. */
static void set_real(json_t *metrics, const char *name, double value)
{
    char text[G_ASCII_DTOSTR_BUF_SIZE];
    value = g_ascii_strtod(g_ascii_formatd(text, sizeof text, "%.9g", value), NULL);
    json_object_set_new(metrics, name, isfinite(value) ? json_real(value) : json_null());
}

static char *lower_name(const char *prefix, enum panel_violation violation)
{
    g_autofree char *name = g_strconcat(prefix, panel_violation_name(violation), NULL);
    return g_strdelimit(g_ascii_strdown(name, -1), "-", '_');
}

char *metrics_violation_name(enum panel_violation violation)
{
    return lower_name("violation_", violation);
}

static uint64_t caps_hit(const struct panel_solver_work *work)
{
    uint64_t count = 0;
    for (unsigned cap = 0; cap < PANEL_CAP_COUNT; cap++) {
        count += work->caps[cap];
    }
    return count;
}

static void add_solver_work(json_t *metrics, const struct panel_solver_work *work)
{
    set_count(metrics, "solver_caps_hit", caps_hit(work));
    set_count(metrics, "solver_steps", work->steps);
    set_count(metrics, "solver_stretches", work->stretches);
    for (unsigned shortcut = 0; shortcut < PANEL_SHORTCUT_COUNT; shortcut++) {
        g_autofree char *name = g_strconcat("shortcut_", panel_shortcut_name(shortcut), NULL);
        set_count(metrics, g_strdelimit(name, "-", '_'), work->shortcuts[shortcut]);
    }
}

static void add_numbers(json_t *metrics, const struct panel_timing *timing,
                        const struct panel_results *results)
{
    set_count(metrics, "format_version", FORMAT_VERSION);
    set_count(metrics, "width", timing->hactive);
    set_count(metrics, "height", timing->vactive);
    set_count(metrics, "frames", results->frames);
    set_count(metrics, "firmware_status", results->detail);
    set_count(metrics, "frame_crc", results->frame_crc);
    for (size_t index = 0; index < G_N_ELEMENTS(figures); index++) {
        const char *figure = (const char *)&results->figures + figures[index].offset;
        set_real(metrics, figures[index].name, *(const double *)figure);
    }
    set_count(metrics, "worst_row", results->worst_row);
    set_count(metrics, "worst_column", results->worst_column);
    set_count(metrics, "final_pins", results->final_pins);
    set_count(metrics, "violations", results->violations);
    set_count(metrics, "contentions", results->contentions);
    set_count(metrics, "underruns", results->underruns.count);
    set_count(metrics, "torn_frames", results->motion.tears.count);
    set_count(metrics, "asleep", results->is_asleep);
    add_solver_work(metrics, &results->solver);
    for (unsigned cause = PANEL_NO_VIOLATION + 1; cause < PANEL_VIOLATION_END; cause++) {
        g_autofree char *name = metrics_violation_name(cause);
        set_count(metrics, name, results->incidents[cause].count);
    }
    const struct panel_incident *first = &results->incidents[results->first_violation];
    set_real(metrics, "first_violation_us",
             results->first_violation ? (double)(int64_t)first->time_ns * 1e-3 : NAN);
}

static void add_worst_frame(json_t *metrics, const struct panel_frame *frames, size_t first,
                            size_t count)
{
    double worst_rms = NAN;
    double worst_max = NAN;
    size_t worst = 0;
    for (size_t frame = first; frame < count; frame++) {
        worst = frames[frame].error_rms <= worst_rms ? worst : frame;
        worst_rms = fmax(worst_rms, frames[frame].error_rms);
        worst_max = fmax(worst_max, frames[frame].error_max);
    }
    set_real(metrics, "worst_frame_error_rms", worst_rms);
    set_real(metrics, "worst_frame_error_max", worst_max);
    json_object_set_new(metrics, "worst_frame",
                        first < count ? json_integer((json_int_t)worst) : json_null());
}

static void add_blank_lines(json_t *metrics, const struct panel_frame *frames, size_t count)
{
    json_t *list = json_array();
    for (size_t frame = 0; frame < count; frame++) {
        json_array_append_new(list, json_integer(frames[frame].blank_lines_driven));
    }
    json_object_set_new(metrics, "blank_lines_driven", list);
}

void metrics_add(json_t *metrics, const struct panel_setup *setup,
                 const struct panel_results *results, GBytes *frame_records, size_t first_frame)
{
    const struct panel_frame *frames = g_bytes_get_data(frame_records, NULL);
    const size_t count = g_bytes_get_size(frame_records) / sizeof *frames;
    enum panel_violation first = results->first_violation;
    g_autofree char *first_name = first ? lower_name("", first) : NULL;
    add_numbers(metrics, &setup->video.timing, results);
    json_object_set_new(metrics, "first_violation", first ? json_string(first_name) : json_null());
    add_blank_lines(metrics, frames, count);
    add_worst_frame(metrics, frames, first_frame, results->unphysical.count ? 0 : count);
    set_count(metrics, "measured_frames", MIN(setup->meter.measure_frames, results->frames));
}

double metrics_number(const json_t *metrics, const char *name)
{
    const json_t *value = json_object_get(metrics, name);
    if (json_is_array(value)) {
        return (double)json_array_size(value);
    }
    return json_is_number(value) ? json_number_value(value) : NAN;
}

bool metrics_check_name(const char *name, GError **error)
{
    json_auto_t *metrics = json_object();
    struct nearest nearest = {.typed = name};
    add_numbers(metrics, &(struct panel_timing){0}, &(struct panel_results){0});
    add_worst_frame(metrics, NULL, 0, 0);
    set_count(metrics, "measured_frames", 0);
    set_count(metrics, "findings", 0);
    for (void *at = json_object_iter(metrics); at; at = json_object_iter_next(metrics, at)) {
        nearest_offer(&nearest, json_object_iter_key(at));
    }
    return nearest.distance == 0 ||
           fail(error, STATUS_BAD_INPUT, "metrics.json has no such number; did you mean %s?",
                nearest.name);
}
