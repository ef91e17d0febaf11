/* The sequencer's port with one flaw, of the kind that porters make. The scenario chooses which:
 * drive.blank_margin is its number, which the suite has no other use for. */
#include <string.h>

#include <tconsim/board.h>
#include <tconsim/tcon_config.h>

enum flaw {
    FAST_CLOCK = 1,
    SHORT_SLEEP,
    UNSIGNED_COMPARISON,
    BLOCKING_QUEUE,
    EARLY_STEPS,
    FEW_STEPS,
    RUNS_LATE_LINES,
    HIDES_INVALID,
    SHALLOW_QUEUE,
    DROPS_WHEN_FULL,
    CROSSED_WIRES,
    SWAPPED_EVEN_AND_ODD,
    IGNORES_SIGN_PERIOD,
    ALWAYS_POWER_GOOD,
    UNCHECKED_GRAY,
    NO_LINE_CUT,
    OWN_VIDEO_CLOCK,
};

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker's --wrap sets these names. */
#define WRAPPED(name) extern __typeof__(name) __real_##name, __wrap_##name
WRAPPED(hal_now_ns);
WRAPPED(hal_sleep_until);
WRAPPED(hal_read_inputs);
WRAPPED(hal_queue_line);
WRAPPED(hal_set_gray);
WRAPPED(hal_video_configure);
WRAPPED(hal_video_next);

static bool has(enum flaw flaw)
{
    static struct tcon_config config;

    if (config.width == 0) {
        tcon_config_decode((const void *)TCON_CONFIG_BASE, TCON_CONFIG_BYTES, &config);
    }
    return config.blank_margin == (int32_t)flaw;
}

__attribute__((constructor)) static void decode_before_anything_is_timed(void)
{
    has(FAST_CLOCK);
}

uint32_t __wrap_hal_now_ns(struct hal *hal)
{
    return __real_hal_now_ns(hal) * (has(FAST_CLOCK) ? 2 : 1);
}

static uint32_t true_time_ns(struct hal *hal, uint32_t time_ns)
{
    const uint32_t now_ns = __real_hal_now_ns(hal);

    return has(FAST_CLOCK) ? now_ns + (uint32_t)((int32_t)(time_ns - 2 * now_ns) / 2) : time_ns;
}

void __wrap_hal_sleep_until(struct hal *hal, uint32_t time_ns)
{
    if (!has(UNSIGNED_COMPARISON) || time_ns > __real_hal_now_ns(hal)) {
        __real_hal_sleep_until(hal, true_time_ns(hal, time_ns) - (has(SHORT_SLEEP) ? 1000 : 0));
    }
}

uint32_t __wrap_hal_read_inputs(struct hal *hal)
{
    return __real_hal_read_inputs(hal) | (has(ALWAYS_POWER_GOOD) ? TCON_INPUT_POWER_GOOD(2) : 0);
}

static void spoil_steps(struct hal_line *line, struct hal_step *steps)
{
    const uint32_t crossed = TCON_PIN_SELECT(1) | TCON_PIN_SELECT(2);

    line->steps = memcpy(steps, line->steps, line->step_count * sizeof *steps);
    line->step_count = has(FEW_STEPS) && line->step_count > 56 ? 56 : line->step_count;
    for (struct hal_step *step = steps; step < steps + line->step_count; step++) {
        step->pins ^= has(CROSSED_WIRES) && step->pins & crossed ? crossed : 0;
        step->offset_ns /= has(FAST_CLOCK) ? 2 : 1;
    }
}

static void spoil_loads(struct hal_line *line, struct hal_load *loads)
{
    for (uint32_t index = 0; index < line->load_count; index++) {
        const struct hal_load *load = &line->loads[index];

        loads[index] = *load;
        loads[index].even = has(SWAPPED_EVEN_AND_ODD) ? load->odd : load->even;
        loads[index].odd = has(SWAPPED_EVEN_AND_ODD) ? load->even : load->odd;
        loads[index].sign_period =
            has(IGNORES_SIGN_PERIOD) && load->negative ? 32 : load->sign_period;
    }
    line->loads = loads;
}

enum hal_queue_result __wrap_hal_queue_line(struct hal *hal, const struct hal_line *wanted)
{
    struct hal_step steps[HAL_MAX_STEPS + 1];
    struct hal_load loads[HAL_MAX_LOADS + 1];
    struct hal_line line = *wanted;

    if (has(SHALLOW_QUEUE) && board_read(TCON_REG_QUEUE_LEVEL) >= 8) {
        return HAL_FULL;
    }
    if (line.step_count <= HAL_MAX_STEPS) {
        spoil_steps(&line, steps);
    }
    spoil_loads(&line, loads);
    line.start_ns = true_time_ns(hal, line.start_ns) - (has(EARLY_STEPS) ? 2000 : 0);

    const enum hal_queue_result result = __real_hal_queue_line(hal, &line);

    if (has(BLOCKING_QUEUE)) {
        __real_hal_sleep_until(hal, line.start_ns);
    }
    if (result == HAL_LATE && has(RUNS_LATE_LINES)) {
        line.start_ns = __real_hal_now_ns(hal) + 5000;
        return __real_hal_queue_line(hal, &line);
    }
    const bool hides = (result == HAL_INVALID && has(HIDES_INVALID)) ||
                       (result == HAL_FULL && has(DROPS_WHEN_FULL));

    return hides ? HAL_QUEUED : result;
}

bool __wrap_hal_set_gray(struct hal *hal, const struct hal_gray *gray)
{
    return __real_hal_set_gray(hal, gray) || has(UNCHECKED_GRAY);
}

bool __wrap_hal_video_configure(struct hal *hal, const struct hal_video *wanted)
{
    struct hal_video video = *wanted;

    video.buffer_bytes *= has(NO_LINE_CUT) ? 4 : 1;
    return __real_hal_video_configure(hal, &video);
}

bool __wrap_hal_video_next(struct hal *hal, struct hal_video_line *line)
{
    const bool taken = __real_hal_video_next(hal, line);

    line->de_ns += taken && has(OWN_VIDEO_CLOCK) ? 1000000 : 0;
    return taken;
}
/* NOLINTEND(bugprone-reserved-identifier) */
