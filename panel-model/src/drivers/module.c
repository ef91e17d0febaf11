#include "drivers/module.h"

#include <math.h>

#include "solver/readout.h"

#define SELECT_PINS (((1U << TCON_MAX_DEMUX) - 1) << TCON_SELECT_SHIFT)
#define SAFE_RESIDUAL_V 0.1

/* Pins that move a voltage on the glass when they change, or only when they rise. */
#define LEVEL_PINS                                                                                 \
    (SELECT_PINS | TCON_PIN_SOURCE_DISCHARGE | TCON_PIN_GATE_ENABLE | TCON_PIN_GATE_ALL_ON |       \
     TCON_PIN_COMMON_HIGH | TCON_PIN_RAILS)
#define EDGE_PINS (TCON_PIN_SOURCE_LATCH | TCON_PIN_GATE_CLOCK | TCON_PIN_LEVELS_LOAD)

static uint64_t shortest_line_ns(const struct panel_setup *setup)
{
    const struct panel_faults *faults = &setup->faults;
    const double line_s = panel_line_time_s(&setup->video.timing);

    return (uint64_t)(1e9 * (faults->video_changed.count
                                 ? fmin(line_s, panel_line_time_s(&faults->changed_timing))
                                 : line_s));
}

void module_init(struct module *module, const struct panel_setup *setup, struct monitor *monitor,
                 struct array *array, struct meter *meter)
{
    module->setup = setup;
    module->monitor = monitor;
    module->array = array;
    module->meter = meter;
    module->brightness = 1;
    module->supplies = (struct supplies){.faults = &setup->faults, .monitor = monitor};
    module->bus_wires = panel_bus_wires(&setup->driver.bus);
    ratings_init(&module->ratings, setup, monitor);
    source_driver_init(&module->source, setup, monitor);
    module->gate.part = &setup->gate;
    module->gate.monitor = monitor;
    module->gate.rows = (int32_t)setup->video.timing.vactive;
    module->gate.swing_v = (float)(setup->circuit.v_gate_on_v - setup->circuit.v_gate_off_v);
    module->gate.line_ns = shortest_line_ns(setup);
    if (setup->circuit.model == PANEL_MODEL_FULL) {
        module->settling.time_constant_ns = setup->driver.settle_s * 1e9;
    }
    settling_aim(&module->settling, 0, false, 0);
    glass_watch_init(&module->watch, setup, monitor);
}

void module_catch_up(struct module *module)
{
    if (module->driving) {
        array_advance(module->array, module->monitor->now_ns);
    }
}

static void present_outputs(struct module *module)
{
    if (module->has_latched) {
        array_set_outputs(module->array, &module->waveform, module->source.latched,
                          module->latched_offset_v);
        oscillator_trace_restart(&module->oscillator, module->monitor);
    }
}

static void load_levels(struct module *module)
{
    const struct analog_levels *staged = &module->staged;

    array_drain(module->array);
    if (!gray_scale_waveform(&module->setup->driver, staged, &module->waveform)) {
        VIOLATE(module->monitor, OSCILLATOR_OVERLAP);
    }
    oscillator_trace_load(&module->oscillator, &module->setup->driver, staged);
    module->vcom_v = analog_volts(staged->vcom_mv);
    module->common_swing_v = analog_volts(staged->common_swing_mv);
    module->offset_v = module->setup->driver.lacks_offset ? 0 : analog_volts(staged->offset_mv);
    module->gate.dip_v = analog_volts(staged->gate_dip_mv);
    module->monitor->results->figures.vcom_mv = (int16_t)staged->vcom_mv;
    module->has_levels = true;
    ratings_note_levels(&module->ratings, &module->waveform, module->offset_v);
    array_set_range(module->array, module->waveform.largest_v + fabsf(module->offset_v),
                    fabsf(module->common_swing_v));
    present_outputs(module);
}

static void latch(struct module *module, uint32_t pins)
{
    const float offset_v = pins & TCON_PIN_SOURCE_OFFSET ? module->offset_v : 0;

    source_driver_latch(&module->source, pins & TCON_PIN_SOURCE_POLARITY);
    module->latched_offset_v = pins & TCON_PIN_SOURCE_OFFSET_NEGATIVE ? -offset_v : offset_v;
    module->has_latched = true;
    module->latched_since_pulse = true;
    present_outputs(module);
}

static void connect_lines(struct module *module, uint32_t pins, uint32_t rising)
{
    const uint32_t demux = module->setup->circuit.demux;
    const uint32_t selects = demux == 1 ? 1 : pins >> TCON_SELECT_SHIFT & ((1U << demux) - 1);
    const float swing_v = module->common_swing_v;

    if (rising & SELECT_PINS && selects & (selects - 1)) {
        VIOLATE(module->monitor, SELECT_OVERLAP);
    }
    if (selects & 1) {
        module->first_line_negative = module->source.latched[0] & LEVEL_NEGATIVE;
    }
    array_set_selects(module->array, selects);
    /* Without AVDD the driver holds no level, and the lines fall to the common electrode. */
    array_set_shorted(module->array,
                      pins & TCON_PIN_SOURCE_DISCHARGE || !(pins & TCON_PIN_RAIL_AVDD));
    settling_advance(&module->settling, module->monitor->now_ns);
    array_set_reference_gain(module->array, (float)module->settling.gain);
    array_set_common(module->array, (float)module->settling.vcom_v,
                     (pins & TCON_PIN_COMMON_HIGH ? swing_v : -swing_v));
}

