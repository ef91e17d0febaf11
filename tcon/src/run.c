/* The main loop: wake once for a batch of lines, take the input, and queue what is due. */
#include "controller.h"
#include "log.h"

#define MOST_LINES_IN_WAKE 128U /* a CPU that cannot keep up must still look at its inputs */
#define STANDBY_POLL_NS 1000000U
#define MID_GRAY 128

static size_t state_bytes(void)
{
    return (sizeof(struct controller) + 7) & ~(size_t)7;
}

static size_t ring_bytes(const struct tcon_config *config)
{
    return (size_t)ring_lines(config) * buffer_bytes(config);
}

size_t tcon_memory_bytes(const struct tcon_config *config)
{
    return state_bytes() + ring_bytes(config) + pixel_path_memory_bytes(config);
}

static void choose_flat_codes(struct controller *tcon)
{
    uint8_t(*green)[256] = tcon->path.codes[0][1];

    tcon->flat_codes[FLAT_BLACK] = green[0][0];
    tcon->flat_codes[FLAT_BLANK] =
        green[0][tcon->config->blank_level == TCON_BLANK_WHITE ? 255 : 0];
    tcon->flat_codes[FLAT_GRAY_POSITIVE] = green[0][MID_GRAY];
    tcon->flat_codes[FLAT_GRAY_NEGATIVE] = green[1][MID_GRAY];
}

static struct controller *set_up(struct hal *hal, const struct tcon_config *config,
                                 const struct tcon_resources *resources)
{
    struct controller *tcon = __builtin_memset(resources->memory, 0, sizeof *tcon);

    tcon->hal = hal;
    tcon->config = tcon->builder.config = config;
    tcon->frame_buffer = resources->frame_buffer;
    tcon->ring = (uint8_t *)resources->memory + state_bytes();
    tcon->power = (struct power){.hal = hal, .config = config};
    frames_set_line_time(tcon, (struct fine_time){(uint32_t)config->line_ns, 0});
    tcon->latency_ns = lines_ns(tcon, latency_lines(config));
    inversion_plan(&tcon->inversions[0], config, (enum tcon_inversion_kind)config->inversion,
                   (uint32_t)config->inversion_span);
    if (config->switch_inversion) {
        inversion_plan(&tcon->inversions[1], config,
                       (enum tcon_inversion_kind)config->other_inversion,
                       (uint32_t)config->other_inversion_span);
    }
    __builtin_memset(tcon->ring, 0, ring_bytes(config));
    pixel_path_init(&tcon->path, config, tcon->ring + ring_bytes(config));
    choose_flat_codes(tcon);
    vcom_trim_start(&tcon->trim, config->vcom_mv);
    tcon->trim.running = config->trim_vcom;
    return tcon;
}

/* False: lines are still waiting. */
static bool take_input(struct controller *tcon)
{
    struct hal_video_line line;

    for (uint32_t taken = 0; taken < MOST_LINES_IN_WAKE; taken++) {
        if (tcon->config->source != TCON_SOURCE_VIDEO || !hal_video_next(tcon->hal, &line)) {
            return true;
        }
        input_take_line(tcon, &line);
    }
    return false;
}

static bool is_time_for_standby(const struct controller *tcon)
{
    const uint32_t after_ms = (uint32_t)tcon->config->standby_after_ms;

    return after_ms > 0 && tcon->scan.free_running && !tcon->input.seen &&
           tcon->scan.free_run_ms > after_ms;
}

/* Returns true for standby, and false to stop. */
static bool drive(struct controller *tcon)
{
    frames_restart(tcon);
    input_configure(tcon);
    for (;;) {
        const uint32_t now_ns = hal_now_ns(tcon->hal);
        const uint32_t inputs = hal_read_inputs(tcon->hal);
        const bool stops = !power_is_good(&tcon->power, inputs) || inputs & TCON_INPUT_STOP;

        if (stops || is_time_for_standby(tcon)) {
            hal_sleep_until(tcon->hal, tcon->scan.free_ns + tcon->builder.line_ns);
            return !stops;
        }
        if (take_input(tcon)) {
            frames_run(tcon, now_ns);
            hal_sleep_until(tcon->hal,
                            now_ns + lines_ns(tcon, (uint32_t)tcon->config->batch_lines));
        }
    }
}

/* Returns true when video is back, and false to stop. */
static bool stand_by(struct controller *tcon)
{
    struct hal_video_line line;

    log_numbers(tcon->hal, "no input for # ms: the panel is off until it returns",
                tcon->config->standby_after_ms, 0);
    while (!(hal_read_inputs(tcon->hal) & TCON_INPUT_STOP)) {
        for (uint32_t taken = 0; taken < MOST_LINES_IN_WAKE && hal_video_next(tcon->hal, &line);
             taken++) {
            if (line.flags & HAL_VIDEO_DE && line.pixels == tcon->config->width) {
                return true;
            }
        }
        hal_sleep_until(tcon->hal, hal_now_ns(tcon->hal) + STANDBY_POLL_NS);
    }
    return false;
}

enum tcon_status tcon_run(struct hal *hal, const struct tcon_config *config,
                          const struct tcon_resources *resources)
{
    if (tcon_config_check(config).field ||
        (config->source != TCON_SOURCE_VIDEO && !resources->frame_buffer)) {
        return TCON_BAD_CONFIG;
    }
    if (!resources->memory || resources->memory_bytes < tcon_memory_bytes(config)) {
        return TCON_NO_MEMORY;
    }
    struct controller *tcon = set_up(hal, config, resources);
    bool goes_on;

    do {
        goes_on = power_up(&tcon->power, tcon->trim.vcom_mv) && drive(tcon);
        power_down(&tcon->power);
    } while (goes_on && tcon->power.status == TCON_STOPPED && stand_by(tcon));
    return tcon->power.status;
}
