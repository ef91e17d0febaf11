/* Steps the controller from a timer's interrupt, which ranks below the port's own. */
#include <hardware/timer.h>
#include <tconsim/board_meter.h>

#undef tcon_step

static struct tcon *stepped;
static volatile uint32_t next_step_ns;
static volatile bool is_running;

static void step(uint alarm)
{
    uint32_t due_ns;

    while ((is_running = tcon_step(stepped, &due_ns))) {
        /* The port's clock is this timer, in nanoseconds. */
        const uint64_t now_us = time_us_64();
        const int32_t wait_ns = (int32_t)(due_ns - 1000 * (uint32_t)now_us);

        next_step_ns = due_ns;
        if (wait_ns > 0 &&
            !hardware_alarm_set_target(
                alarm, from_us_since_boot(now_us + ((uint32_t)wait_ns + 999) / 1000))) {
            return;
        }
    }
}

bool board_step(struct tcon *tcon, uint32_t *due_ns)
{
    if (!stepped) {
        const uint alarm = (uint)hardware_alarm_claim_unused(true);

        stepped = tcon;
        is_running = true;
        hardware_alarm_set_callback(alarm, step);
        hardware_alarm_force_irq(alarm);
    }
    *due_ns = next_step_ns;
    return is_running;
}
