#include "spice/drive.h"

#include <math.h>
#include <tconsim/registers.h>

#include "spice/capture.h"

/* A switch opens this long before anything else moves, and closes this long after. */
#define SWITCH_LEAD_NS (2 * SIGNAL_EDGE_NS)

struct gate_line {
    bool token, dip_token, on;
    struct hold hold; /* under way */
};

struct drivers {
    const struct job *job;
    const struct panel_setup *setup;
    struct drive drive;
    double now_ns;
    uint32_t pins;
    uint32_t staged[TCON_REGISTER_BYTES / 4], levels[TCON_REGISTER_BYTES / 4];
    const GArray *loads;
    unsigned next_load;
    const uint16_t *latched;
    uint32_t latch_pins;
    double latch_ns;
    double settled_ns, gain, vcom_v; /* how far the references and VCOM had come by then */
    bool has_levels;
    struct gate_line *gates;
    uint32_t frame; /* of the scan under way, from 1; 0 before the video */
};

static double level_v(const struct drivers *drivers, uint32_t offset)
{
    return (int16_t)drivers->levels[offset / 4] * 1e-3;
}

static double common_v(const struct drivers *drivers)
{
    double swing_v = level_v(drivers, TCON_REG_COMMON_SWING_MV);
    return drivers->vcom_v + (drivers->pins & TCON_PIN_COMMON_HIGH ? swing_v : -swing_v);
}

static bool is_full(const struct drivers *drivers)
{
    return drivers->setup->circuit.model == PANEL_MODEL_FULL;
}

/* The references and VCOM rise while AVDD is on. They move in steps, one at each pin change. */
static void settle(struct drivers *drivers)
{
    const double settle_ns = is_full(drivers) ? 1e9 * drivers->setup->driver.settle_s : 0;
    const double left =
        settle_ns > 0 ? exp((drivers->settled_ns - drivers->now_ns) / settle_ns) : 0;
    const double gain =
        settle_ns == 0 || (drivers->has_levels && drivers->pins & TCON_PIN_RAIL_AVDD);
    const double vcom_v = gain * level_v(drivers, TCON_REG_VCOM_MV);
    drivers->gain = gain + (drivers->gain - gain) * left;
    drivers->vcom_v = vcom_v + (drivers->vcom_v - vcom_v) * left;
    drivers->settled_ns = drivers->now_ns;
}

static double amplified_v(const struct drivers *drivers, unsigned output, double level_v)
{
    const struct panel_source_driver *driver = &drivers->setup->driver;
    if (!is_full(drivers)) {
        return level_v;
    }
    const double volts = drivers->gain * level_v + panel_output_deviation_v(driver, output);
    return driver->avdd_v > 0 ? CLAMP(volts, 0, driver->avdd_v) : volts;
}

static uint32_t codes_in_pair(const struct drivers *drivers)
{
    return (1U << drivers->setup->driver.bits) / (drivers->setup->driver.reference_count - 1);
}

static double reference_v(const struct drivers *drivers, bool negative, uint32_t index)
{
    const struct panel_ladder *ladder = &drivers->setup->driver.ladder;
    const uint32_t first =
        negative ? TCON_REG_REFERENCE_NEGATIVE_MV : TCON_REG_REFERENCE_POSITIVE_MV;
    return ladder->is_fixed ? ladder->fixed_v[negative][index]
                            : level_v(drivers, first + 4 * index);
}

/* While POL is low. */
static bool is_negative(const struct drivers *drivers, unsigned output)
{
    const uint32_t polarity = drivers->setup->driver.bus.polarity;
    return polarity == PANEL_POLARITY_PER_CODE ? drivers->latched[output] & TCON_BUS_NEGATIVE
                                               : polarity == PANEL_POLARITY_ALTERNATE && output % 2;
}

