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

static float level_volts(const struct panel_source_driver *driver,
                         const struct analog_levels *levels, uint32_t level, float share)
{
    const bool negative = level & LEVEL_NEGATIVE;
    const uint32_t code = level % (1U << driver->bits);
    const uint32_t pair = code * (driver->reference_count - 1) >> driver->bits;
    const uint32_t *pair_mv = &levels->reference_mv[negative][pair];
    const float lower_v = analog_volts(pair_mv[0]);
    const float volts = lower_v + (analog_volts(pair_mv[1]) - lower_v) * share;

    return negative ? -volts : volts;
}

static uint32_t tick_signals(const struct panel_source_driver *driver,
                             const struct analog_levels *levels, uint32_t tick)
{
    return low_bits(driver, levels->ticks[tick]);
}

static float share_of_ticks(const struct panel_source_driver *driver,
                            const struct analog_levels *levels, uint32_t level)
{
    const uint32_t ticks = steps_in_pair(driver);
    uint32_t high = 0;

    for (uint32_t tick = 0; tick < ticks; tick++) {
        high += (tick_signals(driver, levels, tick) & level) != 0;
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
                    level_volts(driver, levels, level, signals & level ? 1 : 0);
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
        const float share = driver->oscillating
                                ? share_of_ticks(driver, levels, level)
                                : (float)low_bits(driver, level) / (float)steps_in_pair(driver);

        waveform->mean_volts[level] = level_volts(driver, levels, level, share);
        waveform->largest_v = fmaxf(waveform->largest_v, fabsf(waveform->mean_volts[level]));
    }
    waveform->segment_count = 0;
    return !driver->oscillating || levels->oscillator_period_ns == 0 ||
           split_period(driver, levels, waveform);
}
