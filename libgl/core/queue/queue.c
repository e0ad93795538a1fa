/*
 * The order of all work, of all devices.
 *
 * Each resource has a line of claims, in the order in which their work was submitted. The claims at the front
 * of a line are granted: either one write, or a run of reads. Work starts when all its claims are granted,
 * and leaves the lines when it is done. So work waits only for earlier work that writes what it uses, or that
 * reads what it writes. Work enters all its lines at once, so it never waits for later work: no deadlock.
 *
 * Whichever thread finishes one work starts the next, so nothing needs the application's thread. The pool's
 * lock guards the lines and the list of pending work, which lets fork() stop all of it in one place.
 */
#include "core/queue/queue.h"

#include <stdlib.h>

#include "base/array.h"
#include "base/assert.h"

enum {
    MAX_QUEUED_WORK = 64,
    /* No work weighs more than a full load, so that the next can always be made while one is done. */
    FULL_LOAD = 1024,
    MAX_QUEUED_LOAD = FULL_LOAD * 3 / 2,
    MAX_QUEUED_FRAMES = 1,
    /* A call of a job cannot be broken off, so a wait for fewer nanoseconds leaves the jobs to the workers.
     */
    LEAST_TIMEOUT_TO_HELP = 100 * 1000 * 1000,
};

/* Work that is submitted and not done, in the order of its numbers. */
static struct {
    struct work *oldest, *newest;
    uint64_t submitted, searches;
} pending;

static bool accesses_conflict(enum access a, enum access b)
{
    return a == ACCESS_WRITE || b == ACCESS_WRITE;
}

static bool may_be_granted(const struct claim *claim)
{
    const struct claim *ahead = claim->ahead;
    return !ahead || (ahead->granted && !accesses_conflict(ahead->access, claim->access));
}

static bool line_is_sound(const struct resource *resource)
{
    unsigned counts[ACCESS_COUNT] = {0};
    const struct claim *ahead = NULL;
    for (const struct claim *claim = resource->first_claim; claim; ahead = claim, claim = claim->behind) {
        if (claim->ahead != ahead || claim->granted != may_be_granted(claim) ||
            (ahead && ahead->work->number >= claim->work->number) ||
            (claim->work->started && !claim->granted))
            return false;
        counts[claim->access]++;
    }
    return resource->last_claim == ahead && counts[ACCESS_READ] == resource->claims[ACCESS_READ] &&
           counts[ACCESS_WRITE] == resource->claims[ACCESS_WRITE];
}

static void enter_line(struct work *work, struct claim *claim)
{
    struct resource *resource = claim->resource;
    claim->work = work;
    claim->ahead = resource->last_claim;
    claim->behind = NULL;
    *(claim->ahead ? &claim->ahead->behind : &resource->first_claim) = claim;
    resource->last_claim = claim;
    resource->claims[claim->access]++;

    claim->granted = may_be_granted(claim);
    work->blocked += !claim->granted;
    ASSERT(line_is_sound(resource));
}

static void leave_line(struct claim *claim)
{
    struct resource *resource = claim->resource;
    ASSERT(claim->granted);
    *(claim->ahead ? &claim->ahead->behind : &resource->first_claim) = claim->behind;
    *(claim->behind ? &claim->behind->ahead : &resource->last_claim) = claim->ahead;
    resource->claims[claim->access]--;
    claim->work = NULL;

    for (struct claim *next = claim->behind; next && !next->granted && may_be_granted(next);
         next = next->behind) {
        next->granted = true;
        next->work->blocked--;
    }
    ASSERT(line_is_sound(resource));
}

/* Gives the footprint of the resources that no earlier work was keeping alive. */
static size_t enter_lines(struct work *work)
{
    /* Work stands in a line only once, or it would wait for itself. Writes go first, as they cover reads. */
    static const enum access accesses[] = {ACCESS_WRITE, ACCESS_READ};
    size_t footprint = 0;
    for (size_t i = 0; i < ARRAY_SIZE(accesses); i++) {
        for (size_t k = 0; k < work->claim_count; k++) {
            struct claim *claim = &work->claims[k];
            const struct claim *last = claim->resource->last_claim;
            if (claim->access != accesses[i] || (last && last->work == work))
                continue;
            footprint += last ? 0 : claim->resource->footprint;
            enter_line(work, claim);
        }
    }
    return footprint;
}

static void complete(struct work *work)
{
    ASSERT(work->started && !work->blocked && !work->unfinished_jobs);
    for (size_t i = 0; i < work->claim_count; i++) {
        if (work->claims[i].work)
            leave_line(&work->claims[i]);
    }
    *(work->older ? &work->older->newer : &pending.oldest) = work->newer;
    *(work->newer ? &work->newer->older : &pending.newest) = work->older;
    /* Its queue may retire it from here on. */
    work->done = true;
}

