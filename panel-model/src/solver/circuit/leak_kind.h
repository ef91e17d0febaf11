/* What leaks besides r_off. Each kind includes the one before it. */
#ifndef PANEL_SOLVER_LEAK_KIND_H
#define PANEL_SOLVER_LEAK_KIND_H

enum leak_kind {
    LEAK_PLAIN,   /* nothing that matters */
    LEAK_UNEVEN,  /* r_off, on a capacitance that varies */
    LEAK_REVERSE, /* reverse leakage. From here on, each column has a follower */
    LEAK_CHANNEL, /* the channel of a transistor that should be off */
};

#endif
