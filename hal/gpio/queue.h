/* What the caller's thread and the interrupt share: a ring of lines. */
#ifndef HAL_GPIO_QUEUE_H
#define HAL_GPIO_QUEUE_H

#include <tconsim/hal_gpio.h>

_Static_assert((HAL_MIN_QUEUE_LINES & (HAL_MIN_QUEUE_LINES - 1)) == 0, "line numbers wrap");

static inline struct hal_gpio_line *line_numbered(struct hal *hal, uint32_t number)
{
    return &hal->lines[number % HAL_MIN_QUEUE_LINES];
}

/* Both sides run on one core, so only the compiler could reorder their accesses. */
static inline void keep_order(void)
{
    __atomic_signal_fence(__ATOMIC_SEQ_CST);
}

static inline int32_t ns_from(uint32_t earlier_ns, uint32_t later_ns)
{
    return (int32_t)(later_ns - earlier_ns);
}

#endif
