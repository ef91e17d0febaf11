#include "drivers/ratings.h"

#include <math.h>

#include <tconsim/pins.h>

#define HALF_MILLIVOLT 5e-4

void ratings_init(struct ratings *ratings, const struct panel_setup *setup, struct monitor *monitor)
{
    *ratings = (struct ratings){
        .setup = setup,
        .monitor = monitor,
        .bus_clock = {.monitor = monitor,
                      .limits = &setup->driver.bus.clock,
                      .too_fast = PANEL_VIOLATION_BUS_CLOCK_FAST,
                      .too_narrow = PANEL_VIOLATION_BUS_CLOCK_WIDTH,
                      .setup = PANEL_VIOLATION_BUS_SETUP,
                      .hold = PANEL_VIOLATION_BUS_HOLD},
        .latch = {.monitor = monitor,
                  .limits = &setup->driver.bus.latch,
                  .too_narrow = PANEL_VIOLATION_LATCH_WIDTH,
                  .setup = PANEL_VIOLATION_POLARITY_SETUP,
                  .hold = PANEL_VIOLATION_POLARITY_HOLD},
        .gate_clock = {.monitor = monitor,
                       .limits = &setup->gate.clock,
                       .too_fast = PANEL_VIOLATION_GATE_CLOCK_FAST,
                       .too_narrow = PANEL_VIOLATION_GATE_CLOCK_WIDTH,
                       .setup = PANEL_VIOLATION_GATE_START_SETUP,
                       .hold = PANEL_VIOLATION_GATE_START_HOLD},
        .enable = {.monitor = monitor,
                   .limits = &setup->gate.enable,
                   .too_narrow = PANEL_VIOLATION_GATE_ENABLE_WIDTH},
        .lowest_v = setup->circuit.v_mid_v,
        .highest_v = setup->circuit.v_mid_v,
    };
}

static void note_strobe(struct clock_watch *watch, uint32_t changed, uint32_t pins, uint32_t strobe,
                        uint32_t read_pins)
{
    if (changed & (strobe | read_pins)) {
        clock_watch_note(
            watch, (struct clock_event){changed & strobe, pins & strobe, changed & read_pins});
    }
}

void ratings_note_pins(struct ratings *ratings, uint32_t before, uint32_t pins)
{
    const struct panel_gate_driver *gate = &ratings->setup->gate;
    const uint32_t changed = before ^ pins;

    note_strobe(&ratings->latch, changed, pins, TCON_PIN_SOURCE_LATCH, TCON_PIN_SOURCE_POLARITY);
    note_strobe(&ratings->gate_clock, changed, pins, TCON_PIN_GATE_CLOCK,
                TCON_PIN_GATE_START | (gate->lacks_dip ? 0 : TCON_PIN_GATE_DIP));
    note_strobe(&ratings->enable, changed, pins, gate->lacks_enable ? 0 : TCON_PIN_GATE_ENABLE, 0);
}

void ratings_note_bus(struct ratings *ratings, uint64_t before, uint64_t bus)
{
    const uint64_t changed = before ^ bus;
    const bool is_active =
        !(bus & TCON_BUS_CLOCK) == (ratings->setup->driver.bus.falling_edge != 0);

    clock_watch_note(&ratings->bus_clock,
                     (struct clock_event){changed & TCON_BUS_CLOCK, is_active,
                                          changed & ~(uint64_t)TCON_BUS_CLOCK});
}

void ratings_note_levels(struct ratings *ratings, const struct waveform *waveform, float offset_v)
{
    const double middle_v = ratings->setup->circuit.v_mid_v;

    ratings->lowest_v = ratings->highest_v = middle_v;
    for (uint32_t level = 0; level < LEVEL_COUNT; level++) {
        const double volts = middle_v + waveform->mean_volts[level];

        ratings->lowest_v = fmin(ratings->lowest_v, volts - fabsf(offset_v));
        ratings->highest_v = fmax(ratings->highest_v, volts + fabsf(offset_v));
    }
}

static bool exceeds(double volts, double limit_v)
{
    return limit_v > 0 && volts > limit_v + HALF_MILLIVOLT;
}

/* Where AVDD is not known, the outputs must at least fit under the highest that is allowed. */
void ratings_check_voltages(const struct ratings *ratings, float dip_v)
{
    const struct panel_setup *setup = ratings->setup;
    const struct panel_source_driver *driver = &setup->driver;
    const double top_v = driver->avdd_v > 0 ? driver->avdd_v : driver->max_avdd_v;
    const double margin_v = driver->output_margin_v;

    if (exceeds(driver->avdd_v, driver->max_avdd_v) ||
        exceeds(driver->min_avdd_v, driver->avdd_v)) {
        VIOLATE(ratings->monitor, AVDD_RANGE);
    }
    if ((margin_v > 0 || driver->max_avdd_v > 0) &&
        (exceeds(ratings->highest_v + margin_v, top_v) ||
         ratings->lowest_v < margin_v - HALF_MILLIVOLT)) {
        VIOLATE(ratings->monitor, OUTPUT_RANGE);
    }
    if (exceeds(setup->circuit.v_gate_on_v - setup->circuit.v_gate_off_v + dip_v,
                setup->gate.max_swing_v)) {
        VIOLATE(ratings->monitor, GATE_SWING);
    }
}
