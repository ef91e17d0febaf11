/* The pipeline's last stage: it turns one line of the scan into pin steps and loads for the port.
 * One line with two slots, which are demux selects or the precharge and the row's own data:
 *
 *     STV, POL   X=========================X==========================   set before their edge
 *     CPV        ___/````````````````````\____________________________   GATE_CLOCK
 *     OE         ___/`````````````````````````````````````````````\___   GATE_ENABLE
 *     LD         ___/````````````````````\___/````````````````````\___   SOURCE_LATCH, selects
 *                |<>| setup              |<->| guard              |<->| guard
 *                   |<-------------------- line_ns ------------------>|
 *
 * Real drivers change two things. LD falls after latch_ns, and the next load waits for that. A gate
 * driver without OE turns a row off only at CPV, so the first slot starts a guard later. */
#ifndef TCON_LINE_BUILDER_H
#define TCON_LINE_BUILDER_H

#include "sweeps.h"

#define MOST_SLOTS (2 * TCON_MAX_DEMUX)
#define MOST_STEPS (1 + 2 * MOST_SLOTS)

/* Where the codes lie for lines that carry one code on every output: in a table that has code n at
 * place n. */
struct flat_codes {
    const uint8_t *black, *blank;
    const uint8_t *gray[2]; /* by POL */
};

struct line_builder {
    const struct tcon_config *config;
    uint32_t line_ns, guard_ns;
    uint32_t inner_guard_ns; /* between two slots of a line, where no rounding needs room */
    uint32_t setup_ns;       /* pins that an edge reads are set this long before it */
    bool port_is_slow;       /* it has no time to shift the loads of a second sweep */
    uint8_t slot_count;      /* of a line without a second sweep */
    uint32_t slot_ends_ns[MOST_SLOTS];
    struct hal_step steps[MOST_STEPS];
    struct hal_load loads[MOST_SLOTS];
};

struct line_request {
    uint32_t start_ns;    /* of the gate pulse */
    uint32_t steady_pins; /* rails and backlight */
    uint32_t token_pins;
    bool loads_levels;
    bool substitute;
    const struct line_data *data; /* NULL: the source driver keeps its outputs */
    const struct line_data *last; /* what it drove before */
};

void line_builder_set_time(struct line_builder *builder, uint32_t line_ns);

/* How much sooner than a whole line the next may start, without touching this one. */
uint32_t line_builder_tolerance_ns(const struct line_builder *builder);

/* The result points into the builder. */
struct hal_line line_build(struct line_builder *builder, const struct line_request *request);

#endif
