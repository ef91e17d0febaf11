#include "scenario/limits.h"

#include "scenario/all_keys.h"
#include "scenario/gamma_voltages.h"
#include "scenario/solver_limits.h"

static bool check_slots(const struct scenario *scenario, GError **error)
{
    const struct panel_timing *timing = &scenario->setup.video.timing;
    const struct tcon_config *config = &scenario->config;
    double slot_ns = panel_line_time_s(timing) * 1e9 / config->demux;
    if (3 * timing->hactive % (uint32_t)config->demux != 0) {
        return settings_refuse(scenario->settings, "panel.demux " TIMING_KEYS, error,
                               "panel.demux, %d, must divide the %u source lines of a width of %u",
                               config->demux, 3 * timing->hactive, timing->hactive);
    }
    if (config->guard_ns >= slot_ns) {
        return settings_refuse(scenario->settings, "drive.guard panel.demux " TIMING_KEYS, error,
                               "drive.guard, %d ns, must be shorter than its slot of %.0f ns",
                               config->guard_ns, slot_ns);
    }
    return true;
}

static bool check_drivers(const struct scenario *scenario, GError **error)
{
    const struct panel_setup *setup = &scenario->setup;
    const struct panel_source_driver *driver = &setup->driver;
    const uint32_t outputs = 3 * setup->video.timing.hactive / setup->circuit.demux;
    if (driver->bus.shifts_left && outputs % panel_shift_group(setup) != 0) {
        return settings_refuse(scenario->settings, "source.shift_direction " TIMING_KEYS, error,
                               "to shift from the right, the %u outputs must fill whole clocks",
                               outputs);
    }
    if (driver->max_avdd_v > 0 && driver->min_avdd_v > driver->max_avdd_v) {
        return settings_refuse(scenario->settings, "source.lowest_avdd source.highest_avdd", error,
                               "source.lowest_avdd lies above source.highest_avdd");
    }
    if (driver->avdd_v == 0 &&
        driver->min_avdd_v + driver->max_avdd_v + driver->output_margin_v > 0) {
        notice("without supply.avdd, the source driver's range of AVDD is not checked");
    }
    return true;
}

static bool runs_one_way(const int16_t *references_mv, int32_t count)
{
    bool rises = false;
    bool falls = false;
    for (int32_t index = 1; index < count; index++) {
        rises |= references_mv[index] > references_mv[index - 1];
        falls |= references_mv[index] < references_mv[index - 1];
    }
    return !(rises && falls);
}

static bool check_gray(const struct scenario *scenario, GError **error)
{
    static const char *const names[] = {"gray.references", "gray.references_negative"};
    const struct tcon_config *config = &scenario->config;
    if (config->reference_count > (1 << config->bits) + 1) {
        return settings_refuse(scenario->settings, "gray.references gray.bits", error,
                               "%d bits allow at most %d references", config->bits,
                               (1 << config->bits) + 1);
    }
    for (unsigned polarity = 0; config->correction && polarity < 2; polarity++) {
        if (!runs_one_way(config->reference_mv[polarity], config->reference_count)) {
            return settings_refuse(scenario->settings, names[polarity], error,
                                   "with gray.correction on, they must all rise or all fall");
        }
    }
    return true;
}

/* Refuses a key that still holds its special word, such as `auto`, if the feature that `wanted_by`
 * turns on needs a value for it. */
static bool check_given(const struct scenario *scenario, bool wanted, const char *wanted_by,
                        const char *name, GError **error)
{
    if (!wanted || !settings_is_special(scenario->settings, name)) {
        return true;
    }
    return settings_refuse(scenario->settings, wanted_by, error, "this needs %s: %s", name,
                           key_find(name)->words);
}

static bool check_video(const struct scenario *scenario, GError **error)
{
    const struct panel_setup *setup = &scenario->setup;
    if (setup->video.de_only && scenario->config.sync == TCON_SYNC_HSYNC) {
        return settings_refuse(scenario->settings, "video.sync video.de_only", error,
                               "video.sync must be de when video.de_only is on");
    }
    if (setup->faults.video_lost_row >= setup->video.timing.vactive) {
        return settings_refuse(scenario->settings, "fault.video_lost_row", error,
                               "the panel's rows are 0 to %u", setup->video.timing.vactive - 1);
    }
    for (uint32_t index = 0; index < setup->video.retrace_count; index++) {
        if (scenario->config.gate == TCON_GATE_DIP_BEFORE &&
            setup->video.retrace_lines[index] < 3) {
            return settings_refuse(scenario->settings, "video.blanking_lines drive.gate", error,
                                   "a dip before the pulse needs a retrace of at least 3 lines");
        }
    }
    return check_given(scenario, setup->faults.video_changed.count > 0,
                       "fault.video_changed_frames", "fault.changed_timing", error);
}

bool limits_check_bench(const struct scenario *scenario, GError **error)
{
    if (!panel_vector_path_available(scenario->setup.run.vector_path)) {
        return fail(error, STATUS_MACHINE, "run.vector_path = %s: this machine does not have it",
                    settings_find(scenario->settings, "run.vector_path")->text);
    }
    gamma_voltages_name_references(scenario);
    return solver_limits_check(scenario, error) && check_slots(scenario, error) &&
           check_drivers(scenario, error) && check_gray(scenario, error) &&
           check_video(scenario, error) &&
           check_given(scenario, scenario->config.overdrive, "drive.overdrive",
                       "drive.overdrive_table", error);
}

/* The keys that a field of the configuration comes from. */
static const char *keys_of_field(const char *field)
{
    static const char *const derived[][2] = {
        {"width", TIMING_KEYS},
        {"height", TIMING_KEYS},
        {"line_ns", "drive.line_time " TIMING_KEYS},
        {"retrace_lines", "drive.retrace_lines " TIMING_KEYS},
        {"inversion_span", "drive.inversion"},
        {"switch_inversion", "drive.other_inversion"},
        {"other_inversion_span", "drive.other_inversion"},
        {"gate_swing_mv", "supply.v_gate_on supply.v_gate_off"},
        {"half_clock_ps", "source.top_clock source.least_clock_width source.setup_time "
                          "source.hold_time drive.precharge panel.demux " TIMING_KEYS},
        {"setup_ns", "drive.guard gate.setup_time source.pol_setup_time"},
        {"lacks_enable", "gate.enable drive.guard"},
        {"cgs_af", "panel.cgs"},
        {"cst_af", "panel.cst"},
        {"reference_mv", "gray.references gray.references_negative"},
    };
    for (size_t index = 0; index < G_N_ELEMENTS(derived); index++) {
        if (g_str_equal(derived[index][0], field)) {
            return derived[index][1];
        }
    }
    for (size_t index = 0; key_at(index); index++) {
        if (g_strcmp0(key_at(index)->field, field) == 0) {
            return key_at(index)->name;
        }
    }
    return field;
}

bool limits_check_config(const struct scenario *scenario, GError **error)
{
    struct tcon_refusal refusal = tcon_config_check(&scenario->config);
    return !refusal.reason || settings_refuse(scenario->settings, keys_of_field(refusal.field),
                                              error, "%s", refusal.reason);
}
