#include "core/queue/task.h"

#include <stdlib.h>

#include "core/queue/queue.h"

struct queued_task {
    struct work work;
    struct work_job job;
    void (*run)(void *data, size_t first, size_t end);
    size_t count, grain;
    unsigned generation; /* of the process that queued it */
    max_align_t data[];
};

static void run_task(struct job *job, unsigned index, UNUSED unsigned thread)
{
    struct queued_task *task = CONTAINER_OF(job, struct queued_task, job.job);
    size_t first = index * task->grain;
    if (!task->work.presents || task->generation == pool_generation())
        task->run(task->data, first, MIN(first + task->grain, task->count));
}

static void start_task(struct work *work)
{
    struct queued_task *task = CONTAINER_OF(work, struct queued_task, work);
    task->job.job = (struct job){.run = run_task, .count = divide_up(task->count, task->grain)};
    work_add_job(work, &task->job, task->job.job.count == 1);
}

static void retire_task(struct work *work)
{
    work_destroy(work);
    free(CONTAINER_OF(work, struct queued_task, work));
}

static const struct work_class task_class = {start_task, retire_task};

static bool claim_all(struct work *work, struct resource *const *resources, enum access access)
{
    for (unsigned i = 0; i < TASK_RESOURCES; i++) {
        if (!resources[i])
            continue;
        if (!work_claim(work, resources[i], access))
            return false;
        resource_note_bytes(resources[i], 0, SIZE_MAX);
    }
    return true;
}

/* NULL when memory runs out. */
static struct queued_task *create_task(struct queue *queue, const struct task *task)
{
    struct queued_task *queued = calloc(1, sizeof(*queued) + task->data_size);
    if (!queued)
        return NULL;
    work_init(&queued->work, &task_class, queue);
    queued->work.presents = task->presents;
    queued->run = task->run;
    queued->count = task->count;
    queued->grain = MAX(task->grain, 1);
    queued->generation = pool_generation();
    if (task->data_size)
        memcpy(queued->data, task->data, task->data_size);

    if (claim_all(&queued->work, task->reads, ACCESS_READ) &&
        claim_all(&queued->work, task->writes, ACCESS_WRITE))
        return queued;
    work_drop_claims(&queued->work);
    retire_task(&queued->work);
    return NULL;
}

void task_run_at_once(const struct task *task)
{
    for (unsigned i = 0; i < TASK_RESOURCES; i++) {
        if (task->reads[i])
            resource_wait(task->reads[i], ACCESS_READ);
        if (task->writes[i])
            resource_wait(task->writes[i], ACCESS_WRITE);
    }
    pool_for(task->count, task->grain, task->run, (void *)task->data);
}

void task_submit(struct queue *queue, const struct task *task)
{
    if (!task->count)
        return;
    queue_make_room(queue);
    struct queued_task *queued = create_task(queue, task);
    if (queued)
        queue_submit(&queued->work);
    else
        task_run_at_once(task);
}