static bool may_start(const struct work *work)
{
    for (const struct work *older = work->older; work->follows_all && older; older = older->older) {
        if (older->queue == work->queue)
            return false;
    }
    return !work->blocked;
}

/* Starts and completes what it can, from `work` on. One pass is enough, as work waits only for older work. */
static void advance(struct work *work)
{
    for (struct work *newer; work; work = newer) {
        newer = work->newer;
        if (!work->started && may_start(work)) {
            work->started = true;
            work->class->start(work);
        }
        if (work->started && !work->unfinished_jobs)
            complete(work);
    }
}

static void finish_job(struct job *job)
{
    struct work *work = CONTAINER_OF(job, struct work_job, job)->work;
    bool is_submitted = work->number;
    if (--work->unfinished_jobs == 0 && is_submitted)
        advance(work);
}

void work_add_job(struct work *work, struct work_job *job, bool is_small)
{
    ASSERT(!work->blocked && !work->done);
    job->job.finish = finish_job;
    job->work = work;
    job->next = work->jobs;
    work->jobs = job;
    work->unfinished_jobs++;
    pool_add(&job->job);
    if (!is_small)
        pool_wake();
}

void work_run_ahead(struct work *work, struct work_job *job)
{
    ASSERT(!work->number);
    pool_lock();
    work_add_job(work, job, false);
    pool_unlock();
}

static unsigned load_of(size_t memory, size_t footprint)
{
    size_t load = MAX(memory / (MAX_WORK_MEMORY / FULL_LOAD), footprint / (MAX_WORK_FOOTPRINT / FULL_LOAD));
    return MIN(load, FULL_LOAD);
}

void queue_submit(struct work *work)
{
    struct queue *queue = work->queue;
    ASSERT(!work->number && !work->started);
    pool_lock();
    work->number = queue->submitted = ++pending.submitted;
    work->older = pending.newest;
    *(work->older ? &work->older->newer : &pending.oldest) = work;
    pending.newest = work;
    work->load = load_of(work->memory, enter_lines(work));
    advance(work);
    /* What it waits for may be a small job that no worker was woken for. */
    if (work->blocked)
        pool_wake();
    pool_unlock();

    *(queue->last ? &queue->last->next : &queue->first) = work;
    queue->last = work;
    queue->count++;
    queue->load += work->load;
    queue->frames += work->presents;
}

/* What a thread waits for: the work before a fence, or else that in the way of an access. */
struct goal {
    struct fence fence;
    struct resource *resource;
    enum access access;
    uint64_t newest; /* later work does not count, so that another thread cannot put the end off for ever */
};

static bool is_before(const struct work *work, const struct fence *fence)
{
    return work->number <= (work->queue == fence->queue ? fence->number : fence->followed);
}

/* Marks the work of the claims, from `claim` forwards, that an access behind them must wait for. */
static void mark_obstacles(const struct claim *claim, enum access access, uint64_t newest)
{
    for (; claim; claim = claim->ahead) {
        if (claim->work->number <= newest && accesses_conflict(claim->access, access))
            claim->work->search = pending.searches;
    }
}

/* Workers take the oldest jobs first, and a thread that waits the newest. */
static struct work_job *open_job(struct work *work)
{
    while (work->jobs && !job_has_unclaimed(&work->jobs->job))
        work->jobs = work->jobs->next;
    return work->queue->has_helper || pool_is_forking() ? NULL : work->jobs;
}

/* False if the goal is reached. Otherwise `*job` is one that brings it nearer, or NULL if all are taken. */
static bool search(const struct goal *goal, struct work_job **job)
{
    pending.searches++;
    if (goal->resource)
        mark_obstacles(goal->resource->last_claim, goal->access, goal->newest);

    bool found = false;
    *job = NULL;
    for (struct work *work = pending.newest; work; work = work->older) {
        if (work->search != pending.searches && !is_before(work, &goal->fence))
            continue;
        found = true;
        struct work_job *open = open_job(work);
        *job = open ? open : *job;
        for (struct work *older = work->older; work->follows_all && older; older = older->older) {
            if (older->queue == work->queue)
                older->search = pending.searches;
        }
        for (size_t i = 0, left = work->blocked; left; i++) {
            const struct claim *claim = &work->claims[i];
            if (claim->work && !claim->granted) {
                mark_obstacles(claim->ahead, claim->access, work->number);
                left--;
            }
        }
    }
    return found;
}

