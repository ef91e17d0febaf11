/* The controller's life, around the scan:
 *
 *     POWERING_UP -> SCANNING -> [DARK] -> POWERING_DOWN -> ENDED
 *          ^                                    |             ^
 *          '-------- ASLEEP or STANDBY <--------'             |
 *                            '--------------------------------'
 *
 * Each stage either moves on to another, or says when it has more to do. None waits. */
#include "controller.h"

#include "config_load.h"
#include "row_sources.h"
#include "source_bus.h"

#define GLASS_HOLDS_US 20000 /* the glass can go unscanned for about a frame */
#define STANDBY_POLL_NS 1000000U
#define SLEEP_POLL_NS 10000000U /* for the stop wire, and for requests */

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
    settings_take_while_off(&tcon->scan.settings);
    power_start_up(&tcon->power, settings_levels(&tcon->scan.settings));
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
    const bool is_stopped = inputs & TCON_INPUT_STOP;
    const bool is_closed = frame_plan_is_closed(&tcon->scan.plan);

    if (!power_is_good(&tcon->power, inputs) || is_stopped || is_closed ||
        input_loss_calls_for_standby(&tcon->scan.loss, tcon->config)) {
        tcon->after_power_down = is_stopped  ? STAGE_ENDED
                                 : is_closed ? STAGE_ASLEEP
                                             : STAGE_STANDBY;
        return STAGE_DARK;
    }
    tcon->due_ns = scan_step(&tcon->scan);
    return STAGE_SCANNING;
}

/* Whether to keep scanning while the backlight's off-delay passes. Glass that is not scanned has DC
 * on it, so the scan goes on if the delay is longer than about a frame. */
static bool scans_in_the_dark(struct tcon *tcon)
{
    struct hal *hal = tcon->health.hal;

    return tcon->config->backlight_off_delay_us > GLASS_HOLDS_US &&
           !frame_plan_is_closed(&tcon->scan.plan) &&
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
    if (!is_healthy(&tcon->health)) {
        return STAGE_ENDED;
    }
    if (tcon->after_power_down == STAGE_STANDBY) {
        log_numbers(tcon->health.hal, "no input for # ms: the panel is off until it returns",
                    tcon->config->standby_after_ms, 0);
    }
    return tcon->after_power_down;
}

static enum stage stay_off(struct tcon *tcon)
{
    struct hal *hal = tcon->health.hal;

    if (hal_read_inputs(hal) & TCON_INPUT_STOP || MAIL_READ(tcon->mailbox.stops)) {
        return STAGE_ENDED;
    }
    settings_take_while_off(&tcon->scan.settings);
    if (MAIL_READ(tcon->mailbox.sleeps)) {
        tcon->due_ns = hal_now_ns(hal) + SLEEP_POLL_NS;
        return STAGE_ASLEEP;
    }
    if (tcon->stage == STAGE_ASLEEP || video_lock_finds_signal(&tcon->scan.lock)) {
        return start_power_up(tcon);
    }
    tcon->due_ns = hal_now_ns(hal) + STANDBY_POLL_NS;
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
    case STAGE_ASLEEP:
    case STAGE_STANDBY:
        return stay_off(tcon);
    default:
        return STAGE_ENDED;
    }
}

static enum tcon_state state_of(const struct tcon *tcon)
{
    static const uint8_t states[] = {
        [STAGE_POWERING_UP] = TCON_WAKING, [STAGE_SCANNING] = TCON_WAKING,
        [STAGE_DARK] = TCON_GOING_DARK,    [STAGE_POWERING_DOWN] = TCON_GOING_DARK,
        [STAGE_ASLEEP] = TCON_ASLEEP,      [STAGE_STANDBY] = TCON_STANDBY,
        [STAGE_ENDED] = TCON_ENDED,
    };

    if (tcon->stage == STAGE_SCANNING && tcon->scan.plan.closing != CLOSING_NOT) {
        return TCON_GOING_DARK;
    }
    if (tcon->stage == STAGE_SCANNING && tcon->scan.backlight.is_lit) {
        return TCON_SHOWING;
    }
    return (enum tcon_state)states[tcon->stage];
}

bool tcon_step(struct tcon *tcon, uint32_t *due_ns)
{
    for (enum stage next; (next = run_stage(tcon)) != tcon->stage;) {
        tcon->stage = next;
    }
    if (tcon->stage != STAGE_SCANNING && tcon->stage != STAGE_DARK) {
        settings_take_buffer(&tcon->scan.settings);
    }
    MAIL_WRITE(tcon->mailbox.status, tcon->health.status);
    MAIL_WRITE(tcon->mailbox.state, state_of(tcon));
    *due_ns = tcon->due_ns;
    return tcon->stage != STAGE_ENDED;
}

static enum tcon_status check_needs(struct hal *hal, const struct tcon_config *config,
                                    const struct tcon_resources *resources)
{
    if (!config_is_accepted(hal, tcon_config_check(config)) || !source_bus_set(hal, config)) {
        return TCON_BAD_CONFIG;
    }
    if (!resources->memory || resources->memory_bytes < tcon_memory_bytes(config)) {
        log_numbers(hal, "the configuration needs # bytes of memory",
                    (int32_t)tcon_memory_bytes(config), 0);
        return TCON_NO_MEMORY;
    }
    return TCON_OK;
}

static struct tcon *set_up(struct hal *hal, const struct tcon_config *config,
                           const struct tcon_resources *resources)
{
    struct tcon *tcon = __builtin_memset(resources->memory, 0, sizeof *tcon);

    tcon->config = config;
    tcon->health.hal = hal;
    tcon->power = (struct power){.config = config, .health = &tcon->health};
    scan_init(&tcon->scan, config, &tcon->health, &tcon->mailbox, (uint8_t *)tcon + state_bytes());
    row_maker_set_buffer(&tcon->scan.maker, resources->frame_buffer,
                         frame_buffer_row_bytes(config));
    tcon->stage = STAGE_ASLEEP; /* so that the first step heeds earlier requests */
    return tcon;
}

enum tcon_status tcon_start(struct hal *hal, const struct tcon_config *config,
                            const struct tcon_resources *resources,
                            const struct tcon_listener *listener, struct tcon **tcon)
{
    const enum tcon_status status = check_needs(hal, config, resources);

    *tcon = status == TCON_OK ? set_up(hal, config, resources) : NULL;
    if (*tcon && listener) {
        (*tcon)->scan.settings.listener = *listener;
    }
    return status;
}

enum tcon_status tcon_run(struct hal *hal, const struct tcon_config *config,
                          const struct tcon_resources *resources)
{
    struct tcon *tcon;
    uint32_t due_ns;

    if (config->source != TCON_SOURCE_VIDEO && !resources->frame_buffer &&
        !tcon_config_check(config).field) {
        log_text(hal, "the configuration needs a frame buffer, and there is none");
        return TCON_BAD_CONFIG;
    }
    const enum tcon_status status = tcon_start(hal, config, resources, NULL, &tcon);

    if (status != TCON_OK) {
        return status;
    }
    tcon->scan.queue.may_wait = true;
    while (tcon_step(tcon, &due_ns)) {
        hal_sleep_until(hal, due_ns);
    }
    return tcon_result(tcon);
}
