/* Takes a line only if there is time to shift each of its loads before the latch. */
#include "queue.h"

#include <tconsim/hal_checks.h>

#include "shifter.h"

struct plan {
    bool is_in_time;
    uint32_t load_count; /* loads for which the line has an LD */
    uint32_t latch_ns;   /* when the last such LD frees the bus for the next load */
};

/* When shifting can begin for a line that starts at `start_ns`. The driver takes new codes only
 * after the last queued LD, unless the new line cuts that LD off. */
static uint32_t bus_free_ns(const struct hal *hal, uint32_t now_ns, uint32_t start_ns)
{
    const uint32_t latch_ns = hal->queued_latch_ns;
    const bool is_awaited = hal->lines_queued != hal->lines_done && ns_from(now_ns, latch_ns) > 0 &&
                            ns_from(latch_ns, start_ns) >= 0;

    return is_awaited ? latch_ns : now_ns;
}

static struct plan plan_loads(struct hal *hal, const struct hal_line *line)
{
    const uint32_t now_ns = hal_now_ns(hal);
    const uint32_t loads = line->start_clocks && line->outputs ? line->load_count : 0;
    const int32_t shift_ns = (int32_t)gpio_shift_ns(hal, gpio_clocks(hal, line->outputs));
    struct plan plan = {ns_from(now_ns, line->start_ns) >= (int32_t)hal->shift_setup_ns, 0,
                        bus_free_ns(hal, now_ns, line->start_ns)};
    uint32_t pins = hal->queued_pins;

    for (uint32_t index = 0; index < line->step_count; index++) {
        const struct hal_step *step = &line->steps[index];

        if (step->pins & ~pins & TCON_PIN_SOURCE_LATCH && plan.load_count < loads) {
            const uint32_t latch_ns = line->start_ns + step->offset_ns;

            plan.is_in_time &= ns_from(plan.latch_ns, latch_ns) >= shift_ns;
            plan.latch_ns = latch_ns;
            plan.load_count++;
        } else if (pins & ~step->pins & TCON_PIN_SOURCE_LATCH && hal->bus.waits_for_latch) {
            plan.latch_ns = line->start_ns + step->offset_ns;
        }
        pins = step->pins;
    }
    return plan;
}

static void append(struct hal *hal, const struct hal_line *line, const struct plan *plan)
{
    struct hal_gpio_line *copy = line_numbered(hal, hal->lines_queued);

    copy->start_ns = line->start_ns;
    copy->clocks = gpio_clocks(hal, line->outputs);
    copy->outputs = line->outputs;
    copy->start_clocks = line->start_clocks;
    copy->step_count = (uint8_t)line->step_count;
    copy->load_count = (uint8_t)plan->load_count;
    for (uint32_t step = 0; step < line->step_count; step++) {
        copy->steps[step] = line->steps[step];
    }
    for (uint32_t load = 0; load < plan->load_count; load++) {
        copy->loads[load] = line->loads[load];
    }
    hal->queued_pins = line->steps[line->step_count - 1].pins;
    hal->queued_latch_ns = plan->latch_ns;
    keep_order();
    hal->lines_queued++;
}

enum hal_queue_result hal_queue_line(struct hal *hal, const struct hal_line *line)
{
    const struct hal_gpio_board *board = hal->board;

    if (!hal_line_is_valid(line)) {
        return HAL_INVALID;
    }
    if (hal->lines_queued - hal->lines_done == HAL_MIN_QUEUE_LINES) {
        return HAL_FULL;
    }
    const struct plan plan = plan_loads(hal, line);

    if ((!plan.is_in_time || line->substitute) && board->count_underrun) {
        board->count_underrun(board->context);
    }
    if (!plan.is_in_time) {
        return HAL_LATE;
    }
    append(hal, line, &plan);
    board->raise_interrupt(board->context);
    return HAL_QUEUED;
}
