/* Clocks codes into the source driver. */
#ifndef HAL_GPIO_SHIFTER_H
#define HAL_GPIO_SHIFTER_H

#include <tconsim/hal_gpio.h>

/* Lays the bus's wires out and times them, with every output inactive. False: they are spread over
 * too many banks. */
bool gpio_shifter_init(struct hal *hal);

/* Sends the codes for outputs `first` to `end` - 1. */
void gpio_shift(const struct hal *hal, const struct hal_load *load, uint32_t start_clocks,
                uint32_t first, uint32_t end);

static inline uint32_t gpio_shift_ns(const struct hal *hal, uint32_t codes)
{
    return hal->shift_setup_ns + codes * hal->code_ns;
}

#endif
