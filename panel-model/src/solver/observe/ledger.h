/* The ledger splits a hold's mean voltage into its causes, for a grid of sub-pixels and for each
 * probe. It watches the solver's operations without changing them. */
#ifndef PANEL_SOLVER_LEDGER_H
#define PANEL_SOLVER_LEDGER_H

#include "solver/strips/strip.h"

#define NO_PAGE (-1)

struct ledger {
    uint32_t frames, page_count, column_count; /* a page is a row that is followed */
    int16_t *page_of_row;
    int16_t spare_page;
    int32_t spare_row;              /* that has it; NO_ROW if none does */
    struct panel_account *accounts; /* by frame, in a ring, then by page and column */
    struct ledger_strip *strips;
    uint32_t strip_count;
};

/* False if memory runs out. Close it either way. */
bool ledger_open(struct ledger *ledger, const struct panel_setup *setup, struct strip **strips,
                 uint32_t strip_count);
void ledger_close(struct ledger *ledger);

/* Keeps so many frames, and follows one row more, in place of any earlier such row. The strips must
 * be idle. */
void ledger_start(struct ledger *ledger, uint32_t frames, uint32_t row);

/* A strip's thread calls these: after each operation, and before its integrals restart. */
void ledger_observe(const struct strip *strip, const struct op *op);
void ledger_end_epoch(const struct strip *strip);

/* The latest account of a sub-pixel, or NULL. */
const struct panel_account *ledger_find(const struct ledger *ledger, uint32_t row, uint32_t column);

/* False, with errno, on failure. */
bool ledger_write(const struct ledger *ledger, const char *folder);

#endif
