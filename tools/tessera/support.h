/* Messages, memory and files, for a program that may simply stop when something goes wrong. */
#pragma once

#include <stdio.h>

#include "base/util.h"

enum { STATUS_USAGE = 2 };

/* Each command has its own exit status for "could not do it". */
void set_failure_status(int status);

void say(const char *format, ...) PRINTF_LIKE(1);
_Noreturn void fail(const char *format, ...) PRINTF_LIKE(1);
_Noreturn void fail_usage(const char *format, ...) PRINTF_LIKE(1);

/* Zeroed. */
void *allocate(size_t count, size_t size);
/* The text lasts until the program ends. */
const char *text(const char *format, ...) PRINTF_LIKE(1);

/* Makes the folder and its parents, and makes sure that files can be written there. */
void make_output_folder(const char *path);
/* A path in a private folder that is removed at exit. */
const char *scratch_path(const char *name);
void remove_scratch(void);

FILE *create_file(const char *path);
void finish_file(FILE *file, const char *path);
/* Repeats the end of a log on stderr. */
void show_log(const char *path);

/* For the value of `option`, which must lie in [0, limit]. */
double parse_number(const char *option, const char *value, double limit);
/* For what getopt_long() returns when it is unhappy. */
_Noreturn void fail_option(int code, char **argv);
