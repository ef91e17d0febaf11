/* tcon-board, described to the GPIO port. A real board's file has the same parts. */
#include <tconsim/board.h>
#include <tconsim/hal_gpio.h>

#define REGISTER(name) ((volatile uint32_t *)(TCON_REGISTER_BASE + TCON_REG_##name))
#define NVIC_SET_ENABLE (*(volatile uint32_t *)0xe000e100U)
#define NVIC_SET_PENDING (*(volatile uint32_t *)0xe000e200U)
#define LOST_ALARM_REPEAT_NS 1000U

static const struct hal_gpio_bank control = {.set = REGISTER(GPIO_PINS_SET),
                                             .clear = REGISTER(GPIO_PINS_CLEAR)};
static const struct hal_gpio_bank bus = {.set = REGISTER(GPIO_BUS_SET),
                                         .clear = REGISTER(GPIO_BUS_CLEAR)};
static const struct hal_gpio_bank upper_bus = {.set = REGISTER(GPIO_LANES_SET),
                                               .clear = REGISTER(GPIO_LANES_CLEAR)};
static const struct hal_gpio_bank inputs = {.input = REGISTER(INPUTS)};

static struct hal port;

static uint32_t now_ns(void *context)
{
    (void)context;
    return board_read(TCON_REG_TIME_NS);
}

static void set_alarm(void *context, uint32_t time_ns)
{
    (void)context;
    board_write(TCON_REG_IRQ_STATUS, TCON_IRQ_TIMER);
    board_write(TCON_REG_TIMER_AT_NS, time_ns);
}

static void raise_interrupt(void *context)
{
    (void)context;
    NVIC_SET_PENDING = 1U << TCON_IRQ_NUMBER;
    __asm__ volatile("dsb\n isb" ::: "memory");
}

static void idle(void *context, uint32_t until_ns)
{
    __asm__ volatile("cpsid i" ::: "memory");
    if ((int32_t)(until_ns - now_ns(context)) > 0) {
        __asm__ volatile("dsb\n wfi" ::: "memory");
    }
    __asm__ volatile("cpsie i\n isb" ::: "memory");
}

void board_panel_interrupt(void)
{
    hal_gpio_interrupt(&port);
}

static void log_text(void *context, const char *text)
{
    (void)context;
    while (*text) {
        board_write(TCON_REG_CONSOLE, (uint8_t)*text++);
    }
}

static void write_references(uint32_t offset, const int16_t *references_mv, uint32_t count)
{
    for (uint32_t index = 0; index < count; index++) {
        board_write(offset + 4 * index, (uint32_t)references_mv[index]);
    }
}

static bool set_gray(void *context, const struct hal_gray *gray)
{
    (void)context;
    write_references(TCON_REG_REFERENCE_POSITIVE_MV, gray->positive_mv, gray->reference_count);
    write_references(TCON_REG_REFERENCE_NEGATIVE_MV, gray->negative_mv, gray->reference_count);
    board_write(TCON_REG_OSCILLATOR_PERIOD_NS, gray->period_ns);
    for (uint32_t tick = 0; tick < gray->tick_count; tick++) {
        REGISTER(OSCILLATOR_TICK)[tick] = gray->ticks[tick];
    }
    return true;
}

static bool set_bias(void *context, const struct hal_bias *bias)
{
    (void)context;
    *REGISTER(VCOM_MV) = (uint32_t)bias->vcom_mv;
    *REGISTER(COMMON_SWING_MV) = (uint32_t)bias->common_swing_mv;
    *REGISTER(GATE_DIP_MV) = (uint32_t)bias->gate_dip_mv;
    *REGISTER(OFFSET_MV) = (uint32_t)bias->offset_mv;
    return true;
}

static bool set_brightness(void *context, uint32_t permille)
{
    (void)context;
    *REGISTER(BRIGHTNESS_PERMILLE) = permille;
    return true;
}

static bool read_light(void *context, uint32_t *light)
{
    (void)context;
    *light = board_read(TCON_REG_LIGHT_SENSOR);
    return *light != UINT32_MAX;
}

static void count_underrun(void *context)
{
    (void)context;
    board_write(TCON_REG_GPIO_UNDERRUN, 1);
}

/* This board is wired straight: a bank's bits are in the order of the table. */
static void wire_in_order(struct hal_gpio_pin *pins, const struct hal_gpio_bank *bank,
                          uint32_t first, uint32_t end)
{
    for (uint32_t wire = first; wire < end; wire++) {
        pins[wire] = (struct hal_gpio_pin){.bank = bank, .bit = (uint8_t)(wire - first)};
    }
}

static void wire_more_lanes(struct hal_gpio_code_pins *lanes)
{
    for (uint32_t lane = 1; lane < TCON_MAX_LANES; lane++) {
        lanes[lane - 1] = (struct hal_gpio_code_pins){
            .bank = TCON_BUS_CODE_SHIFT(lane) < 32 ? &bus : &upper_bus,
            .first_bit = TCON_BUS_CODE_SHIFT(lane) % 32,
            .bits = 8,
            .negative = {.bank = &bus, .bit = (uint8_t)TCON_BUS_NEGATIVE_SHIFT(lane)},
        };
    }
}

struct hal *board_open_hal(void)
{
    static struct hal_gpio_board board = {
        .now_ns = now_ns,
        .set_alarm = set_alarm,
        .raise_interrupt = raise_interrupt,
        .idle = idle,
        .log = log_text,
        .set_gray = set_gray,
        .set_bias = set_bias,
        .read_light = read_light,
        .count_underrun = count_underrun,
        .set_brightness = set_brightness,
    };

    wire_in_order(board.pins, &control, 0, HAL_GPIO_BUS_CODE0);
    wire_in_order(board.pins, &bus, HAL_GPIO_BUS_CODE0, HAL_GPIO_POWER_GOOD0);
    wire_in_order(board.pins, &inputs, HAL_GPIO_POWER_GOOD0, HAL_GPIO_WIRES);
    wire_more_lanes(board.more_lanes);
    if (board_read(TCON_REG_ID) != TCON_BOARD_ID || hal_gpio_init(&port, &board)) {
        return NULL;
    }
    board_write(TCON_REG_TIMER_REPEAT_NS, LOST_ALARM_REPEAT_NS);
    board_write(TCON_REG_IRQ_ENABLE, TCON_IRQ_TIMER);
    NVIC_SET_ENABLE = 1U << TCON_IRQ_NUMBER;
    return &port;
}
