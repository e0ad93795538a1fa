/* The subcommands. argv[0] is the subcommand's name, and the result is the exit status. */
#pragma once

int command_env(int argc, char **argv);
int command_run(int argc, char **argv);
int command_compare(int argc, char **argv);
int command_info(int argc, char **argv);

int print_help(void);
