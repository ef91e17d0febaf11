/* A fault: every output gets the code of the line's first sub-pixel. */
#include <tconsim/hal.h>

enum hal_queue_result queue_wrongly(struct hal *hal,
                                    const struct hal_line *line) __asm__("__wrap_hal_queue_line");
enum hal_queue_result queue(struct hal *hal,
                            const struct hal_line *line) __asm__("__real_hal_queue_line");

enum hal_queue_result queue_wrongly(struct hal *hal, const struct hal_line *line)
{
    struct hal_load loads[HAL_MAX_LOADS];
    struct hal_line wrong = *line;

    for (uint32_t i = 0; i < line->load_count; i++) {
        loads[i] = line->loads[i];
        loads[i].stride = 0;
    }
    wrong.loads = loads;
    return queue(hal, &wrong);
}
