/*
 * One run of the compiler, the linker or the lowering. It stops at its first error by a long jump, so nothing
 * in this folder checks results: all memory comes from an arena, or belongs to whoever called job_run().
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
    bool large_stack;
    const struct location *position; /* where a limit is reported; NULL outside the compiler */

    enum job_result result;
    jmp_buf exit;
};

typedef void (*job_work)(struct job *job);

/* With large_stack, the work runs on a thread of its own while the caller waits. */
enum job_result job_run(struct job *job, job_work work);
NORETURN void job_stop(struct job *job, enum job_result result);

/* Lines of the log. `at` is NULL for the linker's. */
NORETURN void job_error(struct job *job, const struct location *at, const char *format, ...) PRINTF_LIKE(3);
void job_warning(struct job *job, const struct location *at, const char *format, ...) PRINTF_LIKE(3);
/* Fails if `value` is above `limit`. `what` completes "more than LIMIT ...". */
void job_check_limit(struct job *job, uint64_t value, unsigned limit, const char *what);
/* Makes sure that recursion this deep is safe. */
void job_check_depth(struct job *job, unsigned depth);

void *job_alloc(struct job *job, size_t count, size_t size); /* zeroed */
char *job_format(struct job *job, const char *format, ...) PRINTF_LIKE(2);
void *job_grow(struct job *job, void *items, size_t *capacity, size_t size);
void job_insert(struct job *job, struct hash_table *table, uint64_t key, void *value);

#define JOB_ARRAY(job, type, count) ((type *)job_alloc(job, count, sizeof(type)))
#define JOB_NEW(job, type) JOB_ARRAY(job, type, 1)

/* An array that grows within the arena. A zeroed one is empty. */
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
