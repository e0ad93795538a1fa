/*
 * The process's worker threads. They start on first use, sleep when idle and take no signals. A thread that
 * waits for a job works too, so everything completes with no workers at all.
 */
#pragma once

#include <stdatomic.h>

#include "base/util.h"

/*
 * `count` calls of `run`, in any order and on any threads. `thread` is 0 on the waiting thread and unique
 * below pool_threads() on a worker.
 */
struct job {
    void (*run)(struct job *job, unsigned index, unsigned thread);
    unsigned count;

    /* The pool's own. */
    atomic_uint claimed;
    unsigned runners;
    atomic_bool done;
    struct job *next;
};

unsigned pool_threads(void);
void pool_submit(struct job *job);
/* Queues a job that is too small to be worth waking a worker for. */
void pool_submit_quietly(struct job *job);
/* Only the thread that submitted a job calls these. Helping makes the calls that no thread has begun. */
void pool_help(struct job *job);
void pool_wait(struct job *job);

/*
 * Makes fork() stop the pool, as the first job also does. Handlers run newest first, so a lock that is held
 * around jobs has to add its own handler after this.
 */
void pool_watch_forks(void);

static inline bool pool_done(struct job *job)
{
    return atomic_load_explicit(&job->done, memory_order_acquire);
}

/* Calls `run` on ranges of at most `grain` items that together make up [0, count), and waits for them. */
void pool_for(size_t count, size_t grain, void (*run)(void *data, size_t first, size_t end), void *data);
