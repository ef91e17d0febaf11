#include "solver/circuit/accuracy.h"

/* Most errors go with the square of the step, so steps are a quarter as long. */
#define FINER 16.0

#define SHORTCUT_ROW(constant, name, budget) {name, budget},

static const struct {
    const char *name;
    double budget;
} shortcuts[] = {PANEL_SHORTCUTS(SHORTCUT_ROW)};

const char *panel_shortcut_name(enum panel_shortcut shortcut)
{
    return shortcuts[shortcut].name;
}

struct accuracy accuracy_of(const struct panel_setup *setup)
{
    const bool is_fine = setup->circuit.model != PANEL_MODEL_FULL || setup->run.fine_steps;
    struct accuracy accuracy = {.tolerance_v = PANEL_TOLERANCE_V / (is_fine ? FINER : 1)};

    for (unsigned shortcut = 0; shortcut < PANEL_SHORTCUT_COUNT; shortcut++) {
        accuracy.budget_v[shortcut] = setup->run.shortcuts_off >> shortcut & 1
                                          ? -1
                                          : shortcuts[shortcut].budget * accuracy.tolerance_v;
    }
    return accuracy;
}
