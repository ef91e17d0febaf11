/* A faulty firmware is the stock one with something between it and its port. */
#ifndef TESTS_TAMPER_H
#define TESTS_TAMPER_H

#include <tconsim/hal.h>

/* The names that the linker's --wrap gives. */
#define REAL(name) __real_##name
#define WRAPPED(name) __wrap_##name

enum hal_queue_result REAL(hal_queue_line)(struct hal *hal, const struct hal_line *line);
enum hal_queue_result WRAPPED(hal_queue_line)(struct hal *hal, const struct hal_line *line);

/* Queues the line with every pin word passed through `change`. */
static inline enum hal_queue_result queue_changed(struct hal *hal, const struct hal_line *line,
                                                  uint32_t (*change)(uint32_t pins))
{
    struct hal_step steps[HAL_MAX_STEPS];
    struct hal_line changed = *line;

    for (uint32_t step = 0; step < line->step_count; step++) {
        steps[step] =
            (struct hal_step){line->steps[step].offset_ns, change(line->steps[step].pins)};
    }
    changed.steps = steps;
    return REAL(hal_queue_line)(hal, &changed);
}

#endif
