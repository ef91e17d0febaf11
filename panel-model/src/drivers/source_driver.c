#include "drivers/source_driver.h"

#include <string.h>

#include "array/ops.h"

#define CODES_IN_BURST_CLOCK 3U
#define SIGN_RUN 64U

static void start(struct source_driver *driver)
{
    if (driver->started) {
        VIOLATE(driver->monitor, START_WITHOUT_LATCH);
    }
    driver->started = true;
    driver->taken = 0;
}

void source_driver_clock(struct source_driver *driver, uint32_t bus)
{
    const bool start_is_high = bus & TCON_BUS_START;

    if (start_is_high && driver->start_was_high) {
        VIOLATE(driver->monitor, START_WIDTH);
        driver->taken = 0;
    } else if (start_is_high) {
        start(driver);
    }
    driver->start_was_high = start_is_high;
    if (driver->started && driver->taken < driver->outputs) {
        driver->shifted[driver->taken++] = (uint16_t)(bus & (TCON_BUS_CODE | TCON_BUS_NEGATIVE));
    }
}

uint32_t source_load_bytes(const struct tcon_load_descriptor *load, uint32_t outputs)
{
    const uint32_t even_end = outputs > 0 ? load->even + (outputs - 1) / 2 * load->stride + 1 : 0;
    const uint32_t odd_end = outputs > 1 ? load->odd + (outputs - 2) / 2 * load->stride + 1 : 0;

    return even_end > odd_end ? even_end : odd_end;
}

static void gather_codes(uint16_t *restrict levels, const struct tcon_load_descriptor *load,
                         const uint8_t *restrict codes, uint32_t count)
{
    const uint8_t *even = codes + load->even;
    const uint8_t *odd = codes + load->odd;
    const size_t stride = load->stride;

    if (stride == 2 && odd == even + 1) { /* in a row, which vectorises */
        for (size_t output = 0; output < count; output++) {
            levels[output] = even[output];
        }
        return;
    }
#pragma GCC unroll 4
    for (size_t pair = 0; pair < count / 2; pair++) {
        levels[2 * pair] = even[pair * stride];
        levels[2 * pair + 1] = odd[pair * stride];
    }
    if (count % 2) {
        levels[count - 1] = even[count / 2 * stride];
    }
}

static void add_signs(uint16_t *restrict levels, const struct tcon_load_descriptor *load,
                      uint32_t count)
{
    const uint32_t run = SIGN_RUN / load->sign_period * load->sign_period;
    uint16_t signs[SIGN_RUN] = {0};

    for (uint32_t at = 0, bit = 0; at < run; at++) {
        signs[at] = load->negative >> bit & 1 ? LEVEL_NEGATIVE : 0;
        bit = bit + 1 == load->sign_period ? 0 : bit + 1;
    }
    for (size_t first = 0; first < count; first += run) {
        const size_t length = count - first < run ? count - first : run;

        for (size_t at = 0; at < length; at++) {
            levels[first + at] |= signs[at];
        }
    }
}

void source_driver_burst(struct source_driver *driver, const struct tcon_load_descriptor *load,
                         const uint8_t *codes, uint32_t outputs, uint32_t start_clocks)
{
    if (start_clocks == 0) {
        return;
    }
    start(driver);
    driver->taken = outputs < driver->outputs ? outputs : driver->outputs;
    gather_codes(driver->shifted, load, codes, driver->taken);
    add_signs(driver->shifted, load, driver->taken);
    if (start_clocks > 1) {
        const uint32_t missed = (start_clocks - 1) * CODES_IN_BURST_CLOCK;

        VIOLATE(driver->monitor, START_WIDTH);
        if (missed < driver->taken) {
            memmove(driver->shifted, driver->shifted + missed,
                    (driver->taken - missed) * sizeof *driver->shifted);
        }
    }
}

void source_driver_latch(struct source_driver *driver, bool inverted)
{
    const uint16_t flip = inverted ? LEVEL_NEGATIVE : 0;
    const size_t outputs = driver->outputs;

    if (!driver->started) {
        VIOLATE(driver->monitor, LATCH_WITHOUT_DATA);
    } else if (driver->taken < outputs) {
        VIOLATE(driver->monitor, DATA_SHORT);
    }
    driver->started = false;
    for (size_t output = 0; output < outputs; output++) {
        driver->latched[output] = driver->shifted[output] ^ flip;
    }
}
