/* Plays the queued lines' steps on the control pins (STV, CPV, OE, LD, POL and the like), exact to
 * a CPU cycle. */
#ifndef HAL_RP2040_PLAYER_H
#define HAL_RP2040_PLAYER_H

#include <tconsim/hal_rp2040.h>

struct player_step {
    uint32_t loops; /* of the wait before it */
    uint32_t gpios;
};

struct player_line {
    uint32_t first_ns, span_ns; /* the first step's time, and from it to the last */
    uint32_t last_pins;
    uint32_t step_count;
    struct player_step steps[HAL_MAX_STEPS];
};

struct player {
    const struct hal_rp2040_board *board;
    uint32_t cycle_ns, channel, alarm;
    uint32_t gpios_by_nibble[8][16];
    /* Written by the caller's thread. */
    volatile uint32_t lines_queued;
    /* Written by the interrupts. */
    volatile uint32_t lines_sent;
    volatile uint32_t slow_pins; /* the rails and the backlight, as they are now */
    uint32_t next_slow_pins, slow_due_ns;
    volatile bool is_playing; /* false: sent_until_ns has passed, maybe a wrap of the clock ago */
    uint32_t sent_until_ns;   /* time of the last step that the machine has been given */
    /* One more than the queue's depth, for the line that DMA is reading. */
    struct player_line lines[HAL_MIN_QUEUE_LINES + 1];
    uint32_t next_to_fill, next_to_send; /* places in `lines` */
};

/* `handler` must call player_interrupt. */
void player_start(struct player *player, const struct hal_rp2040_board *board, uint32_t cycle_ns,
                  void (*handler)(void));
void player_interrupt(struct player *player);

static inline bool player_is_full(const struct player *player)
{
    return player->lines_queued - player->lines_sent >= HAL_MIN_QUEUE_LINES;
}

static inline bool player_is_idle(const struct player *player)
{
    return player->lines_queued == player->lines_sent && !player->is_playing;
}

/* Converts a line into the next free place, without queueing it. */
void player_prepare(struct player *player, const struct hal_line *line);

/* Call these two with interrupts masked. player_is_in_time says whether a line can still start at
 * `start_ns`. player_commit queues the prepared line, and cuts the one before it short if they
 * overlap. */
bool player_is_in_time(const struct player *player, uint32_t start_ns);
void player_commit(struct player *player, uint32_t start_ns);

#endif
