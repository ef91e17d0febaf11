/* One reader for each format. A failure is left in the lines' error. */
#ifndef CLI_REPLAY_READERS_H
#define CLI_REPLAY_READERS_H

#include "replay/recorder.h"

void vcd_read(struct lines *lines, struct recorder *recorder, double sample_rate_hz);
void csv_read(struct lines *lines, struct recorder *recorder, double sample_rate_hz);

/* Whether this line of sigrok's states the sample rate. A rate that is already known stays. */
bool csv_note_sample_rate(const char *text, double *sample_rate_hz);

#endif
