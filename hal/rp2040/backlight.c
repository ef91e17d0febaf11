#include "backlight.h"

#include <hardware/gpio.h>
#include <hardware/pwm.h>

#define PWM_HZ 25000U /* above hearing, since an LED driver's coil sings */

/* Switches through the pad's override, which acts at once. A new PWM duty cycle would take effect
 * only at the end of a period. */
void backlight_switch(struct hal_rp2040_pin pin, bool is_lit)
{
    const uint32_t lit = pin.active_low ? GPIO_OVERRIDE_INVERT : GPIO_OVERRIDE_NORMAL;
    const uint32_t dark = pin.active_low ? GPIO_OVERRIDE_HIGH : GPIO_OVERRIDE_LOW;

    gpio_set_outover(pin.gpio, is_lit ? lit : dark);
}

void backlight_dim(struct hal_rp2040_pin pin, uint32_t permille)
{
    pwm_set_gpio_level(pin.gpio, (uint16_t)permille);
}

void backlight_connect(struct hal_rp2040_pin pin, uint32_t clock_hz)
{
    pwm_config config = pwm_get_default_config();

    pwm_config_set_clkdiv_int(&config, clock_hz / (PWM_HZ * HAL_FULL_BRIGHTNESS));
    pwm_config_set_wrap(&config, HAL_FULL_BRIGHTNESS - 1);
    pwm_init(pwm_gpio_to_slice_num(pin.gpio), &config, false);
    /* Selecting the PWM function clears the pad's override. Until the override is set again, the
     * PWM output itself must keep the backlight off. */
    backlight_dim(pin, pin.active_low ? HAL_FULL_BRIGHTNESS : 0);
    pwm_set_enabled(pwm_gpio_to_slice_num(pin.gpio), true);
    gpio_set_function(pin.gpio, GPIO_FUNC_PWM);
    backlight_switch(pin, false);
    backlight_dim(pin, HAL_FULL_BRIGHTNESS);
}
