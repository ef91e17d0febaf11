#include "scenario/derive.h"

#include <math.h>

#include "scenario/averaging.h"
#include "scenario/ladder.h"
#include "scenario/tables.h"

#define LONGEST_TIMEOUT_US 2e6

static void fill_auto(const struct scenario *scenario, const char *name, int32_t *field,
                      double value)
{
    if (settings_is_special(scenario->settings, name)) {
        *field = (int32_t)lround(value);
    }
}

static double input_timeout_us(const struct panel_video *video)
{
    double frame_s = panel_frame_time_s(&video->timing);
    double timeout_s = 2 * frame_s;
    for (uint32_t index = 0; index < video->retrace_count; index++) {
        double retrace_s = video->retrace_lines[index] * panel_line_time_s(&video->timing);
        timeout_s = fmax(timeout_s, retrace_s + frame_s);
    }
    return fmin(ceil(timeout_s * 1e6), LONGEST_TIMEOUT_US);
}

static void derive_timing(struct scenario *scenario)
{
    const struct panel_timing *timing = &scenario->setup.video.timing;
    struct tcon_config *config = &scenario->config;
    config->width = (int32_t)timing->hactive;
    config->height = (int32_t)timing->vactive;
    fill_auto(scenario, "drive.line_time", &config->line_ns, panel_line_time_s(timing) * 1e9);
    fill_auto(scenario, "drive.retrace_lines", &config->retrace_lines, panel_retrace_lines(timing));
    fill_auto(scenario, "drive.back_porch_lines", &config->back_porch_lines, timing->vback);
    uint32_t batch_lines = CLAMP(timing->vactive / 2, 1, TCON_MAX_BATCH_LINES);
    fill_auto(scenario, "drive.batch_lines", &config->batch_lines, batch_lines);
    fill_auto(scenario, "drive.input_timeout", &config->input_timeout_us,
              input_timeout_us(&scenario->setup.video));
}

static void derive_ladder(struct scenario *scenario)
{
    const struct tcon_config *config = &scenario->config;
    struct panel_source_driver *driver = &scenario->setup.driver;
    scenario->setup.circuit.demux = (uint32_t)config->demux;
    driver->bits = (uint32_t)config->bits;
    driver->reference_count =
        driver->ladder.tap_count ? driver->ladder.tap_count : (uint32_t)config->reference_count;
    driver->oscillating = (uint32_t)config->oscillating;
}

/* TN darkens with voltage, so it would show rising references as a negative. */
uint32_t derive_crystal_mode(const struct scenario *scenario, bool is_corrected)
{
    const struct tcon_config *config = &scenario->config;
    const struct ladder ladder = {&scenario->setup.driver, config, 0};
    const bool rising = ladder_volts(&ladder, 1 << config->bits) > ladder_volts(&ladder, 0);
    return rising && !is_corrected ? PANEL_CRYSTAL_IPS : PANEL_CRYSTAL_TN;
}

static void derive_crystal(struct scenario *scenario)
{
    if (settings_is_special(scenario->settings, "crystal.mode") && !scenario->sheet.curve) {
        scenario->setup.crystal.mode = derive_crystal_mode(scenario, scenario->config.correction);
    }
}

static void derive_drive(struct scenario *scenario)
{
    const struct panel_circuit *circuit = &scenario->setup.circuit;
    struct tcon_config *config = &scenario->config;
    fill_auto(scenario, "supply.gate_dip", &config->gate_dip_mv, -1);
    fill_auto(scenario, "drive.other_inversion", &config->other_inversion_span, 1);
    config->gate_swing_mv = (int32_t)lround((circuit->v_gate_on_v - circuit->v_gate_off_v) * 1e3);
    config->cgs_af = (int32_t)lround(circuit->cgs_f * 1e18);
    config->cst_af = (int32_t)lround(circuit->cst_f * 1e18);
    config->demux_shift %= config->demux;
    if (config->correction && settings_is_special(scenario->settings, "gray.tables")) {
        gamma_tables_fill_nominal(&scenario->setup, config);
    }
}

static void derive_hardware(struct scenario *scenario)
{
    const struct tcon_config *config = &scenario->config;
    struct panel_setup *setup = &scenario->setup;
    setup->video.source = (uint32_t)config->source;
    setup->circuit.storage = (uint32_t)config->storage;
    setup->circuit.demux_shift = (uint32_t)config->demux_shift;
    setup->faults.loses_interrupt =
        !settings_is_special(scenario->settings, "fault.lost_interrupt_frame");
    /* An ideal line is allowed, but the solvers divide by these. */
    setup->circuit.line_r_ohm = fmax(setup->circuit.line_r_ohm, 1e-3);
    setup->circuit.line_c_f = fmax(setup->circuit.line_c_f, 1e-18);
}

void derive_gray_scale(struct scenario *scenario)
{
    derive_ladder(scenario);
    derive_crystal(scenario);
}

void derive_the_rest(struct scenario *scenario)
{
    derive_timing(scenario);
    derive_drive(scenario);
    derive_hardware(scenario);
    averaging_derive(scenario);
}
