/* The driver's only output: single lines on stderr, starting with "tessera: ". */
#pragma once

#include <stdatomic.h>

#include "base/util.h"

void log_line(const char *format, ...) PRINTF_LIKE(1);

#define LOG_ONCE(...)                               \
    do {                                            \
        static atomic_flag said = ATOMIC_FLAG_INIT; \
        if (!atomic_flag_test_and_set(&said))       \
            log_line(__VA_ARGS__);                  \
    } while (0)
