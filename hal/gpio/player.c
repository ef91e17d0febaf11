/* The interrupt: takes each step at its time, and between steps shifts the next load. */
#include <stddef.h>

#include "queue.h"
#include "shifter.h"
#include "wires.h"

#define LONGEST_ALARM_NS 100000000U

static void start_loading(struct hal *hal, uint32_t line_number)
{
    hal->loading_line = line_number;
    hal->loads_done = 0;
    hal->clocks_done = 0;
}

/* The line that has the next load, which may be several lines ahead; NULL if none has. */
static const struct hal_gpio_line *find_load(struct hal *hal)
{
    for (; hal->loading_line != hal->lines_queued; start_loading(hal, hal->loading_line + 1)) {
        const struct hal_gpio_line *line = line_numbered(hal, hal->loading_line);

        if (hal->loads_done < line->load_count) {
            return line;
        }
    }
    return NULL;
}

static void shift_up_to(struct hal *hal, const struct hal_gpio_line *line, uint32_t most_clocks)
{
    const uint32_t left = line->clocks - hal->clocks_done;
    const uint32_t end = hal->clocks_done + (left < most_clocks ? left : most_clocks);

    if (end > hal->clocks_done) {
        const struct gpio_shift shift = {&line->loads[hal->loads_done], line->outputs,
                                         line->start_clocks};

        gpio_shift(hal, &shift, hal->clocks_done, end);
        hal->clocks_done = end;
    }
}

static void end_line(struct hal *hal)
{
    if (hal->loading_line == hal->lines_done) {
        start_loading(hal, hal->lines_done + 1);
    }
    hal->steps_done = 0;
    keep_order();
    hal->lines_done++;
}

/* If the step raises LD and its load is not all shifted, the rest is shifted first: a late LD does
 * less harm than wrong codes. */
static void take_step(struct hal *hal, const struct hal_gpio_line *line)
{
    const uint32_t pins = line->steps[hal->steps_done].pins;

    if (pins & ~hal->pins & TCON_PIN_SOURCE_LATCH && find_load(hal) == line) {
        shift_up_to(hal, line, UINT32_MAX);
        hal->loads_done++;
        hal->clocks_done = 0;
    }
    gpio_wires_set_pins(hal, pins);
    if (++hal->steps_done == line->step_count) {
        end_line(hal);
    }
}

/* Shifts as much of the next load as fits in `left_ns`. Returns false if there is nothing that may
 * be shifted now. */
static bool shift_ahead(struct hal *hal, uint32_t left_ns)
{
    const struct hal_gpio_line *line = find_load(hal);

    if (!line || hal->clocks_done == line->clocks ||
        (hal->bus.waits_for_latch && hal->pins & TCON_PIN_SOURCE_LATCH)) {
        return false;
    }
    shift_up_to(hal, line, (left_ns - hal->shift_setup_ns) / hal->clock_ns);
    return true;
}

/* Takes the steps that are due, and shifts codes between them. Returns the time of the next
 * step. */
static uint32_t play(struct hal *hal)
{
    while (hal->lines_done != hal->lines_queued) {
        keep_order();

        const struct hal_gpio_line *line = line_numbered(hal, hal->lines_done);
        const uint32_t step_ns = line->start_ns + line->steps[hal->steps_done].offset_ns;
        const uint32_t next_line_ns = line_numbered(hal, hal->lines_done + 1)->start_ns;
        const bool is_cut =
            hal->lines_queued - hal->lines_done > 1 && ns_from(next_line_ns, step_ns) > 0;
        const int32_t left_ns = ns_from(hal_now_ns(hal), step_ns);

        if (is_cut) {
            end_line(hal);
        } else if (left_ns < (int32_t)gpio_shift_ns(hal, 1)) {
            /* The shorter this loop is, the less a step jitters. */
            while (ns_from(hal_now_ns(hal), step_ns) > 0) {
            }
            take_step(hal, line);
        } else if (!shift_ahead(hal, (uint32_t)left_ns)) {
            return step_ns;
        }
    }
    return hal_now_ns(hal) + LONGEST_ALARM_NS;
}

void hal_gpio_interrupt(struct hal *hal)
{
    const uint32_t step_ns = play(hal);
    const uint32_t wake_ns = hal->wake_ns;
    const bool wakes_first = ns_from(hal_now_ns(hal), wake_ns) > 0 && ns_from(wake_ns, step_ns) > 0;

    hal->board->set_alarm(hal->board->context, wakes_first ? wake_ns : step_ns);
}
