/* [expect] picture: a run's last frame against a saved one. */
#ifndef CLI_RESULTS_SAVED_PICTURE_H
#define CLI_RESULTS_SAVED_PICTURE_H

#include "results/verdict.h"

/* Adds a remark if the scenario names a picture, and sets `verdict->saved_picture` if it differs.
 */
void saved_picture_judge(struct verdict *verdict, const struct job *job);
void saved_frames_judge(struct verdict *verdict, const struct job *job);

#endif
