/* Clocks codes into the source driver. */
#ifndef HAL_GPIO_SHIFTER_H
#define HAL_GPIO_SHIFTER_H

#include <tconsim/hal_gpio.h>

/* Builds the tables for the bus's wires, and measures how fast they can be driven for the generic
 * driver. Every output stays inactive. Returns false if the wires are spread over too many
 * banks. */
bool gpio_shifter_init(struct hal *hal);

/* Switches to another source driver's bus, and measures the speed again. Returns false if a lane
 * that it needs is not wired properly. */
bool gpio_shifter_set_bus(struct hal *hal, const struct hal_source_bus *bus);

/* One load of a line. */
struct gpio_shift {
    const struct hal_load *load;
    uint32_t outputs, start_clocks;
};

/* Sends part of a load: the clocks from `first` to `end` - 1. */
void gpio_shift(const struct hal *hal, const struct gpio_shift *shift, uint32_t first,
                uint32_t end);

static inline uint32_t gpio_clocks(const struct hal *hal, uint32_t outputs)
{
    return hal->bus.lead_clocks + (outputs + hal->bus.lanes - 1) / hal->bus.lanes;
}

static inline uint32_t gpio_shift_ns(const struct hal *hal, uint32_t clocks)
{
    return hal->shift_setup_ns + clocks * hal->clock_ns;
}

#endif
