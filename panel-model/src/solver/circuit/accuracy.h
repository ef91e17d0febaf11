/* The one tolerance that steps follow from, and the shortcuts that may be taken within it. */
#ifndef PANEL_SOLVER_ACCURACY_H
#define PANEL_SOLVER_ACCURACY_H

#include <tconsim/panel_setup.h>
#include <tconsim/panel_solver.h>

struct accuracy {
    double tolerance_v;
    double budget_v[PANEL_SHORTCUT_COUNT]; /* negative if the shortcut is off */
};

struct accuracy accuracy_of(const struct panel_setup *setup);

static inline bool accuracy_allows(const struct accuracy *accuracy, enum panel_shortcut shortcut,
                                   double error_v)
{
    return error_v <= accuracy->budget_v[shortcut];
}

/* A set of shortcuts, or of caps, has this bit for each. */
#define SHORTCUT(name) (1U << PANEL_SHORTCUT_##name)
#define CAP(name) (1U << PANEL_CAP_##name)

#endif
