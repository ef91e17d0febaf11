/* Turns a data sheet's values into the glass's. */
#ifndef CLI_SCENARIO_DATA_SHEET_H
#define CLI_SCENARIO_DATA_SHEET_H

#include "scenario/scenario.h"

/* Some value has been given, and not yet been worked out. */
bool data_sheet_is_pending(const struct settings *settings);

/* Works out those that are pending, for the drive as it is now. */
bool data_sheet_derive(struct scenario *scenario, GError **error);

/* Tells the user what was derived and guessed from their own values, and which were overruled. */
void data_sheet_tell(const struct scenario *scenario);

#endif
