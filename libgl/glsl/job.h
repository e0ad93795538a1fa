/*
 * One run of the compiler, the linker or the lowering. An error leaves the work in hand by a long jump, so
 * nothing in this folder checks results: all memory comes from an arena, or belongs to whoever called
 * job_run(). Work that can go on after an error marks the place with job_try().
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

enum job_result { JOB_DONE, JOB_FAILED, JOB_OUT_OF_MEMORY, JOB_NEEDS_STACK };

/* Trees up to this deep are walked on the application's stack, and deeper ones on a large stack. */
enum { SHALLOW_DEPTH = 64 };

struct job {
    struct arena *arena;
    char *log; /* from malloc, or NULL */
    size_t log_length, log_capacity;
    size_t error_bytes; /* The errors start the log, where tools look for them, and the warnings follow. */
    unsigned error_count;
    bool large_stack;
    const struct location *position; /* where a limit is reported; NULL outside the compiler */

    enum job_result result;
    jmp_buf exit;
    jmp_buf *recovery; /* of the innermost job_try(), or NULL */
};

typedef void (*job_work)(struct job *job);

/* With large_stack, the work runs on a thread of its own while the caller waits. Any error fails the job. */
enum job_result job_run(struct job *job, job_work work);
/* Ends the whole job, whatever job_try() is under way. */
NORETURN void job_stop(struct job *job, enum job_result result);
/* Calls `work`, and returns false if it was abandoned. */
bool job_try(struct job *job, void (*work)(void *data), void *data);
/* Leaves the innermost job_try(), or else the job, because of an error that is already in the log. */
NORETURN void job_abandon(struct job *job);

/* These add a line to the log. `at` is NULL for the linker's. */
void job_warning(struct job *job, const struct location *at, const char *format, ...) PRINTF_LIKE(3);
/* Logs an error and returns. */
void job_report(struct job *job, const struct location *at, const char *format, ...) PRINTF_LIKE(3);
/* Logs an error and abandons the work in hand. */
#define job_error(job, ...) (job_report(job, __VA_ARGS__), job_abandon(job))
/* Logs an error after which nothing more can be checked, and ends the job. */
#define job_fail(job, ...) (job_report(job, __VA_ARGS__), job_stop(job, JOB_FAILED))
/* Ends the job if `value` is above `limit`. `what` completes "more than LIMIT ...". */
void job_check_limit(struct job *job, uint64_t value, unsigned limit, const char *what);
/* Makes sure that recursion this deep is safe. */
void job_check_depth(struct job *job, unsigned depth);

void *job_alloc(struct job *job, size_t count, size_t size); /* zeroed */
char *job_format(struct job *job, const char *format, ...) PRINTF_LIKE(2);
void *job_grow(struct job *job, void *items, size_t *capacity, size_t size);
void job_insert(struct job *job, struct hash_table *table, uint64_t key, void *value);

#define JOB_ARRAY(job, type, count) ((type *)job_alloc(job, count, sizeof(type)))
#define JOB_NEW(job, type) JOB_ARRAY(job, type, 1)

/* This is an array that grows within the arena. A zeroed one is empty. */
#define LIST(type)              \
    struct {                    \
        type *items;            \
        size_t count, capacity; \
    }

#define LIST_ADD(job, list, ...)                                                                          \
    do {                                                                                                  \
        __typeof__(*(list).items) added_item = (__VA_ARGS__);                                             \
        if ((list).count == (list).capacity)                                                              \
            (list).items = job_grow(job, (list).items, &(list).capacity, sizeof(__typeof__(added_item))); \
        (list).items[(list).count++] = added_item;                                                        \
    } while (0)
