#include "alarm.h"

uint32_t alarm_claim(irq_handler_t handler)
{
    const uint32_t alarm = (uint32_t)hardware_alarm_claim_unused(true);
    const uint32_t irq = hardware_alarm_get_irq_num(alarm);

    irq_set_exclusive_handler(irq, handler);
    irq_set_priority(irq, PICO_HIGHEST_IRQ_PRIORITY);
    hw_set_bits(&timer_hw->inte, 1U << alarm);
    irq_set_enabled(irq, true);
    return alarm;
}

/* An alarm fires only when the timer equals it, so one that is set too late waits 71 minutes. */
bool alarm_set(uint32_t alarm, uint32_t time_ns)
{
    const uint32_t now_us = timer_hw->timerawl;
    const int32_t wait_ns = (int32_t)(time_ns - NS_IN_US * now_us);

    if (wait_ns <= 0) {
        return false;
    }
    timer_hw->alarm[alarm] = now_us + ((uint32_t)wait_ns + NS_IN_US - 1) / NS_IN_US;
    return is_before(clock_now_ns(), time_ns);
}
