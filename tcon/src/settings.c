#include "settings.h"

void settings_init(struct settings *settings, const struct tcon_config *config,
                   struct mailbox *mailbox, struct row_maker *maker)
{
    *settings = (struct settings){
        .config = config,
        .mailbox = mailbox,
        .maker = maker,
        .trim = {.running = config->trim_vcom,
                 .start_mv = config->vcom_mv,
                 .vcom_mv = config->vcom_mv},
        .brightness_permille = HAL_FULL_BRIGHTNESS - (uint32_t)config->dimming_permille,
        .retrace_lines = (uint32_t)config->retrace_lines,
    };
    mailbox->brightness_permille = settings->brightness_permille;
    mailbox->retrace_lines = settings->retrace_lines;
}

void settings_take_buffer(struct settings *settings)
{
    struct mailbox *mailbox = settings->mailbox;
    const uint32_t presents = MAIL_READ(mailbox->presents);

    if (presents != mailbox->presents_taken) {
        row_maker_set_buffer(settings->maker, mailbox->pixels, mailbox->stride_bytes);
        MAIL_WRITE(mailbox->presents_taken, presents);
        if (settings->listener.on_swap) {
            settings->listener.on_swap(settings->listener.context);
        }
    }
}

static bool has_changes(const struct settings *settings)
{
    return MAIL_READ(settings->mailbox->changes) != settings->mailbox->changes_taken;
}

/* Each count is read before what it vouches for. A request that comes in between is then taken
 * twice, and never missed. */
static void take_changes(struct settings *settings)
{
    struct mailbox *mailbox = settings->mailbox;
    const uint32_t changes = MAIL_READ(mailbox->changes);
    const uint32_t gammas = MAIL_READ(mailbox->gammas);

    settings->brightness_permille = MAIL_READ(mailbox->brightness_permille);
    settings->retrace_lines = MAIL_READ(mailbox->retrace_lines);
    row_maker_set_orientation(settings->maker, MAIL_READ(mailbox->orientation));
    if (MAIL_READ(mailbox->sets_vcom)) {
        vcom_trim_override(&settings->trim, MAIL_READ(mailbox->vcom_mv));
    }
    if (gammas != settings->gammas_taken) {
        settings->gammas_taken = gammas;
        row_maker_set_gamma(settings->maker, MAIL_READ(mailbox->gamma));
    }
    MAIL_WRITE(mailbox->changes_taken, changes);
}

void settings_take_while_off(struct settings *settings)
{
    if (has_changes(settings)) {
        take_changes(settings);
    }
}

/* On a panel of few rows, an earlier LEVELS_LOAD may still be in the queue and load these levels a
 * pair too soon. It lies between two pairs as well, so that adds no DC. */
void settings_take_between_pairs(struct settings *settings, struct line_queue *queue)
{
    const struct levels before = settings_levels(settings);

    if (!has_changes(settings)) {
        return;
    }
    take_changes(settings);
    if (settings->trim.vcom_mv != before.vcom_mv) {
        levels_stage_bias(queue->health, settings->config, settings->trim.vcom_mv);
        line_queue_load_levels(queue);
    }
    if (settings->brightness_permille != before.brightness_permille) {
        levels_stage_brightness(queue->health->hal, settings->brightness_permille);
        line_queue_load_levels(queue);
    }
}