/* Returns whether a row's pulse ended. */
static bool update_gates(struct module *module)
{
    const struct panel_circuit *circuit = &module->setup->circuit;
    struct gate_change changes[GATE_MAX_CHANGES];
    const uint32_t count = gate_driver_update(&module->gate, changes);
    bool row_ended = false;

    for (const struct gate_change *change = changes; change < changes + count; change++) {
        const double volts = circuit->v_gate_off_v + change->volts;

        array_note_gate(module->array, change->line, volts);
        module->meter->gate_energy_j += circuit->gate_line_c_f * fmaxf(change->rise_v, 0) *
                                        (module->gate.swing_v + module->gate.dip_v);
        if (change->turns_off && change->line >= 0 && change->line < module->gate.rows) {
            glass_watch_row_written(&module->watch, (uint32_t)change->line,
                                    module->first_line_negative);
            row_ended = true;
        }
    }
    array_set_gates(module->array, changes, count);
    return row_ended;
}

static void end_gate_pulse(struct module *module)
{
    gate_driver_enable(&module->gate, false);
    if (update_gates(module)) {
        if (!module->latched_since_pulse) {
            VIOLATE(module->monitor, ROW_WITHOUT_DATA);
        }
        if (module->has_levels && !settling_is_done(&module->settling)) {
            VIOLATE(module->monitor, LEVELS_UNSETTLED);
        }
    } else {
        module->meter->blank_lines += module->latched_since_pulse;
    }
    module->latched_since_pulse = false;
}

static void clock_gates(struct module *module, uint32_t pins)
{
    const bool dips = pins & TCON_PIN_GATE_DIP && !module->setup->gate.lacks_dip;

    gate_driver_clock(&module->gate, pins);
    if (dips || pins & TCON_PIN_GATE_START) {
        ratings_check_voltages(&module->ratings, dips ? module->gate.dip_v : 0);
    }
    if (gate_driver_has_token(&module->gate, module->gate.rows)) {
        meter_scan_ends(module->meter);
    }
    if (gate_driver_has_token(&module->gate, 0)) {
        meter_scan_begins(module->meter);
    }
}

static void set_all_on(struct module *module, bool all_on)
{
    const uint64_t now_ns = module->monitor->now_ns;

    if (module->all_on && !all_on) {
        const uint64_t usable_ns = supplies_usable_until_ns(&module->supplies);

        array_conduct_all(module->array,
                          (now_ns < usable_ns ? now_ns : usable_ns) - module->all_on_ns);
    } else if (all_on && !module->all_on) {
        module->all_on_ns = now_ns;
        gate_driver_clear(&module->gate);
        glass_watch_emptied(&module->watch);
    }
    module->all_on = all_on;
}

static void check_residual(struct module *module)
{
    struct panel_figures *figures = &module->monitor->results->figures;
    const double residual_v = module->driving ? array_largest_pixel_v(module->array) : 0;

    figures->residual_max_mv = fmax(figures->residual_max_mv, 1e3 * residual_v);
    if (residual_v > SAFE_RESIDUAL_V) {
        VIOLATE(module->monitor, CHARGE_LEFT);
    }
}

static void switch_rails(struct module *module, uint32_t pins)
{
    if (module->pins & ~pins & TCON_PIN_RAIL_VGH) {
        set_all_on(module, false);
        check_residual(module);
        gate_driver_clear(&module->gate);
        glass_watch_emptied(&module->watch);
    }
    supplies_switch(&module->supplies, pins);
}

/* Rows that hold no data show the glass at no voltage, which for TN is white. */
static void check_backlight(struct module *module)
{
    const struct glass_watch *watch = &module->watch;
    struct panel_figures *figures = &module->monitor->results->figures;
    const double empty_share = 1 - (double)watch->rows_written / watch->rows;

    figures->flash_luminance = fmax(
        figures->flash_luminance, empty_share * panel_settled_light(&module->setup->crystal, 1, 0));
    if (watch->rows_written < watch->rows) {
        VIOLATE(module->monitor, BACKLIGHT_EARLY);
    }
}

