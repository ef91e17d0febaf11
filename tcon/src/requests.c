/* The application's side of the mailbox: checks each request, and leaves its note. */
#include "controller.h"
#include "derived.h"
#include "levels.h"
#include "row_sources.h"

#define SLOWEST_REFRESH_RATIO 4U    /* longer holds leak, and flicker */
#define NS_MILLIHZ 1000000000000ULL /* a period times its rate */
#define ORIENTATIONS (TCON_MIRROR | TCON_FLIP)

enum tcon_state tcon_get_state(const struct tcon *tcon)
{
    return (enum tcon_state)MAIL_READ(tcon->mailbox.state);
}

enum tcon_status tcon_result(const struct tcon *tcon)
{
    return (enum tcon_status)MAIL_READ(tcon->mailbox.status);
}

/* Once the run has ended, no step will take the buffer, so a caller that polls must not be kept
 * waiting. */
bool tcon_is_presenting(const struct tcon *tcon)
{
    return MAIL_READ(tcon->mailbox.presents) != MAIL_READ(tcon->mailbox.presents_taken) &&
           tcon_get_state(tcon) != TCON_ENDED;
}

bool tcon_is_settled(const struct tcon *tcon)
{
    return MAIL_READ(tcon->mailbox.changes) == MAIL_READ(tcon->mailbox.changes_taken) ||
           tcon_get_state(tcon) == TCON_ENDED;
}

enum tcon_answer tcon_present(struct tcon *tcon, const void *pixels, size_t stride_bytes)
{
    struct mailbox *mailbox = &tcon->mailbox;
    const size_t row_bytes = frame_buffer_row_bytes(tcon->config);

    if (tcon->config->source == TCON_SOURCE_VIDEO) {
        return TCON_UNSUPPORTED;
    }
    if (!pixels || (stride_bytes != 0 && stride_bytes < row_bytes)) {
        return TCON_OUT_OF_RANGE;
    }
    if (tcon_is_presenting(tcon)) {
        return TCON_BUSY;
    }
    mailbox->pixels = pixels;
    mailbox->stride_bytes = stride_bytes ? stride_bytes : row_bytes;
    MAIL_WRITE(mailbox->presents, mailbox->presents + 1);
    return TCON_ACCEPTED;
}

void tcon_stop(struct tcon *tcon)
{
    MAIL_WRITE(tcon->mailbox.stops, 1);
}

void tcon_sleep(struct tcon *tcon)
{
    MAIL_WRITE(tcon->mailbox.sleeps, 1);
}

void tcon_wake(struct tcon *tcon)
{
    MAIL_WRITE(tcon->mailbox.sleeps, 0);
}

static enum tcon_answer post_change(struct mailbox *mailbox)
{
    MAIL_WRITE(mailbox->changes, mailbox->changes + 1);
    return TCON_ACCEPTED;
}

enum tcon_answer tcon_set_brightness(struct tcon *tcon, uint32_t permille)
{
    if (permille > HAL_FULL_BRIGHTNESS) {
        return TCON_OUT_OF_RANGE;
    }
    if (!levels_can_dim()) {
        return TCON_UNSUPPORTED;
    }
    MAIL_WRITE(tcon->mailbox.brightness_permille, permille);
    return post_change(&tcon->mailbox);
}

/* Converts a refresh rate in mHz into the lines of a frame, or back: the formula is the same both
 * ways. The result is rounded. */
static uint64_t lines_or_millihz(const struct tcon_config *config, uint32_t other)
{
    const uint64_t divisor = (uint64_t)other * (uint32_t)config->line_ns;

    return (NS_MILLIHZ + divisor / 2) / divisor;
}

enum tcon_answer tcon_set_refresh(struct tcon *tcon, uint32_t millihz)
{
    const struct tcon_config *config = tcon->config;
    const uint32_t height = (uint32_t)config->height;
    const uint32_t usual_lines = height + (uint32_t)config->retrace_lines;
    const uint32_t least_lines = height + lead_lines(config) + tail_lines(config);
    const uint64_t lines = millihz ? lines_or_millihz(config, millihz) : 0;

    if (config->source == TCON_SOURCE_VIDEO) {
        return TCON_UNSUPPORTED;
    }
    if ((lines < least_lines && lines < usual_lines) ||
        lines > SLOWEST_REFRESH_RATIO * usual_lines ||
        lines > LONGEST_FRAME_NS / (uint32_t)config->line_ns) {
        return TCON_OUT_OF_RANGE;
    }
    MAIL_WRITE(tcon->mailbox.retrace_lines, (uint32_t)lines - height);
    return post_change(&tcon->mailbox);
}

uint32_t tcon_get_refresh_millihz(const struct tcon *tcon)
{
    const uint32_t lines = (uint32_t)tcon->config->height + MAIL_READ(tcon->mailbox.retrace_lines);

    return (uint32_t)lines_or_millihz(tcon->config, lines);
}

enum tcon_answer tcon_set_orientation(struct tcon *tcon, uint32_t orientation)
{
    if (orientation & ~(uint32_t)ORIENTATIONS) {
        return TCON_OUT_OF_RANGE;
    }
    if (orientation & TCON_FLIP && tcon->config->source == TCON_SOURCE_VIDEO) {
        return TCON_UNSUPPORTED;
    }
    MAIL_WRITE(tcon->mailbox.orientation, orientation);
    return post_change(&tcon->mailbox);
}

enum tcon_answer tcon_set_vcom(struct tcon *tcon, int32_t vcom_mv)
{
    if (vcom_mv < -TCON_MAX_VCOM_MV || vcom_mv > TCON_MAX_VCOM_MV) {
        return TCON_OUT_OF_RANGE;
    }
    MAIL_WRITE(tcon->mailbox.vcom_mv, vcom_mv);
    MAIL_WRITE(tcon->mailbox.sets_vcom, 1);
    return post_change(&tcon->mailbox);
}

void tcon_set_gamma(struct tcon *tcon, const uint16_t gamma[3][2][256])
{
    MAIL_WRITE(tcon->mailbox.gamma, gamma);
    MAIL_WRITE(tcon->mailbox.gammas, tcon->mailbox.gammas + 1);
    post_change(&tcon->mailbox);
}
