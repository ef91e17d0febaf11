/* The step's side of the mailbox: what the application has set, as far as it is in effect. */
#ifndef TCON_SETTINGS_H
#define TCON_SETTINGS_H

#include "levels.h"
#include "line_queue.h"
#include "mailbox.h"
#include "row_maker.h"
#include "vcom_trim.h"

struct settings {
    const struct tcon_config *config;
    struct mailbox *mailbox;
    struct tcon_listener listener;
    struct row_maker *maker;
    struct vcom_trim trim; /* holds VCOM, whether or not it runs */
    uint32_t brightness_permille;
    uint32_t retrace_lines;
    uint32_t gammas_taken;
};

/* Starts from the configuration, and so does the mailbox. */
void settings_init(struct settings *settings, const struct tcon_config *config,
                   struct mailbox *mailbox, struct row_maker *maker);

static inline struct levels settings_levels(const struct settings *settings)
{
    return (struct levels){settings->trim.vcom_mv, settings->brightness_permille};
}

/* Swaps a presented frame buffer in. No frame may be half read. */
void settings_take_buffer(struct settings *settings);

/* Takes the other requests while the panel is off. The power-up stages the levels. */
void settings_take_while_off(struct settings *settings);

/* Takes them between two pairs of frames, and has the next STV load the levels. */
void settings_take_between_pairs(struct settings *settings, struct line_queue *queue);

#endif
