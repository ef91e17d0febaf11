#include "drivers/source_driver.h"

#include <string.h>

#include "solver/ops.h"

#define CODES_IN_PIXEL 3U

uint64_t panel_bus_wires(const struct panel_source_bus *bus)
{
    uint64_t wires = TCON_BUS_CODE | TCON_BUS_NEGATIVE | TCON_BUS_START | TCON_BUS_CLOCK |
                     (bus->has_invert_pin ? TCON_BUS_INVERT : 0);

    for (uint32_t lane = 1; lane < bus->lanes; lane++) {
        wires |= (uint64_t)TCON_BUS_CODE << TCON_BUS_CODE_SHIFT(lane) |
                 (uint64_t)(bus->polarity == PANEL_POLARITY_PER_CODE)
                     << TCON_BUS_NEGATIVE_SHIFT(lane);
    }
    return wires;
}

/* A driver with one lane keeps each pixel whole, as one with three does. */
uint32_t panel_shift_group(const struct panel_setup *setup)
{
    const uint32_t lanes = setup->driver.bus.lanes;

    return lanes > 1 ? lanes : setup->circuit.demux > 1 ? 1 : CODES_IN_PIXEL;
}

void source_driver_init(struct source_driver *driver, const struct panel_setup *setup,
                        struct monitor *monitor)
{
    driver->monitor = monitor;
    driver->bus = setup->driver.bus;
    driver->bus.lanes += driver->bus.lanes == 0;
    driver->bus.start_clocks += driver->bus.start_clocks == 0;
    driver->outputs = 3 * setup->video.timing.hactive / setup->circuit.demux;
    driver->shift_group = panel_shift_group(setup);
}

static void start(struct source_driver *driver, bool latch_is_high)
{
    if (driver->started) {
        VIOLATE(driver->monitor, START_WITHOUT_LATCH);
    }
    if (latch_is_high && driver->bus.forbids_start_in_latch) {
        VIOLATE(driver->monitor, START_IN_LATCH);
    }
    driver->started = true;
    driver->clocks = driver->taken = 0;
}

static void take_codes(struct source_driver *driver, uint64_t bus)
{
    const uint64_t codes = driver->bus.has_invert_pin && bus & TCON_BUS_INVERT ? ~bus : bus;
    const uint32_t first = (driver->clocks - driver->bus.first_data_clock) * driver->bus.lanes;

    for (uint32_t lane = 0; lane < driver->bus.lanes && first + lane < driver->outputs; lane++) {
        driver->shifted[first + lane] =
            (uint16_t)((codes >> TCON_BUS_CODE_SHIFT(lane) & TCON_BUS_CODE) |
                       (bus >> TCON_BUS_NEGATIVE_SHIFT(lane) & 1) * LEVEL_NEGATIVE);
        driver->taken = first + lane + 1;
    }
}

/* A start pulse that is too wide holds the count, so the data land that many clocks early. */
void source_driver_clock(struct source_driver *driver, uint64_t bus, bool latch_is_high)
{
    const bool start_is_high = bus & TCON_BUS_START;

    if (start_is_high && !driver->start_was_high) {
        start(driver, latch_is_high);
    } else if (start_is_high && driver->clocks + 1 >= driver->bus.start_clocks) {
        VIOLATE(driver->monitor, START_WIDTH);
    } else if (start_is_high || driver->taken < driver->outputs) {
        driver->clocks++;
    } else {
        driver->start_was_high = false;
        return;
    }
    driver->start_was_high = start_is_high;
    if (driver->started && driver->clocks >= driver->bus.first_data_clock) {
        take_codes(driver, bus);
    }
}

static bool suits(const struct panel_source_bus *bus, const struct burst_format *format)
{
    return format->lanes == bus->lanes && format->lead_clocks == bus->first_data_clock &&
           format->falling_edge == (bus->falling_edge != 0);
}

/* On one lane, each clock too many of the start pulse costs a pixel. */
static void take_burst(struct source_driver *driver, const struct burst *burst)
{
    const uint32_t too_many = burst->start_clocks > driver->bus.start_clocks
                                  ? burst->start_clocks - driver->bus.start_clocks
                                  : 0;
    const uint32_t missed = too_many * (driver->bus.lanes > 1 ? driver->bus.lanes : CODES_IN_PIXEL);

    driver->taken = burst->count;
    memcpy(driver->shifted, burst->levels, burst->count * sizeof *driver->shifted);
    if (too_many > 0) {
        VIOLATE(driver->monitor, START_WIDTH);
        if (missed < driver->taken) {
            memmove(driver->shifted, driver->shifted + missed,
                    (driver->taken - missed) * sizeof *driver->shifted);
        }
    }
}

/* The usual load lands whole. Any other goes clock by clock, to show what the driver makes of it.
 */
void source_driver_burst(struct source_driver *driver, const struct burst *burst,
                         bool latch_was_high)
{
    const bool is_suited = suits(&driver->bus, &burst->format);

    if (is_suited && (burst->start_clocks == 1 || driver->bus.start_clocks == 1)) {
        start(driver, latch_was_high);
        take_burst(driver, burst);
        return;
    }
    if (!is_suited) {
        VIOLATE(driver->monitor, BUS_FORMAT);
    }
    for (uint32_t clock = 0; clock < burst_clocks(burst); clock++) {
        source_driver_clock(driver, burst_word(burst, clock), latch_was_high);
    }
    driver->start_was_high = false;
}

static void reverse_groups(struct source_driver *driver)
{
    const uint32_t group = driver->shift_group;

    for (uint32_t first = 0; first + group <= driver->outputs; first += group) {
        for (uint32_t lane = 0; lane < group; lane++) {
            driver->latched[driver->outputs - group - first + lane] = driver->shifted[first + lane];
        }
    }
}

void source_driver_latch(struct source_driver *driver, bool inverted)
{
    const uint32_t polarity = driver->bus.polarity;
    const uint16_t kept = polarity == PANEL_POLARITY_PER_CODE ? UINT16_MAX : TCON_BUS_CODE;
    const uint16_t flip = inverted ? LEVEL_NEGATIVE : 0;
    const uint16_t odd_flip = polarity == PANEL_POLARITY_ALTERNATE ? LEVEL_NEGATIVE : 0;
    const size_t outputs = driver->outputs;
    uint16_t *latched = driver->latched;

    if (!driver->started && !driver->bus.repeats_idle_latch) {
        VIOLATE(driver->monitor, LATCH_WITHOUT_DATA);
    } else if (driver->started && driver->taken < outputs) {
        VIOLATE(driver->monitor, DATA_SHORT);
    }
    driver->started = false;
    if (driver->bus.shifts_left) {
        reverse_groups(driver);
    } else {
        memcpy(latched, driver->shifted, outputs * sizeof *latched);
    }
    for (size_t output = 0; output < outputs; output++) {
        latched[output] = (latched[output] & kept) ^ flip;
    }
    for (size_t output = 1; odd_flip && output < outputs; output += 2) {
        latched[output] ^= odd_flip;
    }
}
