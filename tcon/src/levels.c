#include "levels.h"

#include "gate_dip.h"
#include "oscillating_gray.h"

/* Optional in the HAL: its address is NULL if the port has none. */
#pragma weak hal_set_brightness

/* With a swinging VCOM, the swing supplies part of the voltage across the crystal, so the gamma
 * references supply only the rest. */
static bool levels_stage_gray(struct hal *hal, const struct tcon_config *config)
{
    const uint32_t count = (uint32_t)config->reference_count;
    const uint32_t tick_count = (1U << config->bits) / (count - 1);
    int16_t references_mv[2][HAL_MAX_REFERENCES];
    uint8_t ticks[HAL_MAX_TICKS];

    for (uint32_t at = 0; at < 2 * count; at++) {
        references_mv[at % 2][at / 2] =
            (int16_t)(config->reference_mv[at % 2][at / 2] - config->common_swing_mv);
    }
    oscillating_gray_ticks(ticks, tick_count);
    return hal_set_gray(hal, &(struct hal_gray){
                                 .reference_count = count,
                                 .positive_mv = references_mv[0],
                                 .negative_mv = references_mv[1],
                                 .period_ns = (uint32_t)config->oscillator_period_ns,
                                 .tick_count = config->oscillating ? tick_count : 0,
                                 .ticks = ticks,
                             });
}

static bool stage_bias(struct hal *hal, const struct tcon_config *config, int32_t vcom_mv)
{
    return hal_set_bias(hal,
                        &(struct hal_bias){vcom_mv, config->common_swing_mv,
                                           (int32_t)gate_dip_mv(config), config->precharge_vm_mv});
}

static bool check_staged(struct health *health, bool is_staged)
{
    if (!is_staged) {
        health_fail_port(health, "the port would not take the analog levels");
    }
    return is_staged;
}

bool levels_stage_bias(struct health *health, const struct tcon_config *config, int32_t vcom_mv)
{
    return check_staged(health, stage_bias(health->hal, config, vcom_mv));
}

bool levels_can_dim(void)
{
    return hal_set_brightness != NULL;
}

void levels_stage_brightness(struct hal *hal, uint32_t permille)
{
    const bool is_staged = levels_can_dim() && hal_set_brightness(hal, permille);

    if (!is_staged && permille != HAL_FULL_BRIGHTNESS) {
        log_numbers(hal, "the port cannot dim the backlight to #/1000", (int32_t)permille, 0);
    }
}

bool levels_stage(struct health *health, const struct tcon_config *config, struct levels levels)
{
    levels_stage_brightness(health->hal, levels.brightness_permille);
    return check_staged(health, levels_stage_gray(health->hal, config)) &&
           levels_stage_bias(health, config, levels.vcom_mv);
}

bool tcon_stage_levels(struct hal *hal, const struct tcon_config *config)
{
    return levels_stage_gray(hal, config) && stage_bias(hal, config, config->vcom_mv);
}
