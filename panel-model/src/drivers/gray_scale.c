#include "drivers/gray_scale.h"

#include <math.h>

float analog_volts(uint32_t register_mv)
{
    return (float)(int16_t)register_mv / 1000;
}

/* Codes between two neighbouring references. */
static uint32_t steps_in_pair(const struct panel_source_driver *driver)
{
    return (1U << driver->bits) / (driver->reference_count - 1);
}

static uint32_t low_bits(const struct panel_source_driver *driver, uint32_t level)
{
    return level % steps_in_pair(driver);
}

struct panel_rung panel_ladder_rung(const struct panel_source_driver *driver, double code)
{
    const uint32_t *taps = driver->ladder.taps;
    const uint32_t last_pair = driver->reference_count - 2;
    uint32_t pair = 0;

    if (driver->ladder.tap_count == 0) {
        const double position = code / steps_in_pair(driver);

        pair = position < last_pair ? (uint32_t)position : last_pair;
        return (struct panel_rung){pair, position - pair};
    }
    while (pair < last_pair && code >= taps[pair + 1]) {
        pair++;
    }
    return (struct panel_rung){pair, (code - taps[pair]) / (taps[pair + 1] - taps[pair])};
}

static struct panel_rung rung_of(const struct panel_source_driver *driver, uint32_t level)
{
    return panel_ladder_rung(driver, level % (1U << driver->bits));
}

static float reference_volts(const struct panel_source_driver *driver,
                             const struct analog_levels *levels, bool negative, uint32_t index)
{
    return driver->ladder.is_fixed ? (float)driver->ladder.fixed_v[negative][index]
                                   : analog_volts(levels->reference_mv[negative][index]);
}

static float level_volts(const struct panel_source_driver *driver,
                         const struct analog_levels *levels, uint32_t level, float share)
{
    const bool negative = level & LEVEL_NEGATIVE;
    const uint32_t pair = rung_of(driver, level).reference;
    const float lower_v = reference_volts(driver, levels, negative, pair);
    const float upper_v = reference_volts(driver, levels, negative, pair + 1);
    const float volts = lower_v + (upper_v - lower_v) * share;

    return negative ? -volts : volts;
}

static uint32_t tick_signals(const struct panel_source_driver *driver,
                             const struct analog_levels *levels, uint32_t tick)
{
    return low_bits(driver, levels->ticks[tick]);
}

/* T: the OR of the signals that the code's low bits gate. An inverting driver makes T for a duty
 * above a half by inverting that of the duty as far below. */
bool panel_takes_upper_reference(const struct panel_source_driver *driver, uint32_t signals,
                                 uint32_t code)
{
    const uint32_t steps = steps_in_pair(driver);
    const uint32_t duty = low_bits(driver, code);

    if (driver->oscillating == PANEL_GRAY_INVERTING && 2 * duty > steps) {
        return !(signals & (steps - duty));
    }
    return signals & duty;
}

static float share_of_ticks(const struct panel_source_driver *driver,
                            const struct analog_levels *levels, uint32_t level)
{
    const uint32_t ticks = steps_in_pair(driver);
    uint32_t high = 0;

    for (uint32_t tick = 0; tick < ticks; tick++) {
        high += panel_takes_upper_reference(driver, tick_signals(driver, levels, tick), level);
    }
    return (float)high / (float)ticks;
}

/* One segment for each run of equal ticks. */
static bool split_period(const struct panel_source_driver *driver,
                         const struct analog_levels *levels, struct waveform *waveform)
{
    const uint32_t ticks = steps_in_pair(driver);
    bool apart = true;

    for (uint32_t tick = 0; tick < ticks; tick++) {
        const uint32_t signals = tick_signals(driver, levels, tick);

        apart = apart && (signals & (signals - 1)) == 0;
        if (tick + 1 == ticks || signals != tick_signals(driver, levels, tick + 1)) {
            const uint32_t segment = waveform->segment_count++;

            waveform->end_us[segment] = levels->oscillator_period_ns * 1e-3 * (tick + 1) / ticks;
            for (uint32_t level = 0; level < LEVEL_COUNT; level++) {
                waveform->volts[segment][level] =
                    level_volts(driver, levels, level,
                                panel_takes_upper_reference(driver, signals, level) ? 1 : 0);
            }
        }
    }
    return apart;
}

bool gray_scale_waveform(const struct panel_source_driver *driver,
                         const struct analog_levels *levels, struct waveform *waveform)
{
    waveform->largest_v = 0;
    for (uint32_t level = 0; level < LEVEL_COUNT; level++) {
        const float share = driver->oscillating ? share_of_ticks(driver, levels, level)
                                                : (float)rung_of(driver, level).share;

        waveform->mean_volts[level] = level_volts(driver, levels, level, share);
        waveform->largest_v = fmaxf(waveform->largest_v, fabsf(waveform->mean_volts[level]));
    }
    waveform->segment_count = 0;
    return !driver->oscillating || levels->oscillator_period_ns == 0 ||
           split_period(driver, levels, waveform);
}