/* `tick` counts for an oscillating driver alone. */
static double output_v(const struct drivers *drivers, unsigned output, uint32_t tick)
{
    const struct panel_source_driver *driver = &drivers->setup->driver;
    const uint32_t pins = drivers->latch_pins;
    const bool negative = is_negative(drivers, output) == !(pins & TCON_PIN_SOURCE_POLARITY);
    const uint32_t code = drivers->latched[output] % (1U << driver->bits);
    const struct panel_rung rung = panel_ladder_rung(driver, code);
    const uint32_t signals = drivers->levels[TCON_REG_OSCILLATOR_TICK / 4 + tick];
    const double share =
        driver->oscillating ? panel_takes_upper_reference(driver, signals, code) : rung.share;
    const double amplitude_v = (1 - share) * reference_v(drivers, negative, rung.reference) +
                               share * reference_v(drivers, negative, rung.reference + 1);
    const double offset_v =
        pins & TCON_PIN_SOURCE_OFFSET ? level_v(drivers, TCON_REG_OFFSET_MV) : 0;
    return drivers->setup->circuit.v_mid_v + (negative ? -amplitude_v : amplitude_v) +
           (pins & TCON_PIN_SOURCE_OFFSET_NEGATIVE ? -offset_v : offset_v);
}

static void set_outputs(struct drivers *drivers, double time_ns, uint32_t tick)
{
    for (unsigned output = 0; output < drivers->drive.outputs->len; output++) {
        signal_set(drivers->drive.outputs, output, time_ns,
                   amplified_v(drivers, output, output_v(drivers, output, tick)) -
                       drivers->drive.vcom_v);
    }
}

static void run_outputs_until(struct drivers *drivers, double until_ns)
{
    const uint32_t ticks = codes_in_pair(drivers);
    const uint32_t period_ns = drivers->levels[TCON_REG_OSCILLATOR_PERIOD_NS / 4];
    const double tick_ns = (double)period_ns / ticks;
    if (!drivers->setup->driver.oscillating || tick_ns == 0) {
        set_outputs(drivers, drivers->now_ns, 0);
        return;
    }
    uint64_t tick = (uint64_t)((drivers->now_ns - drivers->latch_ns) / tick_ns);
    for (; drivers->latch_ns + (double)tick * tick_ns < until_ns; tick++) {
        set_outputs(drivers, fmax(drivers->now_ns, drivers->latch_ns + (double)tick * tick_ns),
                    (uint32_t)(tick % ticks));
    }
}

static void latch(struct drivers *drivers)
{
    const unsigned first = drivers->next_load++ * drivers->drive.outputs->len;
    if (drivers->loads && first < drivers->loads->len) {
        drivers->latched = &g_array_index(drivers->loads, uint16_t, first);
    }
    drivers->latch_pins = drivers->pins;
    drivers->latch_ns = drivers->now_ns;
}

static void clock_gates(struct drivers *drivers)
{
    struct gate_line *gates = drivers->gates;
    for (unsigned line = drivers->drive.gates->len - 1; line > 0; line--) {
        gates[line].token = gates[line - 1].token;
        gates[line].dip_token = gates[line - 1].dip_token;
    }
    struct gate_line *first = gates + (drivers->setup->gate.lacks_dummy_line ? 1 : 0);
    first->token = drivers->pins & TCON_PIN_GATE_START;
    first->dip_token = drivers->pins & TCON_PIN_GATE_DIP;
    if (gates[1].token && drivers->now_ns >= (double)drivers->job->results.first_frame_ns) {
        drivers->frame++;
    }
}

static void set_switch(GPtrArray *switches, unsigned index, double time_ns, bool closed)
{
    signal_set(switches, index, time_ns + (closed ? SWITCH_LEAD_NS : -SWITCH_LEAD_NS), closed);
}

static void note_hold(struct drivers *drivers, uint32_t row, struct gate_line *gate)
{
    if (!gate->on) {
        gate->hold = (struct hold){drivers->frame - 1, row, drivers->now_ns, 0};
    } else if (gate->hold.start_ns > 0 && gate->hold.frame < drivers->setup->run.frames) {
        gate->hold.end_ns = drivers->now_ns;
        drivers->drive.end_ns = drivers->now_ns;
        g_array_append_val(drivers->drive.holds, gate->hold);
    }
}

/* The gate supplies ride on the common electrode. */
static double gate_rest_v(const struct job *job)
{
    return job->contents->setup.circuit.v_gate_off_v - job->scenario->config.vcom_mv * 1e-3;
}

