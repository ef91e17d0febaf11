/* Which of a capture's wires the scenario's driver ICs have a use for. */
#ifndef CLI_REPLAY_FIT_H
#define CLI_REPLAY_FIT_H

#include "replay/capture.h"
#include "scenario/scenario.h"

/* An enable that the pin map ties high makes the gate driver one without an enable, and such a
 * driver needs no channel for it. Tells the user of that, and of wires that no pin takes. */
void fit_drivers(struct panel_setup *setup, struct capture *capture);

/* Whether the capture has the wires for a picture. Tells the user which it lacks. */
bool fit_allows_picture(const struct panel_setup *setup, const struct tcon_config *config,
                        const struct capture *capture);

#endif
