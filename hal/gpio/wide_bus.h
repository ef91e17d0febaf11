/* Clocks codes into a real source driver: on several lanes, at either edge, and not too fast. */
#ifndef HAL_GPIO_WIDE_BUS_H
#define HAL_GPIO_WIDE_BUS_H

#include <tconsim/hal_gpio.h>

bool gpio_wide_is_wired(const struct hal_gpio_board *board, uint32_t lanes);

/* Measures the CPU's speed, and returns how many rounds of the delay loop last at least
 * `pause_ns`. */
uint32_t gpio_wide_pause_loops(struct hal *hal, uint32_t pause_ns);

/* Sends the load's clocks `first` to `end` - 1, and leaves the clock and STH inactive. */
void gpio_wide_shift(const struct hal *hal, const struct hal_load *load, uint32_t outputs,
                     uint32_t start_clocks, uint32_t first, uint32_t end);

#endif
