#include "base/pool.h"

#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <time.h>

#include "base/assert.h"
#include "base/fpmode.h"
#include "base/settings.h"
#include "base/timed_wait.h"

/* Going to sleep and being woken costs about this much, so a thread looks for news that long first. */
enum { LINGER_NANOSECONDS = 50 * 1000, WORKER_STACK_BYTES = 512 << 10, SECOND = 1000 * 1000 * 1000 };

static struct {
    pthread_mutex_t lock;
    pthread_cond_t work, progress;
    struct job *first, *last;      /* unfinished jobs, oldest first */
    atomic_uint wakings, finishes; /* lingering threads watch these counts */
    unsigned to_wake;              /* workers that are signalled once the lock is free for them */
    unsigned workers, sleeping;
    bool started;

    unsigned busy; /* threads in a call that fork() must let finish */
    atomic_bool forking;
    atomic_uint generation;
} pool = {
    .lock = PTHREAD_MUTEX_INITIALIZER,
    .work = PTHREAD_COND_INITIALIZER,
    .progress = PTHREAD_COND_INITIALIZER,
};

/* Whether this thread is among the busy ones, as it can be when a signal handler forks. */
static THREAD_LOCAL bool is_busy;

unsigned pool_threads(void)
{
    return settings_get()->threads;
}

uint64_t pool_clock(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * SECOND + now.tv_nsec;
}

void pool_lock(void)
{
    pool_watch_forks();
    pthread_mutex_lock(&pool.lock);
}

void pool_unlock(void)
{
    unsigned to_wake = pool.to_wake;
    pool.to_wake = 0;
    pthread_mutex_unlock(&pool.lock);
    while (to_wake--)
        pthread_cond_signal(&pool.work);
}

/*
 * Gives up the lock for a short while, and tells if the count changed meanwhile. It yields as it waits, so
 * that it takes no time from another process on the same core.
 */
static bool linger_for(const atomic_uint *count)
{
    unsigned seen = *count;
    pool_unlock();
    for (uint64_t end = pool_clock() + LINGER_NANOSECONDS; *count == seen && pool_clock() < end;)
        sched_yield();
    pthread_mutex_lock(&pool.lock);
    return *count != seen;
}

static void announce_progress(void)
{
    pool.finishes++;
    pthread_cond_broadcast(&pool.progress);
}

void pool_sleep(uint64_t deadline)
{
    if (linger_for(&pool.finishes))
        return;
    /* A far deadline might not fit a time_t. */
    deadline = MIN(deadline, pool_clock() + (uint64_t)3600 * SECOND);
    const struct timespec until = {(time_t)(deadline / SECOND), (long)(deadline % SECOND)};
    timed_wait(&pool.progress, &pool.lock, &until);
}

void pool_add(struct job *job)
{
    ASSERT(job->count > 0);
    atomic_init(&job->claimed, 0);
    job->runners = 0;
    job->next = NULL;
    *(pool.last ? &pool.last->next : &pool.first) = job;
    pool.last = job;
}

static void retire(struct job *job)
{
    struct job *previous = NULL, **link = &pool.first;
    for (; *link != job; link = &previous->next)
        previous = *link;
    *link = job->next;
    if (pool.last == job)
        pool.last = previous;
    job->finish(job);
    announce_progress();
}

/* Called with the lock held, which it drops while it works. */
static void work_on(struct job *job, unsigned thread, bool yields_to_fork)
{
    job->runners++;
    pool_unlock();
    while (!yields_to_fork || !atomic_load_explicit(&pool.forking, memory_order_relaxed)) {
        unsigned index = atomic_fetch_add_explicit(&job->claimed, 1, memory_order_relaxed);
        if (index >= job->count)
            break;
        job->run(job, index, thread);
    }
    pthread_mutex_lock(&pool.lock);
    if (--job->runners == 0 && !job_has_unclaimed(job))
        retire(job);
}

static void work_until_fork(struct job *job, unsigned thread)
{
    pool.busy++;
    is_busy = true;
    work_on(job, thread, true);
    is_busy = false;
    pool.busy--;
    if (pool.forking)
        announce_progress();
}

bool pool_is_forking(void)
{
    return pool.forking;
}

void pool_help(struct job *job)
{
    ASSERT(!pool.forking);
    fp_mode mode = fp_mode_enter();
    work_until_fork(job, 0);
    fp_mode_leave(mode);
}

static struct job *find_job(void)
{
    struct job *job = pool.forking ? NULL : pool.first;
    while (job && !job_has_unclaimed(job))
        job = job->next;
    return job;
}

