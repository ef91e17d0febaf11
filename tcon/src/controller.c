/* The controller's life, around the scan:
 *
 *     POWERING_UP -> SCANNING -> [DARK] -> POWERING_DOWN -> ENDED
 *          ^                                    |
 *          '------------- STANDBY <-------------'
 *
 * Each stage either moves on to another, or says when it has more to do. None waits. */
#include "config_load.h"
#include "power.h"
#include "scan.h"

#define GLASS_HOLDS_US 20000 /* about a frame: a pause that needs no scanning */
#define STANDBY_POLL_NS 1000000U

enum stage {
    STAGE_POWERING_UP,
    STAGE_SCANNING,
    STAGE_DARK, /* scanning on, through a long backlight_off_delay_us */
    STAGE_POWERING_DOWN,
    STAGE_STANDBY,
    STAGE_ENDED,
};

struct tcon {
    const struct tcon_config *config;
    enum stage stage;
    uint32_t due_ns;
    bool ends; /* after the power-down */
    struct health health;
    struct power power;
    struct scan scan;
};

static size_t state_bytes(void)
{
    return (sizeof(struct tcon) + 7) & ~(size_t)7;
}

size_t tcon_memory_bytes(const struct tcon_config *config)
{
    return state_bytes() + row_maker_memory_bytes(config);
}

static enum stage start_power_up(struct tcon *tcon)
{
    power_start_up(&tcon->power, tcon->scan.plan.trim.vcom_mv);
    return STAGE_POWERING_UP;
}

static enum stage power_up(struct tcon *tcon)
{
    if (power_step(&tcon->power, &tcon->due_ns)) {
        return STAGE_POWERING_UP;
    }
    if (!is_healthy(&tcon->health)) {
        power_start_down(&tcon->power);
        return STAGE_POWERING_DOWN;
    }
    scan_restart(&tcon->scan);
    return STAGE_SCANNING;
}

static enum stage scan(struct tcon *tcon)
{
    const uint32_t inputs = hal_read_inputs(tcon->health.hal);

    tcon->ends = inputs & TCON_INPUT_STOP;
    if (!power_is_good(&tcon->power, inputs) || tcon->ends ||
        input_loss_calls_for_standby(&tcon->scan.loss, tcon->config)) {
        return STAGE_DARK;
    }
    tcon->due_ns = scan_step(&tcon->scan);
    return STAGE_SCANNING;
}

/* Glass that is left unscanned has DC on it, so the scan goes on through a long delay. */
static bool scans_in_the_dark(struct tcon *tcon)
{
    struct hal *hal = tcon->health.hal;

    return tcon->config->backlight_off_delay_us > GLASS_HOLDS_US &&
           power_is_good(&tcon->power, hal_read_inputs(hal)) &&
           !backlight_put_out(&tcon->scan.backlight, hal_now_ns(hal));
}

static enum stage end_scan(struct tcon *tcon)
{
    if (scans_in_the_dark(tcon)) {
        tcon->due_ns = scan_step(&tcon->scan);
        return STAGE_DARK;
    }
    power_start_down_after_scan(&tcon->power, tcon->scan.backlight.is_lit,
                                tcon->scan.queue.free_ns);
    return STAGE_POWERING_DOWN;
}

static enum stage power_down(struct tcon *tcon)
{
    if (power_step(&tcon->power, &tcon->due_ns)) {
        return STAGE_POWERING_DOWN;
    }
    if (tcon->ends || !is_healthy(&tcon->health)) {
        return STAGE_ENDED;
    }
    log_numbers(tcon->health.hal, "no input for # ms: the panel is off until it returns",
                tcon->config->standby_after_ms, 0);
    return STAGE_STANDBY;
}

static enum stage stand_by(struct tcon *tcon)
{
    if (hal_read_inputs(tcon->health.hal) & TCON_INPUT_STOP) {
        return STAGE_ENDED;
    }
    if (video_lock_finds_signal(&tcon->scan.lock)) {
        return start_power_up(tcon);
    }
    tcon->due_ns = hal_now_ns(tcon->health.hal) + STANDBY_POLL_NS;
    return STAGE_STANDBY;
}

static enum stage run_stage(struct tcon *tcon)
{
    switch (tcon->stage) {
    case STAGE_POWERING_UP:
        return power_up(tcon);
    case STAGE_SCANNING:
        return scan(tcon);
    case STAGE_DARK:
        return end_scan(tcon);
    case STAGE_POWERING_DOWN:
        return power_down(tcon);
    case STAGE_STANDBY:
        return stand_by(tcon);
    default:
        return STAGE_ENDED;
    }
}

static bool step(struct tcon *tcon, uint32_t *due_ns)
{
    for (enum stage next; (next = run_stage(tcon)) != tcon->stage;) {
        tcon->stage = next;
    }
    *due_ns = tcon->due_ns;
    return tcon->stage != STAGE_ENDED;
}

enum tcon_status tcon_run(struct hal *hal, const struct tcon_config *config,
                          const struct tcon_resources *resources)
{
    if (!config_is_accepted(hal, tcon_config_check(config))) {
        return TCON_BAD_CONFIG;
    }
    if (config->source != TCON_SOURCE_VIDEO && !resources->frame_buffer) {
        log_text(hal, "the configuration needs a frame buffer, and there is none");
        return TCON_BAD_CONFIG;
    }
    if (!resources->memory || resources->memory_bytes < tcon_memory_bytes(config)) {
        log_numbers(hal, "the configuration needs # bytes of memory",
                    (int32_t)tcon_memory_bytes(config), 0);
        return TCON_NO_MEMORY;
    }
    struct tcon *tcon = __builtin_memset(resources->memory, 0, sizeof *tcon);
    uint32_t due_ns;

    tcon->config = config;
    tcon->health.hal = hal;
    tcon->power = (struct power){.config = config, .health = &tcon->health};
    scan_init(&tcon->scan, config, &tcon->health, (uint8_t *)tcon + state_bytes());
    tcon->scan.maker.frame_buffer = resources->frame_buffer;
    tcon->scan.queue.may_wait = true;
    tcon->stage = start_power_up(tcon);
    while (step(tcon, &due_ns)) {
        hal_sleep_until(hal, due_ns);
    }
    return tcon->health.status;
}
