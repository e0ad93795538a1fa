/*
 * The process's worker threads. They start on first use, sleep when idle and take no signals. A thread that
 * waits for a job works too, so everything completes with no workers at all.
 */
#pragma once

#include <stdatomic.h>

#include "base/util.h"

/* The workers, and one for the thread that waits. */
unsigned pool_threads(void);

/* Calls `run` on ranges of at most `grain` items that together make up [0, count), and waits for them. */
void pool_for(size_t count, size_t grain, void (*run)(void *data, size_t first, size_t end), void *data);

/*
 * Makes fork() stop the pool, as the first pool_lock() also does. Handlers run newest first, so a lock that
 * is held around jobs has to add its own handler after this.
 */
void pool_watch_forks(void);
/* How many calls of fork() lie between the process that loaded the driver and this one. */
unsigned pool_generation(void);

/*
 * `count` calls of `run`, at least one, in any order and on any threads. `thread` is 0 in pool_help(), and
 * unique below pool_threads() on a worker.
 */
struct job {
    void (*run)(struct job *job, unsigned index, unsigned thread);
    /* Follows the last call, with the lock held. The pool does not touch the job again. */
    void (*finish)(struct job *job);
    unsigned count;

    /* The pool's own. */
    atomic_uint claimed;
    unsigned runners;
    struct job *next;
};

/* Makes all calls of a job that has no `finish`, and waits for them. Only the caller's have `thread` 0. */
void pool_run(struct job *job);

/* The functions below need the lock. Their caller may use it to guard its own record of jobs too. */
void pool_lock(void);
void pool_unlock(void);

/* A worker that is awake may take the job, but none is woken for it. */
void pool_add(struct job *job);
/* Wakes a worker for each call that no thread has begun. */
void pool_wake(void);
/* False if the settings or the system allow none. */
bool pool_has_workers(void);

/* True if the job has calls that no thread has begun. */
static inline bool job_has_unclaimed(const struct job *job)
{
    return atomic_load_explicit(&job->claimed, memory_order_relaxed) < job->count;
}

/* While this is true, no call may begin. */
bool pool_is_forking(void);
/* Makes the calls that no thread has begun, without the lock. It may return early, when another thread forks.
 */
void pool_help(struct job *job);

/* Nanoseconds since some fixed time. */
uint64_t pool_clock(void);
/* Gives up the lock until some job has finished, or the clock reaches the deadline. It may return early. */
void pool_sleep(uint64_t deadline);
