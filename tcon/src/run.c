/* The main loop: wake once for a batch of lines, take the input, and queue what is due. */
#include "config_load.h"
#include "controller.h"
#include "log.h"

#define GLASS_HOLDS_US 20000 /* about a frame: a pause that needs no scanning */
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
    tcon->trim = (struct vcom_trim){
        .running = config->trim_vcom, .start_mv = config->vcom_mv, .vcom_mv = config->vcom_mv};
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

/* A frame whose first line has come cannot wait a whole batch for its second. */
static uint32_t wake_interval_ns(const struct controller *tcon, uint32_t now_ns)
{
    const struct input *input = &tcon->input;

    return input->has_first_row && !is_overdue(tcon, input->first_row.de_ns, now_ns)
               ? tcon->line.ns / 2
               : lines_ns(tcon, (uint32_t)tcon->config->batch_lines);
}

/* Returns the inputs after it. */
static uint32_t run_batch(struct controller *tcon)
{
    const uint32_t now_ns = hal_now_ns(tcon->hal);
    const bool caught_up = take_input(tcon);

    frames_run(tcon, now_ns);
    if (caught_up) {
        hal_sleep_until(tcon->hal, now_ns + wake_interval_ns(tcon, now_ns));
    }
    return hal_read_inputs(tcon->hal);
}

static void scan_in_the_dark(struct controller *tcon, uint32_t inputs)
{
    while (power_is_good(&tcon->power, inputs) && !backlight_put_out(tcon, hal_now_ns(tcon->hal))) {
        inputs = run_batch(tcon);
    }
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
    uint32_t inputs = hal_read_inputs(tcon->hal);

    frames_restart(tcon);
    input_restart(tcon);
    while (power_is_good(&tcon->power, inputs) && !(inputs & TCON_INPUT_STOP) &&
           !is_time_for_standby(tcon)) {
        inputs = run_batch(tcon);
    }
    if (tcon->config->backlight_off_delay_us > GLASS_HOLDS_US) {
        scan_in_the_dark(tcon, inputs);
    }
    hal_sleep_until(tcon->hal, tcon->scan.free_ns);
    return !(inputs & TCON_INPUT_STOP);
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
            if (input_watch_line(tcon, &line)) {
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
    if (!config_is_accepted(hal, tcon_config_check(config))) {
        return TCON_BAD_CONFIG;
    }
    if (config->source != TCON_SOURCE_VIDEO && !resources->frame_buffer) {
        log_numbers(hal, "the configuration needs a frame buffer, and there is none", 0, 0);
        return TCON_BAD_CONFIG;
    }
    if (!resources->memory || resources->memory_bytes < tcon_memory_bytes(config)) {
        log_numbers(hal, "the configuration needs # bytes of memory",
                    (int32_t)tcon_memory_bytes(config), 0);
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
