/* One function for each sub-command. Each takes its own name as argv[0] and returns a status. */
#ifndef CLI_COMMANDS_COMMANDS_H
#define CLI_COMMANDS_COMMANDS_H

int command_calibrate(int argc, char **argv);
int command_run(int argc, char **argv);
int command_init(int argc, char **argv);
int command_derive(int argc, char **argv);
int command_timing(int argc, char **argv);
int command_sweep(int argc, char **argv);
int command_compare(int argc, char **argv);
int command_spice(int argc, char **argv);
int command_replay(int argc, char **argv);
int command_export(int argc, char **argv);
int command_presets(int argc, char **argv);
int command_parts(int argc, char **argv);
int command_patterns(int argc, char **argv);
int command_keys(int argc, char **argv);

#endif
