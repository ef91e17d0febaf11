/* The files that settings name, whether or not a command comes to read them. */
#ifndef CLI_SCENARIO_NAMED_FILES_H
#define CLI_SCENARIO_NAMED_FILES_H

#include "scenario/settings.h"

/* `key` may be NULL. */
bool key_may_name_files(const struct key *key);

/* Tells the guard that they are inputs. */
void named_files_guard(const struct settings *settings);

#endif
