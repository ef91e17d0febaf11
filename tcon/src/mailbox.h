/* The notes that requests leave for tcon_step. Neither side needs a lock: each word has only one
 * writer, and a counter is raised only after the values that it announces have been written. */
#ifndef TCON_MAILBOX_H
#define TCON_MAILBOX_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define MAIL_READ(word) __atomic_load_n(&(word), __ATOMIC_ACQUIRE)
#define MAIL_WRITE(word, value) __atomic_store_n(&(word), (value), __ATOMIC_RELEASE)

typedef const uint16_t (*gamma_tables)[2][256];

struct mailbox {
    /* Written by requests. */
    uint32_t stops, sleeps;
    const void *pixels;
    size_t stride_bytes;
    uint32_t presents; /* a count, as are `gammas` and `changes` */
    uint32_t brightness_permille, retrace_lines, orientation;
    int32_t vcom_mv;
    uint32_t sets_vcom;
    gamma_tables gamma;
    uint32_t gammas;
    uint32_t changes; /* of any setting */
    /* Written by steps. */
    uint32_t presents_taken, changes_taken;
    uint32_t state, status;
};

static inline bool mailbox_wants_dark(const struct mailbox *mailbox)
{
    return MAIL_READ(mailbox->stops) || MAIL_READ(mailbox->sleeps);
}

#endif
