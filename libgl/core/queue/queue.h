/* Work, and the queue that orders it. queue.c tells how. One thread at a time uses a queue and its work. */
#pragma once

#include "base/pool.h"
#include "core/queue/fence.h"

/* One work's place in the line for one resource. It holds a reference. */
struct claim {
    struct resource *resource;
    enum access access;
    bool granted;
    struct work *work; /* NULL while it is in no line */
    struct claim *ahead, *behind;
};

struct work_job {
    struct job job;
    struct work *work;
    struct work_job *next;
};

struct work_class {
    /* Adds the work's jobs, if any, once all its claims are granted. Any thread calls it, with the lock. */
    void (*start)(struct work *work);
    /* Frees it, when it is done and has let go of its resources. The queue's thread calls it. May be NULL. */
    void (*retire)(struct work *work);
};

/* Whatever runs after the call that asked for it has returned: a scene's geometry, its tiles, or a task. */
struct work {
    const struct work_class *class;
    size_t memory;    /* bytes that are freed when it retires */
    bool presents;    /* it ends a frame */
    bool follows_all; /* it also waits for all earlier work of its queue */
    struct claim *claims;
    size_t claim_count, claim_capacity;

    /* The queue's own. The pool's lock guards those that other threads use. */
    struct queue *queue;
    uint64_t number; /* its place among all work; 0 until it is submitted */
    uint64_t search; /* the last search for a job that found it needed */
    size_t blocked;  /* claims that are not granted */
    bool started;
    atomic_bool done;
    unsigned load;
    struct work_job *jobs; /* the newest first; all that have calls to begin are among them */
    atomic_uint unfinished_jobs;
    struct work *older, *newer; /* among all pending work */
    struct work *next;          /* in its queue */
};

/* A zeroed queue is empty and ready. */
struct queue {
    struct work *first, *last; /* submitted, and not yet retired */
    unsigned count, load, frames;
    uint64_t submitted, followed; /* for its fences */
    bool has_helper;              /* a waiting thread is acting as thread 0 in its jobs; needs the lock */
};

enum {
    /* The bytes of its own that one work should stay within, and the bytes of resources. */
    MAX_WORK_MEMORY = 12 << 20,
    MAX_WORK_FOOTPRINT = 256 << 20,
};

/* For work that is zeroed, or has retired. */
void work_init(struct work *work, const struct work_class *class, struct queue *queue);
/* Keeps the resource alive, and orders the work by it once submitted. False when memory runs out. */
bool work_claim(struct work *work, struct resource *resource, enum access access);
/* For work that is not submitted, or done. */
void work_drop_claims(struct work *work);
/* Gives up the work's memory. It has no claims. */
void work_destroy(struct work *work);

/* For `start`. The job has its `run` and its `count`. Small ones are not worth waking a worker for. */
void work_add_job(struct work *work, struct work_job *job, bool is_small);
/* Starts a job of work that is not submitted yet. The caller has seen that it has no hazard. */
void work_run_ahead(struct work *work, struct work_job *job);
/* Completes such jobs. */
void work_catch_up(struct work *work);

/* Waits until more work may be made. This is what bounds the memory and the latency of queued work. */
void queue_make_room(struct queue *queue);
/* Never waits. The work may stay undone until a flush or a wait. */
void queue_submit(struct work *work);
/* Sees that all that has been submitted gets done with no further call. */
struct fence queue_flush(struct queue *queue);
/* Completes and retires all that has been submitted. */
void queue_finish(struct queue *queue);
/* Retires the oldest work, as far as it is done. */
void queue_retire(struct queue *queue);
/* The queue's later fences pass only after this one. */
void queue_follow(struct queue *queue, struct fence fence);