static void set_gate(struct drivers *drivers, unsigned line)
{
    const struct panel_circuit *circuit = &drivers->setup->circuit;
    struct gate_line *gate = &drivers->gates[line];
    const bool on = gate->token && drivers->pins & TCON_PIN_GATE_ENABLE;
    const double dip_v = gate->dip_token ? level_v(drivers, TCON_REG_GATE_DIP_MV) : 0;
    signal_set(drivers->drive.gates, line, drivers->now_ns,
               gate_rest_v(drivers->job) +
                   (on ? circuit->v_gate_on_v - circuit->v_gate_off_v : -dip_v));
    if (on != gate->on) {
        gate->on = on;
        set_switch(drivers->drive.switches, line, drivers->now_ns, on);
        if (line - 1 < drivers->setup->video.timing.vactive) {
            note_hold(drivers, line - 1, gate);
        }
    }
}

static void set_pins(struct drivers *drivers, uint32_t pins)
{
    struct drive *drive = &drivers->drive;
    const uint32_t changed = pins ^ drivers->pins;
    const uint32_t rising = changed & pins;
    settle(drivers);
    drivers->pins = pins;
    if (rising & TCON_PIN_LEVELS_LOAD) {
        memcpy(drivers->levels, drivers->staged, sizeof drivers->levels);
        drivers->has_levels = true;
        settle(drivers);
    }
    if (rising & TCON_PIN_GATE_CLOCK) {
        clock_gates(drivers);
    }
    if (rising & TCON_PIN_SOURCE_LATCH) {
        latch(drivers);
    }
    if (rising & (TCON_PIN_GATE_CLOCK | TCON_PIN_SOURCE_LATCH)) {
        drive->start_ns = fmin(drive->start_ns, drivers->now_ns - 1);
    }
    for (unsigned line = 0; line < drive->gates->len; line++) {
        set_gate(drivers, line);
    }
    for (unsigned select = 0; select < drive->selects->len; select++) {
        if (changed & TCON_PIN_SELECT(select)) {
            set_switch(drive->selects, select, drivers->now_ns, pins & TCON_PIN_SELECT(select));
        }
    }
    signal_set(drive->common, 1, drivers->now_ns, drivers->vcom_v - drive->vcom_v);
    signal_set(drive->common, 0, drivers->now_ns,
               common_v(drivers) - drivers->job->scenario->config.vcom_mv * 1e-3);
}

static void play(struct drivers *drivers, const struct event *event)
{
    if (drivers->latched && (double)event->time_ns > drivers->now_ns) {
        run_outputs_until(drivers, (double)event->time_ns);
    }
    drivers->now_ns = (double)event->time_ns;
    if (event->kind == EVENT_WRITE) {
        drivers->staged[event->offset / 4] = event->value;
    } else if (event->kind == EVENT_LINE) {
        drivers->loads = event->loads;
        drivers->next_load = 0;
    } else {
        set_pins(drivers, event->value);
    }
}

struct drive drive_decode(const struct job *job, const GArray *events)
{
    const struct panel_setup *setup = &job->contents->setup;
    const uint32_t rows = setup->video.timing.vactive;
    struct drivers drivers = {
        .job = job, .setup = setup, .gates = g_new0(struct gate_line, rows + 2)};
    drivers.drive = (struct drive){
        .outputs = signals_new(
            3 * setup->video.timing.hactive / setup->circuit.demux,
            setup->driver.slew_v_per_us > 0 ? -job->scenario->config.vcom_mv * 1e-3 : 0),
        .selects = signals_new(setup->circuit.demux, 0),
        .gates = signals_new(rows + 2, gate_rest_v(job)),
        .switches = signals_new(rows + 2, 0),
        .common = signals_new(2, 0),
        .holds = g_array_new(false, false, sizeof(struct hold)),
        .vcom_v = job->scenario->config.vcom_mv * 1e-3,
        .start_ns = INFINITY,
    };
    for (unsigned index = 0;
         index < events->len && drivers.drive.holds->len < rows * setup->run.frames; index++) {
        play(&drivers, &g_array_index(events, struct event, index));
    }
    g_free(drivers.gates);
    return drivers.drive;
}

void drive_clear(struct drive *drive)
{
    g_ptr_array_unref(drive->outputs);
    g_ptr_array_unref(drive->selects);
    g_ptr_array_unref(drive->gates);
    g_ptr_array_unref(drive->switches);
    g_ptr_array_unref(drive->common);
    g_array_unref(drive->holds);
}
