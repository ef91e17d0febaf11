#ifndef PANEL_METER_CONCLUSION_H
#define PANEL_METER_CONCLUSION_H

#include "meter/meter.h"

/* Works out the remaining figures and writes the meter's files. False, with errno, on failure. */
bool meter_finish(struct meter *meter, const char *folder);

#endif
