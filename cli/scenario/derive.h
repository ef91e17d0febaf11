#ifndef CLI_SCENARIO_DERIVE_H
#define CLI_SCENARIO_DERIVE_H

#include "scenario/scenario.h"

/* Works out every `auto`, and what the bench and the firmware's configuration both hold. */
void derive_the_rest(struct scenario *scenario);

#endif
