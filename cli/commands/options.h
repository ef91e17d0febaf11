/* Command-line parsing that the commands share. */
#ifndef CLI_COMMANDS_OPTIONS_H
#define CLI_COMMANDS_OPTIONS_H

#include "scenario/scenario.h"

struct usage {
    const char *operands; /* as --help shows them */
    const char *summary;
    const GOptionEntry *options; /* may be NULL */
};

/* Parses options and at most one operand; `operand` is NULL for a command that takes none. */
bool options_parse(int argc, char **argv, const struct usage *usage, char **operand,
                   GError **error);

/* The same for a command that takes [SCENARIO.ini] [--preset NAME] [--set KEY=VALUE]... */
struct scenario *options_load_scenario(int argc, char **argv, const struct usage *usage,
                                       GError **error);

/* The same without the notes on what was derived and guessed. */
struct scenario *options_load_quietly(int argc, char **argv, const struct usage *usage,
                                      GError **error);

/* The same with a capture, which is named before the scenario and stands in for the firmware. The
 * caller frees the name. */
struct scenario *options_load_capture_and_scenario(int argc, char **argv, const struct usage *usage,
                                                   char **capture, GError **error);

/* As options_load_scenario, but the verdict names the settings that have no effect. */
struct scenario *options_load_scenario_for_run(int argc, char **argv, const struct usage *usage,
                                               GError **error);

#endif