static struct job *await_job(void)
{
    struct job *job;
    while (!(job = find_job())) {
        if (linger_for(&pool.wakings) || find_job())
            continue;
        pool.sleeping++;
        pthread_cond_wait(&pool.work, &pool.lock);
        pool.sleeping--;
    }
    return job;
}

static void *worker(void *number)
{
    fp_mode_enter();
    pthread_setname_np(pthread_self(), "tessera");
    pthread_mutex_lock(&pool.lock);
    for (;;)
        work_until_fork(await_job(), (uintptr_t)number);
    return NULL;
}

/* No thread may be inside a call when the process is copied: the child could never finish that call. */
static void before_fork(void)
{
    pthread_mutex_lock(&pool.lock);
    while (pool.busy > is_busy) {
        pool.forking = true;
        pthread_cond_wait(&pool.progress, &pool.lock);
    }
    pool.forking = false;
}

static void after_fork_in_parent(void)
{
    pthread_cond_broadcast(&pool.work);
    announce_progress();
    pthread_mutex_unlock(&pool.lock);
}

static void after_fork_in_child(void)
{
    pthread_cond_init(&pool.work, NULL);
    pthread_cond_init(&pool.progress, NULL);
    pool.workers = pool.sleeping = 0;
    pool.started = false;
    pool.generation++;
    pthread_mutex_unlock(&pool.lock);
}

static void add_fork_handlers(void)
{
    pthread_atfork(before_fork, after_fork_in_parent, after_fork_in_child);
}

void pool_watch_forks(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, add_fork_handlers);
}

unsigned pool_generation(void)
{
    return pool.generation;
}

/* Starts as many workers as the system allows. They inherit the blocked signals. */
static void start_workers(void)
{
    pool.started = true;
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes))
        return;
    pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
    pthread_attr_setstacksize(&attributes, WORKER_STACK_BYTES);

    sigset_t all, saved;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &saved);
    pthread_t thread;
    while (pool.workers + 1 < pool_threads()) {
        void *number = (void *)(uintptr_t)(pool.workers + 1);
        /* A host with much thread-local storage needs the default stack size. */
        if (pthread_create(&thread, &attributes, worker, number) &&
            pthread_create(&thread, NULL, worker, number))
            break;
        pool.workers++;
    }
    pthread_sigmask(SIG_SETMASK, &saved, NULL);
    pthread_attr_destroy(&attributes);
}

bool pool_has_workers(void)
{
    if (!pool.started)
        start_workers();
    return pool.workers > 0;
}

void pool_wake(void)
{
    unsigned calls = 0;
    for (const struct job *job = pool.first; job && calls <= pool.sleeping; job = job->next) {
        unsigned claimed = atomic_load_explicit(&job->claimed, memory_order_relaxed);
        calls += job->count - MIN(claimed, job->count);
    }
    if (calls && pool_has_workers()) {
        pool.wakings++;
        pool.to_wake = MIN(calls, pool.sleeping);
    }
}

/* The pool's lock orders this mark before the caller's return. */
static void finish_run(struct job *job)
{
    job->finish = NULL;
}

void pool_run(struct job *job)
{
    if (job->count == 1) {
        job->run(job, 0, 0);
        return;
    }
    job->finish = finish_run;
    pool_lock();
    pool_add(job);
    pool_wake();
    /* The caller may itself be in a call that a fork() is waiting for. */
    work_on(job, 0, false);
    while (job->finish)
        pool_sleep(UINT64_MAX);
    pool_unlock();
}

struct range_job {
    struct job job;
    size_t count, grain;
    void (*run)(void *data, size_t first, size_t end);
    void *data;
};

static void run_range(struct job *job, unsigned index, UNUSED unsigned thread)
{
    const struct range_job *ranges = CONTAINER_OF(job, struct range_job, job);
    size_t first = index * ranges->grain;
    ranges->run(ranges->data, first, MIN(first + ranges->grain, ranges->count));
}

void pool_for(size_t count, size_t grain, void (*run)(void *data, size_t first, size_t end), void *data)
{
    grain = MAX(grain, 1);
    if (count <= grain) {
        if (count)
            run(data, 0, count);
        return;
    }
    struct range_job ranges = {
        .job = {.run = run_range, .count = divide_up(count, grain)},
        .count = count,
        .grain = grain,
        .run = run,
        .data = data,
    };
    pool_run(&ranges.job);
}
