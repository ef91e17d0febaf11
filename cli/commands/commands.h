/* One function for each sub-command. Each takes its own name as argv[0] and returns a status. */
#ifndef CLI_COMMANDS_COMMANDS_H
#define CLI_COMMANDS_COMMANDS_H

int command_timing(int argc, char **argv);

#endif
