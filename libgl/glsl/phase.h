/*
 * A phase is one run of the compiler, the linker or the lowering. An error leaves the work in hand by a long
 * jump, so nothing in this folder checks results: all memory comes from an arena, or belongs to whoever
 * called phase_run(). Work that can go on after an error marks the place with phase_try().
 */
#pragma once

#include <setjmp.h>

#include "base/arena.h"
#include "base/hash.h"

#define NORETURN __attribute__((noreturn))

struct location {
    uint32_t line;
    uint16_t column, source;
};

enum phase_result { PHASE_DONE, PHASE_FAILED, PHASE_OUT_OF_MEMORY, PHASE_NEEDS_STACK };

/* Trees up to this deep are walked on the application's stack, and deeper ones on a large stack. */
enum { SHALLOW_DEPTH = 48 };

struct phase {
    struct arena *arena;
    char *log; /* from malloc, or NULL */
    size_t log_length, log_capacity;
    size_t error_bytes; /* The errors start the log, where tools look for them, and the warnings follow. */
    unsigned error_count;
    bool large_stack;
    const struct location *position; /* where a limit is reported; NULL outside the compiler */

    enum phase_result result;
    jmp_buf exit;
    jmp_buf *recovery; /* of the innermost phase_try(), or NULL */
};

typedef void (*phase_work)(struct phase *phase);

/* Any error fails the phase. With large_stack, the work runs on a thread of its own, and this waits. */
enum phase_result phase_run(struct phase *phase, phase_work work);
/* Ends the whole phase, whatever phase_try() is under way. */
NORETURN void phase_stop(struct phase *phase, enum phase_result result);
/* Calls `work`, and returns false if it was abandoned. */
bool phase_try(struct phase *phase, void (*work)(void *data), void *data);
/* Leaves the innermost phase_try(), or else the phase, because of an error that is already in the log. */
NORETURN void phase_abandon(struct phase *phase);

/* These add a line to the log. `at` is NULL for the linker's. */
void phase_warning(struct phase *phase, const struct location *at, const char *format, ...) PRINTF_LIKE(3);
/* Logs an error and returns. */
void phase_report(struct phase *phase, const struct location *at, const char *format, ...) PRINTF_LIKE(3);
/* Logs an error and abandons the work in hand. */
#define phase_error(phase, ...) (phase_report(phase, __VA_ARGS__), phase_abandon(phase))
/* Logs an error after which nothing more can be checked, and ends the phase. */
#define phase_fail(phase, ...) (phase_report(phase, __VA_ARGS__), phase_stop(phase, PHASE_FAILED))
/* Ends the phase if `value` is above `limit`. `what` completes "more than LIMIT ...". */
void phase_check_limit(struct phase *phase, uint64_t value, unsigned limit, const char *what);
/* Makes sure that recursion this deep is safe. */
void phase_check_depth(struct phase *phase, unsigned depth);

void *phase_alloc(struct phase *phase, size_t count, size_t size); /* zeroed */
char *phase_format(struct phase *phase, const char *format, ...) PRINTF_LIKE(2);
void *phase_grow(struct phase *phase, void *items, size_t *capacity, size_t size);
void phase_insert(struct phase *phase, struct hash_table *table, uint64_t key, void *value);

#define PHASE_ARRAY(phase, type, count) ((type *)phase_alloc(phase, count, sizeof(type)))
#define PHASE_NEW(phase, type) PHASE_ARRAY(phase, type, 1)

/* This is an array that grows within the arena. A zeroed one is empty. */
#define LIST(type)              \
    struct {                    \
        type *items;            \
        size_t count, capacity; \
    }

#define LIST_ADD(phase, list, ...)                                                                 \
    do {                                                                                           \
        __typeof__(*(list).items) added_item = (__VA_ARGS__);                                      \
        if ((list).count == (list).capacity)                                                       \
            (list).items =                                                                         \
                phase_grow(phase, (list).items, &(list).capacity, sizeof(__typeof__(added_item))); \
        (list).items[(list).count++] = added_item;                                                 \
    } while (0)
