/* The HAL's functions. */
#include <hardware/clocks.h>
#include <hardware/sync.h>
#include <tconsim/hal_checks.h>
#include <tconsim/hal_no_video.h>

#include "alarm.h"
#include "backlight.h"
#include "player.h"
#include "shifter.h"
#include "wiring.h"

struct hal {
    const struct hal_rp2040_board *board;
    uint32_t wake_alarm, missing_pins;
    struct player *player;
    struct shifter *shifter;
};

/* Interrupt handlers take no argument, so the port's state is static, and there is only one
 * port. */
static struct player player;
static struct shifter shifter;
static struct hal port = {.player = &player, .shifter = &shifter};

volatile uint32_t hal_rp2040_underruns;

static void on_player(void)
{
    player_interrupt(&player);
}

static void on_shifter(void)
{
    shifter_interrupt(&shifter);
}

static void on_wake(void)
{
    alarm_acknowledge(port.wake_alarm);
}

static void complain(struct hal *hal, const char *text, const char *more)
{
    hal_log(hal, "hal: ");
    hal_log(hal, text);
    hal_log(hal, more);
    hal_log(hal, "\n");
}

struct hal *hal_rp2040_open(const struct hal_rp2040_board *board)
{
    const uint32_t clock_hz = clock_get_hz(clk_sys);
    const char *fault = port.board ? "the port is open already" : wiring_check(board, clock_hz);

    if (fault) {
        complain(&(struct hal){.board = board}, fault, "");
        return NULL;
    }
    const uint32_t cycle_ns = 1000000000U / clock_hz;

    port.board = board;
    port.missing_pins = wiring_missing_pins(board);
    port.wake_alarm = alarm_claim(on_wake);
    player_start(&player, board, cycle_ns, on_player);
    shifter_start(&shifter, board, cycle_ns, on_shifter);
    if (board->pins[HAL_RP2040_BACKLIGHT].is_wired) {
        backlight_connect(board->pins[HAL_RP2040_BACKLIGHT], clock_hz);
    }
    for (uint32_t wire = HAL_RP2040_POWER_GOOD0; wire < HAL_RP2040_WIRES; wire++) {
        if (board->pins[wire].is_wired) {
            wiring_connect_input(board->pins[wire]);
        }
    }
    return &port;
}

uint32_t hal_now_ns(struct hal *hal)
{
    (void)hal;
    return clock_now_ns();
}

/* Interrupts are masked between reading the clock and WFI, so that the alarm cannot slip in
 * between. WFI ends for a masked interrupt too. */
void hal_sleep_until(struct hal *hal, uint32_t time_ns)
{
    if (!alarm_set(hal->wake_alarm, time_ns)) {
        return;
    }
    for (bool is_due = false; !is_due;) {
        const uint32_t mask = save_and_disable_interrupts();
        /* The last tick is polled, so the alarm need not be exact. */
        const bool is_near = !is_before(clock_now_ns() + NS_IN_US, time_ns);

        if (!is_near) {
            __wfi();
        }
        restore_interrupts(mask);
        is_due = !is_before(clock_now_ns(), time_ns);
    }
}

uint32_t hal_read_inputs(struct hal *hal)
{
    const struct hal_rp2040_pin *pins = &hal->board->pins[HAL_RP2040_POWER_GOOD0];
    uint32_t inputs = (hal->player->slow_pins & TCON_PIN_RAILS) / TCON_PIN_RAIL_VDD;

    for (uint32_t input = 0; input <= TCON_RAIL_COUNT; input++) {
        if (pins[input].is_wired) {
            inputs = (inputs & ~(1U << input)) | (uint32_t)gpio_get(pins[input].gpio) << input;
        }
    }
    return inputs;
}

void hal_log(struct hal *hal, const char *text)
{
    if (hal->board->log) {
        hal->board->log(text);
    }
}

static bool has_wires_for(struct hal *hal, const struct hal_line *line)
{
    uint32_t missing = 0;

    for (uint32_t step = 0; step < line->step_count; step++) {
        missing |= line->steps[step].pins & hal->missing_pins;
    }
    if (missing) {
        complain(hal, "the board has no pin for ", wiring_pin_name(missing));
    }
    return !missing;
}

enum hal_queue_result hal_queue_line(struct hal *hal, const struct hal_line *line)
{
    if (!hal_line_is_valid(line) || !has_wires_for(hal, line)) {
        return HAL_INVALID;
    }
    if (player_is_full(hal->player)) {
        return HAL_FULL;
    }
    player_prepare(hal->player, line);

    enum hal_queue_result result = shifter_prepare(hal->shifter, line, player_is_idle(hal->player));
    const uint32_t mask = save_and_disable_interrupts();

    if (result == HAL_QUEUED && !player_is_in_time(hal->player, line->start_ns)) {
        result = HAL_LATE;
    }
    if (result == HAL_QUEUED) {
        player_commit(hal->player, line->start_ns);
        shifter_commit(hal->shifter);
    }
    if (result == HAL_LATE || (result == HAL_QUEUED && line->substitute)) {
        hal_rp2040_underruns++;
    }
    restore_interrupts(mask);
    if (result == HAL_INVALID) {
        complain(hal, "a load does not fit the bus: ",
                 "its outputs or its start pulse differ, or it has too many codes to gather");
    }
    return result;
}

bool hal_set_gray(struct hal *hal, const struct hal_gray *gray)
{
    (void)hal;
    return hal_gray_is_valid(gray);
}

bool hal_set_bias(struct hal *hal, const struct hal_bias *bias)
{
    (void)hal;
    (void)bias;
    return true;
}

bool hal_read_light(struct hal *hal, uint32_t *light)
{
    (void)hal;
    (void)light;
    return false;
}

bool hal_set_brightness(struct hal *hal, uint32_t permille)
{
    const struct hal_rp2040_pin pin = hal->board->pins[HAL_RP2040_BACKLIGHT];

    if (!pin.is_wired || permille > HAL_FULL_BRIGHTNESS) {
        return false;
    }
    backlight_dim(pin, permille);
    return true;
}

bool hal_set_source_bus(struct hal *hal, const struct hal_source_bus *bus)
{
    const char *fault = shifter_set_bus(hal->shifter, bus);

    if (fault) {
        complain(hal, fault, "");
    }
    return !fault;
}

HAL_DEFINE_NO_VIDEO
