/* The port's clock, which is the chip's microsecond timer, and alarms on it. */
#ifndef HAL_RP2040_ALARM_H
#define HAL_RP2040_ALARM_H

#include <hardware/irq.h>
#include <hardware/timer.h>

#define NS_IN_US 1000U

static inline uint32_t clock_now_ns(void)
{
    return NS_IN_US * timer_hw->timerawl;
}

static inline bool is_before(uint32_t time_ns, uint32_t other_ns)
{
    return (int32_t)(time_ns - other_ns) < 0;
}

static inline uint32_t later_of(uint32_t time_ns, uint32_t other_ns)
{
    return is_before(time_ns, other_ns) ? other_ns : time_ns;
}

static inline void clock_spin_until(uint32_t time_ns)
{
    while (is_before(clock_now_ns(), time_ns)) {
    }
}

/* Returns the alarm's number. Its interrupt gets the highest priority. */
uint32_t alarm_claim(irq_handler_t handler);

/* Returns false if that time has already come. The interrupt may then never fire. */
bool alarm_set(uint32_t alarm, uint32_t time_ns);

static inline void alarm_acknowledge(uint32_t alarm)
{
    timer_hw->intr = 1U << alarm;
}

#endif
