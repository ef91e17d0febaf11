#include "drivers/gate_driver.h"

#include <string.h>

#include <tconsim/pins.h>

static void shift(const struct gate_driver *driver, struct tokens *tokens, bool enters)
{
    uint32_t kept = 0;

    for (uint32_t index = 0; index < tokens->count; index++) {
        if (tokens->lines[index] < driver->rows) {
            tokens->lines[kept++] = tokens->lines[index] + 1;
        }
    }
    if (enters && kept < GATE_MAX_TOKENS) {
        tokens->lines[kept++] = driver->part->lacks_dummy_line ? 0 : -1;
    }
    tokens->count = kept;
}

static bool holds(const struct tokens *tokens, int32_t line)
{
    for (uint32_t index = 0; index < tokens->count; index++) {
        if (tokens->lines[index] == line) {
            return true;
        }
    }
    return false;
}

static uint32_t rows_with_token(const struct gate_driver *driver)
{
    uint32_t rows = 0;

    for (uint32_t index = 0; index < driver->on.count; index++) {
        rows += driver->on.lines[index] >= 0 && driver->on.lines[index] < driver->rows;
    }
    return rows;
}

bool gate_driver_has_token(const struct gate_driver *driver, int32_t stage)
{
    return holds(&driver->on, stage);
}

static int32_t line_of(const struct gate_driver *driver, int32_t stage)
{
    return driver->part->scans_up ? driver->rows - 1 - stage : stage;
}

/* A driver whose top clock is known, or that has no enable, may be clocked fast between frames. */
static bool clock_is_short(const struct gate_driver *driver)
{
    const bool may_hurry = (driver->part->clock.max_hz > 0 || driver->part->lacks_enable) &&
                           rows_with_token(driver) == 0;

    return driver->clocked && !may_hurry &&
           (driver->monitor->now_ns - driver->clock_ns) * 4 < 3 * driver->line_ns;
}

void gate_driver_clock(struct gate_driver *driver, uint32_t pins)
{
    struct monitor *monitor = driver->monitor;

    if (clock_is_short(driver)) {
        VIOLATE(monitor, GATE_CLOCK_SHORT);
    }
    if (driver->enabled && pins & TCON_PIN_GATE_ENABLE && rows_with_token(driver) > 0) {
        VIOLATE(monitor, GATE_ON_AT_CLOCK);
    }
    driver->clocked = true;
    driver->clock_ns = monitor->now_ns;
    driver->start_clocks = pins & TCON_PIN_GATE_START ? driver->start_clocks + 1 : 0;
    shift(driver, &driver->on,
          driver->start_clocks == 1 || driver->start_clocks > driver->part->start_clocks);
    shift(driver, &driver->dip, pins & TCON_PIN_GATE_DIP && !driver->part->lacks_dip);
    monitor->gate_line =
        driver->on.count ? line_of(driver, driver->on.lines[driver->on.count - 1]) : NO_GATE_LINE;
}

/* An inverted enable is on during the guard alone, which is the end of the line however long. */
static bool pulse_is_short(const struct gate_driver *driver)
{
    const uint64_t on_ns = driver->monitor->now_ns - driver->enable_ns;
    const uint64_t since_clock_ns = driver->monitor->now_ns - driver->clock_ns;

    return on_ns * 16 < driver->line_ns ||
           (on_ns * 3 < driver->line_ns && since_clock_ns > on_ns + driver->line_ns / 2);
}

void gate_driver_enable(struct gate_driver *driver, bool enabled)
{
    struct monitor *monitor = driver->monitor;

    if (enabled && !driver->enabled) {
        driver->enable_ns = monitor->now_ns;
        if (rows_with_token(driver) > 1) {
            VIOLATE(monitor, GATES_TOGETHER);
        }
    } else if (!enabled && driver->enabled && rows_with_token(driver) > 0 &&
               pulse_is_short(driver)) {
        VIOLATE(monitor, GATE_PULSE_SHORT);
    }
    driver->enabled = enabled;
}

static struct gate_level wanted_level(const struct gate_driver *driver, int32_t line)
{
    if (driver->enabled && holds(&driver->on, line)) {
        return (struct gate_level){driver->swing_v, true};
    }
    return (struct gate_level){holds(&driver->dip, line) ? -driver->dip_v : 0, false};
}

uint32_t gate_driver_update(struct gate_driver *driver, struct gate_change *changes)
{
    int32_t lines[GATE_MAX_CHANGES];
    const uint32_t were_active = driver->active_count;
    const uint32_t line_count = were_active + driver->on.count + driver->dip.count;
    uint32_t change_count = 0;

    memcpy(lines, driver->active, were_active * sizeof *lines);
    memcpy(lines + were_active, driver->on.lines, driver->on.count * sizeof *lines);
    memcpy(lines + were_active + driver->on.count, driver->dip.lines,
           driver->dip.count * sizeof *lines);
    driver->active_count = line_count - were_active;
    memcpy(driver->active, lines + were_active, driver->active_count * sizeof *lines);
    for (uint32_t index = 0; index < line_count; index++) {
        struct gate_level *level = &driver->levels[lines[index] + 1];
        const struct gate_level wanted = wanted_level(driver, lines[index]);

        if (wanted.volts != level->volts || wanted.on != level->on) {
            changes[change_count++] = (struct gate_change){
                line_of(driver, lines[index]), wanted.volts, wanted.volts - level->volts,
                wanted.on && !level->on, level->on && !wanted.on};
            *level = wanted;
        }
    }
    return change_count;
}

void gate_driver_clear(struct gate_driver *driver)
{
    driver->on.count = 0;
    driver->dip.count = 0;
    driver->monitor->gate_line = NO_GATE_LINE;
}
