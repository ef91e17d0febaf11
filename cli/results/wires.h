/* The wires as traces, diagrams and data sheets name them. */
#ifndef CLI_RESULTS_WIRES_H
#define CLI_RESULTS_WIRES_H

#include <glib.h>
#include <tconsim/panel_results.h>

#define WIRES_BUS_SHIFT 32U
#define WHOLE_BUS UINT64_MAX

/* A bit for each wire: the pin word, and above it the data bus. */
__extension__ typedef unsigned __int128 wire_set;

#define WIRE_AT(bit) ((wire_set)1 << (bit))
#define BUS_WIRES(bus) ((wire_set)(bus) << WIRES_BUS_SHIFT)

struct wire {
    char name[32];
    unsigned bit; /* in a wire_set */
};

/* An array of struct wire: the pins, `selects` demux selects, and these bits of the data bus. */
GArray *wires_list(unsigned selects, uint64_t bus);

/* Adds the signals of an oscillating gray scale. */
void wires_add_oscillator(GArray *wires, unsigned signals);

wire_set wire_levels(const struct panel_edge *edge);

struct wire_words {
    const char *name;
    const char *words; /* what data sheets call it, parted by spaces */
};

/* NULL past the last. */
const struct wire_words *wire_words_at(size_t index);

/* The wire that has this name or word, in any case; NULL if it is none of those above. */
const struct wire_words *wire_words_find(const char *word);

#endif
