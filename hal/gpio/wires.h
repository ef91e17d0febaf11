/* From the HAL's pin words to a board's registers. */
#ifndef HAL_GPIO_WIRES_H
#define HAL_GPIO_WIRES_H

#include <tconsim/hal_gpio.h>

/* A host test names a function here, to see every write. */
#ifdef HAL_GPIO_STORE
void HAL_GPIO_STORE(volatile uint32_t *address, uint32_t value);
#else
#define HAL_GPIO_STORE(address, value) (*(address) = (value))
#endif

/* The register write that makes a pin high or low. */
struct wire_write {
    volatile uint32_t *address;
    uint32_t value;
};

/* `pin` must be wired. */
static inline struct wire_write wire_write_for(const struct hal_gpio_pin *pin, bool active)
{
    const struct hal_gpio_bank *bank = pin->bank;

    return active != pin->active_low
               ? (struct wire_write){bank->set, 1U << pin->bit}
               : (struct wire_write){bank->clear, 1U << pin->bit << bank->clear_shift};
}

static inline void wire_drive(const struct hal_gpio_pin *pin, bool active)
{
    if (pin->bank) {
        const struct wire_write write = wire_write_for(pin, active);

        HAL_GPIO_STORE(write.address, write.value);
    }
}

/* NULL, or what is wrong with the pin table. */
const char *gpio_wires_check(const struct hal_gpio_board *board);
void gpio_wires_release(const struct hal_gpio_board *board);
void gpio_wires_set_pins(struct hal *hal, uint32_t pins);

#endif
