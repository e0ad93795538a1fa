/* TEMP_FAILURE_RETRY(), which musl lacks. */
#pragma once

#include <errno.h>
#include <unistd.h>

#ifndef TEMP_FAILURE_RETRY
#define TEMP_FAILURE_RETRY(call)                               \
    ({                                                         \
        long call_result;                                      \
        while ((call_result = (call)) == -1 && errno == EINTR) \
            ;                                                  \
        call_result;                                           \
    })
#endif
