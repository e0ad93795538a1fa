/* GL errors, and the guards that raise them. Each guard uses the caller's `ctx`. */
#pragma once

#include "api/base/gl.h"

/* Sets the error flag and sends a debug message, which gets the name of the call in front. */
__attribute__((cold)) void api_error(struct context *ctx, GLenum error, const char *format, ...)
    PRINTF_LIKE(3);
/* GL_INVALID_ENUM, for the argument called `argument`. */
__attribute__((cold)) void api_bad_enum(struct context *ctx, const char *argument, GLenum value);
__attribute__((cold)) void api_out_of_memory(struct context *ctx);
/* A debug message that is no error, such as a compiler's log. */
void api_message(struct context *ctx, GLenum source, GLenum type, GLenum severity, const char *text);

#define GUARD(result, condition, report) \
    do {                                 \
        if (UNLIKELY(!(condition))) {    \
            report;                      \
            return result;               \
        }                                \
    } while (0)

/* These return from a void function; the _OR forms return `result`. */
#define REQUIRE(condition, error, ...) GUARD(, condition, api_error(ctx, error, __VA_ARGS__))
#define REQUIRE_OR(result, condition, error, ...) GUARD(result, condition, api_error(ctx, error, __VA_ARGS__))

#define REQUIRE_ENUM(condition, argument) GUARD(, condition, api_bad_enum(ctx, #argument, argument))
#define REQUIRE_ENUM_OR(result, condition, argument) \
    GUARD(result, condition, api_bad_enum(ctx, #argument, argument))

#define REQUIRE_MEMORY(condition) GUARD(, condition, api_out_of_memory(ctx))
#define REQUIRE_MEMORY_OR(result, condition) GUARD(result, condition, api_out_of_memory(ctx))

/* For the queries that are told the size of the program's memory. The others pass SIZE_MAX. */
static inline bool check_room(struct context *ctx, size_t needed, size_t capacity)
{
    REQUIRE_OR(false, needed <= capacity, GL_INVALID_OPERATION, "bufSize %zu is below the %zu bytes needed",
               capacity, needed);
    return true;
}
