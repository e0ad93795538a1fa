/* Messages, memory, text and options, for a program that may simply stop when something goes wrong. */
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
/* The length of the well-formed UTF-8 character that `text` starts with, or 0. */
size_t utf8_length(const char *text);

/* For the value of `option`, which must lie in [0, limit]. */
double parse_number(const char *option, const char *value, double limit);
/* For what getopt_long() returns when it is unhappy. */
_Noreturn void fail_option(int code, char **argv);
