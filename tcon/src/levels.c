#include "levels.h"

#include <tconsim/tcon.h>

#include "derived.h"

void levels_weigh_ticks(uint8_t *ticks, uint32_t tick_count)
{
    for (uint32_t weight = tick_count / 2; weight > 0; weight /= 2) {
        for (uint32_t owned = 0; owned < weight; owned++) {
            *ticks++ = (uint8_t)weight;
        }
    }
    *ticks = 0;
}

/* A swinging common electrode supplies part of each voltage, and the references the rest. */
bool levels_stage_gray(struct hal *hal, const struct tcon_config *config)
{
    const uint32_t count = (uint32_t)config->reference_count;
    const uint32_t tick_count = (1U << config->bits) / (count - 1);
    int16_t references_mv[2][HAL_MAX_REFERENCES];
    uint8_t ticks[HAL_MAX_TICKS];

    for (uint32_t at = 0; at < 2 * count; at++) {
        references_mv[at % 2][at / 2] =
            (int16_t)(config->reference_mv[at % 2][at / 2] - config->common_swing_mv);
    }
    levels_weigh_ticks(ticks, tick_count);
    return hal_set_gray(hal, &(struct hal_gray){
                                 .reference_count = count,
                                 .positive_mv = references_mv[0],
                                 .negative_mv = references_mv[1],
                                 .period_ns = (uint32_t)config->oscillator_period_ns,
                                 .tick_count = config->oscillating ? tick_count : 0,
                                 .ticks = ticks,
                             });
}

static int32_t dip_mv(const struct tcon_config *config)
{
    if (config->gate == TCON_GATE_TWO_LEVEL) {
        return 0;
    }
    return config->gate_dip_mv < 0 ? (int32_t)automatic_dip_mv(config) : config->gate_dip_mv;
}

bool levels_stage_bias(struct hal *hal, const struct tcon_config *config, int32_t vcom_mv)
{
    return hal_set_bias(hal, &(struct hal_bias){vcom_mv, config->common_swing_mv, dip_mv(config),
                                                config->precharge_vm_mv});
}

bool tcon_stage_levels(struct hal *hal, const struct tcon_config *config)
{
    return levels_stage_gray(hal, config) && levels_stage_bias(hal, config, config->vcom_mv);
}
