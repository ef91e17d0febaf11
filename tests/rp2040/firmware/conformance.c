/* Runs the HAL's conformance suite, and returns the number of broken rules. */
#include <hardware/gpio.h>
#include <hardware/pwm.h>
#include <tconsim/hal_conformance.h>

#include "boards.h"
#include "listener.h"

#define TOLERANCE_NS 10000U
#define OUTPUTS 144U /* a load must outlast the delay of the listener's interrupt */
#define COUNTER_SLICE 0U
#define CYCLES_IN_US 200U

static uint32_t memory[HAL_CONFORMANCE_MEMORY_BYTES / 4];
static volatile uint32_t counter_wraps;

/* The port inverts the input of an active-low pad too, so the pad is read before that. */
static uint32_t read_pins(void *context)
{
    uint32_t pins = 0;

    (void)context;
    for (uint32_t wire = 0; wire < 32; wire++) {
        const struct hal_rp2040_pin *pin = &board.pins[wire];

        if (pin->is_wired) {
            const bool is_high =
                io_bank0_hw->io[pin->gpio].status & IO_BANK0_GPIO0_STATUS_INFROMPAD_BITS;

            pins |= (uint32_t)(is_high != pin->active_low) << wire;
        }
    }
    return pins;
}

static void on_counter_wrap(void)
{
    pwm_clear_irq(COUNTER_SLICE);
    counter_wraps++;
}

/* A PWM slice counts on the system clock, and the port's timer on the crystal. */
static void start_counter(void)
{
    pwm_config config = pwm_get_default_config();

    pwm_config_set_clkdiv_int(&config, CYCLES_IN_US);
    pwm_set_irq_enabled(COUNTER_SLICE, true);
    irq_set_exclusive_handler(PWM_IRQ_WRAP, on_counter_wrap);
    irq_set_enabled(PWM_IRQ_WRAP, true);
    pwm_init(COUNTER_SLICE, &config, true);
}

static uint32_t read_microseconds(void *context)
{
    (void)context;
    return counter_wraps << 16 | pwm_get_counter(COUNTER_SLICE);
}

static uint32_t read_output(void *context, uint32_t output)
{
    (void)context;
    return listener_code(output);
}

int main(void)
{
    struct hal *hal = board_open(OUTPUTS, UINT32_MAX);
    struct hal_conformance_board probes = {
        .memory = (uint8_t *)memory,
        .tolerance_ns = TOLERANCE_NS,
        .outputs = board.bus.outputs,
        .unwired_codes = TCON_BUS_NEGATIVE | (TCON_BUS_CODE & ~0U << board.bus.code_bits),
        .read_pins = read_pins,
        .read_microseconds = read_microseconds,
        .read_output = read_output,
    };

    for (uint32_t wire = 0; wire < 32; wire++) {
        probes.unwired_pins |= (uint32_t)!board.pins[wire].is_wired << wire;
    }
    start_counter();
    listener_start(&board);

    const uint32_t failures = hal_conformance_run(hal, &probes);

    hal_rp2040_underruns = 0; /* the suite is late on purpose */
    return (int)failures;
}
