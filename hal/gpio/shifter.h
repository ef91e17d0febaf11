/* Clocks codes into the source driver. */
#ifndef HAL_GPIO_SHIFTER_H
#define HAL_GPIO_SHIFTER_H

#include <tconsim/hal_gpio.h>

/* Lays the bus's wires out and times them for the generic driver, with every output inactive.
 * False: they are spread over too many banks. */
bool gpio_shifter_init(struct hal *hal);

/* Times them again for another driver. False: one of its lanes is not wired as it must be. */
bool gpio_shifter_set_bus(struct hal *hal, const struct hal_source_bus *bus);

/* One load of a line. */
struct gpio_shift {
    const struct hal_load *load;
    uint32_t outputs, start_clocks;
};

/* Sends its clocks `first` to `end` - 1. */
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
