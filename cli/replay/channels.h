/* The names under which a capture offers its signals, and the search for one of them. */
#ifndef CLI_REPLAY_CHANNELS_H
#define CLI_REPLAY_CHANNELS_H

#include "support/error.h"

/* One name of a signal. A vector is one channel, and its bits are called NAME[n]. */
struct channel {
    const char *name; /* with its scopes, parted by dots */
    unsigned signal;  /* channels with the same number are one signal */
    unsigned width;
    bool is_vector;
    long lowest_index, index_step; /* n of the lowest bit, and 1 or -1 */
};

/* One bit of a signal. Bit 0 is the last digit of a value. */
struct tap {
    const char *name; /* its channel's */
    unsigned signal, bit;
};

struct channels {
    GArray *entries;
    GStringChunk *names;
    size_t name_bytes;
    unsigned signal_count;
};

void channels_init(struct channels *channels);
void channels_clear(struct channels *channels);

/* Copies the channel. False: the names no longer fit in CHANNELS_MAX_NAME_MB. */
#define CHANNELS_MAX_NAME_MB 256U
bool channels_add(struct channels *channels, const struct channel *channel);

/* The different bits that `name` fits best, as an array of struct tap. A full name fits better
 * than the end of one, and the same spelling better than another letter case. */
GArray *channels_find(const struct channels *channels, const char *name);

/* The first few names, for a message. */
char *channels_list(const struct channels *channels);
char *channels_list_taps(const GArray *taps);

#endif
