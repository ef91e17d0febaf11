/* A port for any microcontroller that has a timer with an interrupt, and GPIO registers that set
 * and clear pins. The interrupt moves the pins and clocks the codes out. There is no video input,
 * so the picture comes from a frame buffer. */
#ifndef TCONSIM_HAL_GPIO_H
#define TCONSIM_HAL_GPIO_H

#include <tconsim/hal.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Places in the pin table. The first are the pins of pins.h, such as HAL_GPIO_GATE_CLOCK. */
enum hal_gpio_wire {
#define HAL_GPIO_ENUMERATOR(name, bit, meaning) HAL_GPIO_##name = (bit),
    TCON_PINS(HAL_GPIO_ENUMERATOR)
#undef HAL_GPIO_ENUMERATOR
    HAL_GPIO_SELECT0 = TCON_SELECT_SHIFT, /* up to 12 */
    HAL_GPIO_BUS_CODE0 = 32,              /* up to 8 */
    HAL_GPIO_BUS_NEGATIVE = 40,
    HAL_GPIO_BUS_START,
    HAL_GPIO_BUS_CLOCK,
    HAL_GPIO_POWER_GOOD0, /* inputs from here on: one for each rail */
    HAL_GPIO_STOP = HAL_GPIO_POWER_GOOD0 + TCON_RAIL_COUNT,
    HAL_GPIO_WIRES
};

/* One GPIO port of the chip. Writing a 0 to a bit of `set` or `clear` must do nothing. */
struct hal_gpio_bank {
    volatile uint32_t *set;         /* the register whose 1 bits raise pins */
    volatile uint32_t *clear;       /* the one whose 1 bits lower them */
    const volatile uint32_t *input; /* may be NULL if no input is wired here */
    uint8_t clear_shift;            /* 16 where the upper half of one register clears */
};

struct hal_gpio_pin {
    const struct hal_gpio_bank *bank; /* NULL: not wired */
    uint8_t bit;                      /* its place in the bank, from 0 */
    bool active_low;                  /* the pad is low while the signal is active */
};

/* A lane of the data bus after the first. Its code lies on neighbouring pins of one bank. */
struct hal_gpio_code_pins {
    const struct hal_gpio_bank *bank; /* NULL: not wired */
    uint8_t first_bit, bits;          /* the place of the code's bit 0, and how many are wired */
    struct hal_gpio_pin negative;     /* for a driver with a sign wire for each code */
};

/* Every callback gets `context`. */
struct hal_gpio_board {
    struct hal_gpio_pin pins[HAL_GPIO_WIRES]; /* by hal_gpio_wire */
    void *context;

    /* hal_now_ns, but called from the interrupt as well. */
    uint32_t (*now_ns)(void *context);
    /* Acknowledges the timer's interrupt and asks for the next: at `time_ns`, or at once if that
     * has passed. One that comes too soon is harmless. Called from the interrupt alone. */
    void (*set_alarm)(void *context, uint32_t time_ns);
    /* Makes that interrupt pending now. */
    void (*raise_interrupt)(void *context);

    /* The rest may be NULL. */
    /* Sleeps until an interrupt, unless the clock has reached `until_ns`; look at the clock with
     * interrupts masked. Without it the port polls. */
    void (*idle)(void *context, uint32_t until_ns);
    /* As the HAL's functions of these names. The counts have been checked. */
    void (*log)(void *context, const char *text);
    bool (*set_gray)(void *context, const struct hal_gray *gray);
    bool (*set_bias)(void *context, const struct hal_bias *bias);
    bool (*read_light)(void *context, uint32_t *light);
    /* A line was refused as late, or stands in for one that was not ready. */
    void (*count_underrun)(void *context);
    /* As hal_set_brightness. The value has been checked. */
    bool (*set_brightness)(void *context, uint32_t permille);

    struct hal_gpio_code_pins more_lanes[TCON_MAX_LANES - 1]; /* from lane 1 */
};

/* The codes, their sign and the clock may be spread over this many banks. One is fastest. */
#define HAL_GPIO_MAX_BUS_BANKS 4U

/* From here to the functions, everything is the port's own: provide a struct hal and leave it. */
struct hal_gpio_lane {
    const struct hal_gpio_bank *bank;
    uint32_t wired, negative; /* masks */
    uint32_t levels[256];     /* for each positive code, with the clock idle */
};

struct hal_gpio_line {
    uint32_t start_ns;
    uint32_t clocks; /* of each load; counted ahead, so that no latch waits for a division */
    uint16_t outputs;
    uint8_t start_clocks, step_count, load_count;
    struct hal_step steps[HAL_MAX_STEPS];
    struct hal_load loads[HAL_MAX_LOADS];
};

struct hal {
    const struct hal_gpio_board *board;
    struct hal_source_bus bus;
    uint32_t pause_loops;              /* idle loops in half a clock of the bus */
    uint32_t clock_ns, shift_setup_ns; /* as measured at the start */
    uint32_t strobe_mask;              /* 0 while they are measured */
    uint32_t lane_count;
    /* Written by the caller's thread. */
    volatile uint32_t lines_queued;
    volatile uint32_t wake_ns;
    uint32_t queued_pins, queued_latch_ns;
    /* Written by the interrupt. */
    volatile uint32_t lines_done;
    volatile uint32_t pins;
    uint32_t steps_done;
    uint32_t loading_line, loads_done, clocks_done;
    struct hal_gpio_lane lanes[HAL_GPIO_MAX_BUS_BANKS];
    struct hal_gpio_line lines[HAL_MIN_QUEUE_LINES];
};

/* Puts every output at its inactive level and times the data bus. Call it with the timer running
 * and the CPU at its final speed; make the pins outputs and enable the interrupt afterwards.
 * `board` must outlive `hal`. Returns NULL, or else what is wrong with the board's description. */
const char *hal_gpio_init(struct hal *hal, const struct hal_gpio_board *board);

/* The timer's interrupt handler calls this. It may run for most of a line. */
void hal_gpio_interrupt(struct hal *hal);

#ifdef __cplusplus
}
#endif

#endif