static void drive_glass(struct module *module, uint32_t pins, uint32_t rising)
{
    const bool powered = supplies_usable(&module->supplies);
    const bool lacks_enable = module->setup->gate.lacks_enable;
    const bool enabled =
        powered && (lacks_enable || pins & TCON_PIN_GATE_ENABLE) && !(pins & TCON_PIN_GATE_ALL_ON);
    const uint32_t clocks = rising & (TCON_PIN_SOURCE_LATCH | TCON_PIN_GATE_CLOCK);

    if (clocks && !powered) {
        VIOLATE(module->monitor, DRIVEN_UNPOWERED);
        module->source.started = false;
    } else if (powered && !module->driving && (clocks || pins & TCON_PIN_GATE_ALL_ON)) {
        module->driving = true;
        module_catch_up(module);
    }
    if (module->gate.enabled && (!enabled || (lacks_enable && clocks & TCON_PIN_GATE_CLOCK))) {
        end_gate_pulse(module);
    }
    if (powered && clocks & TCON_PIN_GATE_CLOCK) {
        clock_gates(module, pins);
    }
    if (powered && clocks & TCON_PIN_SOURCE_LATCH) {
        latch(module, pins);
    }
    connect_lines(module, pins, rising);
    set_all_on(module, powered && pins & TCON_PIN_GATE_ALL_ON);
    gate_driver_enable(&module->gate, enabled);
    update_gates(module);
}

void module_set_pins(struct module *module, uint32_t pins)
{
    const uint32_t changed = module->pins ^ pins;
    const uint32_t rising = changed & pins;

    if (!changed) {
        return;
    }
    oscillator_trace_catch_up(&module->oscillator, module->monitor, module->pins, module->bus);
    ratings_note_pins(&module->ratings, module->pins, pins);
    if (changed & TCON_PIN_SOURCE_LATCH) {
        *(rising & TCON_PIN_SOURCE_LATCH ? &module->latch_rose_ns : &module->latch_fell_ns) =
            module->monitor->now_ns;
    }
    if (changed & TCON_PIN_BACKLIGHT) {
        backlight_set(&module->meter->backlight, module->monitor->now_ns, pins & TCON_PIN_BACKLIGHT,
                      module->brightness);
    }
    if (changed & LEVEL_PINS || rising & EDGE_PINS) {
        module_catch_up(module);
        if (changed & TCON_PIN_RAILS) {
            switch_rails(module, pins);
        }
        if (rising & TCON_PIN_LEVELS_LOAD) {
            load_levels(module);
        }
        if (changed & TCON_PIN_RAIL_AVDD || rising & TCON_PIN_LEVELS_LOAD) {
            settling_aim(&module->settling, module->monitor->now_ns,
                         module->has_levels && pins & TCON_PIN_RAIL_AVDD, module->vcom_v);
        }
        drive_glass(module, pins, rising);
    }
    if (pins & TCON_PIN_BACKLIGHT &&
        (changed & TCON_PIN_RAILS || rising & (TCON_PIN_BACKLIGHT | TCON_PIN_GATE_ALL_ON))) {
        check_backlight(module);
    }
    if (!(pins & TCON_PIN_RAIL_VDD)) {
        oscillator_trace_stop(&module->oscillator, module->monitor);
    }
    module->pins = pins;
    monitor_edge(module->monitor, pins, module->bus, false);
}

void module_set_brightness(struct module *module, float brightness)
{
    module->brightness = brightness;
    backlight_set(&module->meter->backlight, module->monitor->now_ns,
                  module->pins & TCON_PIN_BACKLIGHT, brightness);
}

void module_set_bus(struct module *module, uint64_t bus)
{
    bus &= module->bus_wires;
    if (bus == module->bus) {
        return;
    }
    const uint64_t active = module->source.bus.falling_edge ? ~bus : bus;

    if (module->setup->recording.trace_bus) {
        oscillator_trace_catch_up(&module->oscillator, module->monitor, module->pins, module->bus);
    }
    ratings_note_bus(&module->ratings, module->bus, bus);
    if ((bus ^ module->bus) & active & TCON_BUS_CLOCK) {
        source_driver_clock(&module->source, bus, module->pins & TCON_PIN_SOURCE_LATCH);
    }
    module->bus = bus;
    if (module->setup->recording.trace_bus) {
        monitor_edge(module->monitor, module->pins, bus, true);
    }
}

/* The sequencer spreads a load's clocks evenly over the time since the last latch, up to a line. */
void module_shift(struct module *module, const struct burst *burst)
{
    const uint64_t now_ns = module->monitor->now_ns;
    const uint64_t free_ns =
        now_ns - (burst->format.waits_for_latch ? module->latch_fell_ns : module->latch_rose_ns);
    const uint64_t span_ns = free_ns < module->gate.line_ns ? free_ns : module->gate.line_ns;

    clock_watch_note_even(&module->ratings.bus_clock,
                          (double)span_ns / (2 * burst_clocks(burst) + 2));
    source_driver_burst(&module->source, burst, now_ns - module->latch_fell_ns < span_ns);
    monitor_burst(module->monitor, burst,
                  burst->format.waits_for_latch ? span_ns : module->gate.line_ns);
}
