/* Starts the port, and hands to the board what only the board can do. */
#include <stddef.h>

#include <tconsim/hal_checks.h>
#include <tconsim/hal_no_video.h>

#include "queue.h"
#include "shifter.h"
#include "wires.h"

const char *hal_gpio_init(struct hal *hal, const struct hal_gpio_board *board)
{
    const char *flaw = board->now_ns && board->set_alarm && board->raise_interrupt
                           ? gpio_wires_check(board)
                           : "one of the timer's three callbacks is missing";

    if (flaw) {
        return flaw;
    }
    __builtin_memset(hal, 0, sizeof *hal);
    hal->board = board;
    gpio_wires_release(board);
    return gpio_shifter_init(hal) ? NULL : "the data bus is spread over too many banks";
}

uint32_t hal_now_ns(struct hal *hal)
{
    return hal->board->now_ns(hal->board->context);
}

void hal_sleep_until(struct hal *hal, uint32_t time_ns)
{
    const struct hal_gpio_board *board = hal->board;

    hal->wake_ns = time_ns;
    board->raise_interrupt(board->context);
    while (ns_from(hal_now_ns(hal), time_ns) > 0) {
        if (board->idle) {
            board->idle(board->context, time_ns);
        }
    }
}

void hal_log(struct hal *hal, const char *text)
{
    if (hal->board->log) {
        hal->board->log(hal->board->context, text);
    }
}

bool hal_set_gray(struct hal *hal, const struct hal_gray *gray)
{
    const struct hal_gpio_board *board = hal->board;

    return hal_gray_is_valid(gray) && (!board->set_gray || board->set_gray(board->context, gray));
}

bool hal_set_bias(struct hal *hal, const struct hal_bias *bias)
{
    return !hal->board->set_bias || hal->board->set_bias(hal->board->context, bias);
}

bool hal_set_brightness(struct hal *hal, uint32_t permille)
{
    const struct hal_gpio_board *board = hal->board;

    return permille <= HAL_FULL_BRIGHTNESS && board->set_brightness &&
           board->set_brightness(board->context, permille);
}

bool hal_set_source_bus(struct hal *hal, const struct hal_source_bus *bus)
{
    return gpio_shifter_set_bus(hal, bus);
}

bool hal_read_light(struct hal *hal, uint32_t *light)
{
    return hal->board->read_light && hal->board->read_light(hal->board->context, light);
}

HAL_DEFINE_NO_VIDEO
