/*
 * Writing to files on the host's behalf. A closed pipe, or a limit on the size of files, raises a signal that
 * would end the process. These functions only fail.
 */
#pragma once

#include "base/util.h"

/* Makes one write, so that lines from several threads do not mix. Text beyond 2 KiB is cut off. */
bool file_print(int fd, const char *format, ...) PRINTF_LIKE(2);
/* The same as ftruncate(), to which the limit applies for a file in memory too. */
bool file_resize(int fd, size_t size);
