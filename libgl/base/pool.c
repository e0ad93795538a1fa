#include "base/pool.h"

#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <time.h>

#include "base/fpmode.h"
#include "base/settings.h"

/* Going to sleep and being woken costs about this much, so a thread looks for news that long first. */
enum { LINGER_NANOSECONDS = 50 * 1000, WORKER_STACK_BYTES = 512 << 10 };

static struct {
    pthread_mutex_t lock;
    pthread_cond_t work, progress;
    struct job *first, *last; /* unfinished jobs, oldest first */
    atomic_bool has_work;     /* a hint for lingering workers */
    atomic_bool forking;
    unsigned workers, sleeping, busy;
    bool started;
} pool = {
    .lock = PTHREAD_MUTEX_INITIALIZER,
    .work = PTHREAD_COND_INITIALIZER,
    .progress = PTHREAD_COND_INITIALIZER,
};

unsigned pool_threads(void)
{
    return settings_get()->threads;
}

static int64_t nanoseconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * 1000000000ll + now.tv_nsec;
}

/* Yields while it waits, so that it takes no time from another process on the same core. */
static bool linger_for(atomic_bool *flag)
{
    for (int64_t end = nanoseconds() + LINGER_NANOSECONDS; !atomic_load(flag); sched_yield()) {
        if (nanoseconds() > end)
            return false;
    }
    return true;
}

static bool has_unclaimed(struct job *job)
{
    return atomic_load_explicit(&job->claimed, memory_order_relaxed) < job->count;
}

static void retire(struct job *job)
{
    struct job *previous = NULL, **link = &pool.first;
    for (; *link != job; link = &previous->next)
        previous = *link;
    *link = job->next;
    if (pool.last == job)
        pool.last = previous;
    /* Its owner may free the job from here on. */
    atomic_store_explicit(&job->done, true, memory_order_release);
    pthread_cond_broadcast(&pool.progress);
}

/* Called with the lock held, which it drops while it works. */
static void work_on(struct job *job, unsigned thread)
{
    job->runners++;
    pthread_mutex_unlock(&pool.lock);
    while (!thread || !atomic_load_explicit(&pool.forking, memory_order_relaxed)) {
        unsigned index = atomic_fetch_add_explicit(&job->claimed, 1, memory_order_relaxed);
        if (index >= job->count)
            break;
        job->run(job, index, thread);
    }
    pthread_mutex_lock(&pool.lock);
    if (--job->runners == 0 && !has_unclaimed(job))
        retire(job);
}

static struct job *find_job(void)
{
    struct job *job = atomic_load(&pool.forking) ? NULL : pool.first;
    while (job && !has_unclaimed(job))
        job = job->next;
    return job;
}

static struct job *await_job(void)
{
    struct job *job = find_job();
    if (job)
        return job;

    atomic_store(&pool.has_work, false);
    pthread_mutex_unlock(&pool.lock);
    linger_for(&pool.has_work);
    pthread_mutex_lock(&pool.lock);
    while (!(job = find_job())) {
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
    for (;;) {
        struct job *job = await_job();
        pool.busy++;
        work_on(job, (uintptr_t)number);
        if (--pool.busy == 0 && atomic_load(&pool.forking))
            pthread_cond_broadcast(&pool.progress);
    }
    return NULL;
}

/* No worker may be inside a call when the process is copied: the child could never finish that call. */
static void before_fork(void)
{
    pthread_mutex_lock(&pool.lock);
    while (pool.busy) {
        atomic_store(&pool.forking, true);
        pthread_cond_wait(&pool.progress, &pool.lock);
    }
    atomic_store(&pool.forking, false);
}

static void after_fork_in_parent(void)
{
    pthread_cond_broadcast(&pool.work);
    pthread_mutex_unlock(&pool.lock);
}

static void after_fork_in_child(void)
{
    pthread_cond_init(&pool.work, NULL);
    pthread_cond_init(&pool.progress, NULL);
    pool.workers = pool.sleeping = 0;
    pool.started = false;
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

static void submit(struct job *job, bool wake)
{
    pool_watch_forks();
    atomic_init(&job->claimed, 0);
    atomic_init(&job->done, job->count == 0);
    job->runners = 0;
    job->next = NULL;
    if (!job->count)
        return;

    pthread_mutex_lock(&pool.lock);
    *(pool.last ? &pool.last->next : &pool.first) = job;
    pool.last = job;
    if (wake && !pool.started)
        start_workers();
    unsigned wanted = wake ? MIN(job->count, pool.sleeping) : 0;
    pthread_mutex_unlock(&pool.lock);

    if (wake)
        atomic_store(&pool.has_work, true);
    while (wanted--)
        pthread_cond_signal(&pool.work);
}

void pool_submit(struct job *job)
{
    submit(job, true);
}

void pool_submit_quietly(struct job *job)
{
    submit(job, false);
}

void pool_help(struct job *job)
{
    if (!has_unclaimed(job))
        return;
    pthread_mutex_lock(&pool.lock);
    if (has_unclaimed(job))
        work_on(job, 0);
    pthread_mutex_unlock(&pool.lock);
}

void pool_wait(struct job *job)
{
    pool_help(job);
    if (pool_done(job) || linger_for(&job->done))
        return;
    pthread_mutex_lock(&pool.lock);
    while (!pool_done(job))
        pthread_cond_wait(&pool.progress, &pool.lock);
    pthread_mutex_unlock(&pool.lock);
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
    struct range_job ranges = {{.run = run_range, .count = divide_up(count, grain)}, count, grain, run, data};
    pool_submit(&ranges.job);
    pool_wait(&ranges.job);
}
