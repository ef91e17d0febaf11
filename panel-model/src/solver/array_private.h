/* For array.c and readout.c alone. */
#ifndef PANEL_SOLVER_ARRAY_PRIVATE_H
#define PANEL_SOLVER_ARRAY_PRIVATE_H

#include "solver/array.h"
#include "solver/observe/ledger.h"
#include "solver/observe/probes.h"
#include "solver/plan/planner.h"

struct array {
    struct constants constants;
    struct planner planner;
    struct strip **strips;
    uint32_t strip_count;
    struct workers *workers;
    struct probes probes;
    struct ledger ledger;
    bool started;
    uint64_t now_ns;
    uint8_t log_page; /* of the light log, that readout.c reads next */
};

#endif
