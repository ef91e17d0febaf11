/* The two passes over a capture. Both tell the user what its wires did not allow. */
#ifndef CLI_REPLAY_REPLAY_H
#define CLI_REPLAY_REPLAY_H

#include "engine/job.h"
#include "replay/capture.h"

/* Runs the job with the capture's whole frames in place of a firmware. Without a data bus or a
 * whole frame, the job gets results with no frames. */
bool replay_draw(struct job *job, const struct capture *capture, GError **error);

/* Replaces the violations in the job's results with the capture's, on its own time axis. */
bool replay_check(struct job *job, const struct capture *capture, GError **error);

#endif