static void help(struct work_job *job)
{
    /* The queue outlasts this, as its thread needs the lock to see that the job has finished. */
    struct queue *queue = job->work->queue;
    queue->has_helper = true;
    pool_help(&job->job);
    queue->has_helper = false;
}

static bool reach(struct goal goal, uint64_t timeout)
{
    uint64_t deadline = FENCE_FOREVER;
    if (timeout != FENCE_FOREVER && __builtin_add_overflow(pool_clock(), timeout, &deadline))
        deadline = FENCE_FOREVER;

    pool_lock();
    goal.newest = pending.submitted;
    bool unreached, waited = false;
    for (struct work_job *job; (unreached = search(&goal, &job));) {
        waited = true;
        bool is_late = deadline != FENCE_FOREVER && pool_clock() >= deadline;
        if (job && ((timeout >= LEAST_TIMEOUT_TO_HELP && !is_late) || !pool_has_workers()))
            help(job);
        else if (is_late)
            break;
        else
            pool_sleep(deadline);
    }
    /* This thread may have started small jobs that it will not stay for, or be the first after a fork(). */
    if (waited)
        pool_wake();
    pool_unlock();
    return !unreached;
}

bool fence_wait(struct fence fence, uint64_t timeout)
{
    return reach((struct goal){.fence = fence}, timeout);
}

void resource_wait(struct resource *resource, enum access access)
{
    if (resource->claims[ACCESS_WRITE] || (access == ACCESS_WRITE && resource->claims[ACCESS_READ]))
        reach((struct goal){.resource = resource, .access = access}, FENCE_FOREVER);
}

void work_catch_up(struct work *work)
{
    ASSERT(!work->number);
    if (!work->unfinished_jobs)
        return;
    pool_lock();
    while (work->unfinished_jobs) {
        struct work_job *job = open_job(work);
        if (job)
            help(job);
        else
            pool_sleep(FENCE_FOREVER);
    }
    pool_unlock();
}

static struct fence fence_after(const struct queue *queue)
{
    return (struct fence){queue, MAX(queue->submitted, queue->followed), queue->followed};
}

struct fence queue_flush(struct queue *queue)
{
    struct fence fence = fence_after(queue);
    queue_retire(queue);
    if (!queue->first)
        return fence;

    pool_lock();
    bool has_workers = pool_has_workers();
    pool_wake();
    pool_unlock();
    /* With no worker to leave it to, the work is done now. */
    if (!has_workers)
        queue_finish(queue);
    return fence;
}

void queue_finish(struct queue *queue)
{
    fence_wait(fence_after(queue), FENCE_FOREVER);
    queue_retire(queue);
    ASSERT(!queue->first && !queue->count && !queue->load && !queue->frames);
}

void queue_follow(struct queue *queue, struct fence fence)
{
    /* Claims order the work itself, so only fences have to know. */
    queue->followed = MAX(queue->followed, fence.queue == queue ? fence.followed : fence.number);
}

void queue_retire(struct queue *queue)
{
    while (queue->first && queue->first->done) {
        struct work *work = queue->first;
        queue->first = work->next;
        queue->last = work->next ? queue->last : NULL;
        queue->count--;
        queue->load -= work->load;
        queue->frames -= work->presents;
        work_drop_claims(work);
        if (work->class->retire)
            work->class->retire(work);
    }
}

void queue_make_room(struct queue *queue)
{
    queue_retire(queue);
    while (queue->count >= MAX_QUEUED_WORK || queue->load > MAX_QUEUED_LOAD ||
           queue->frames > MAX_QUEUED_FRAMES) {
        fence_wait((struct fence){.queue = queue, .number = queue->first->number}, FENCE_FOREVER);
        queue_retire(queue);
    }
}

void work_init(struct work *work, const struct work_class *class, struct queue *queue)
{
    ASSERT(!work->claim_count && !work->unfinished_jobs);
    *work = (struct work){
        .class = class, .queue = queue, .claims = work->claims, .claim_capacity = work->claim_capacity};
}

bool work_claim(struct work *work, struct resource *resource, enum access access)
{
    ASSERT(!work->number);
    if (!ARRAY_RESERVE(work->claims, work->claim_capacity, work->claim_count + 1))
        return false;
    work->claims[work->claim_count++] = (struct claim){.resource = resource, .access = access};
    resource_retain(resource);
    return true;
}

void work_drop_claims(struct work *work)
{
    ASSERT((!work->number || work->done) && !work->unfinished_jobs);
    for (size_t i = 0; i < work->claim_count; i++) {
        ASSERT(!work->claims[i].work);
        resource_release(work->claims[i].resource);
    }
    work->claim_count = 0;
}

void work_destroy(struct work *work)
{
    ASSERT(!work->claim_count);
    free(work->claims);
}
