#include "ordering/workers.h"

#include <assert.h>
#include <semaphore.h>

#include "base/pool.h"

static sem_t arrived, released, finished;
static struct job job;

static void take(sem_t *semaphore)
{
    while (sem_wait(semaphore) != 0)
        continue;
}

static void stay(UNUSED struct job *held, UNUSED unsigned index, UNUSED unsigned thread)
{
    sem_post(&arrived);
    take(&released);
}

static void finish(UNUSED struct job *held)
{
    sem_post(&finished);
}

__attribute__((constructor)) static void create_semaphores(void)
{
    sem_init(&arrived, 0, 0);
    sem_init(&released, 0, 0);
    sem_init(&finished, 0, 0);
}

void hold_workers(void)
{
    assert(!job.count);
    if (pool_threads() == 1)
        return;
    job = (struct job){.run = stay, .finish = finish, .count = pool_threads() - 1};
    pool_lock();
    pool_add(&job);
    pool_wake();
    pool_unlock();
    for (unsigned i = 0; i < job.count; i++)
        take(&arrived);
}

void release_workers(void)
{
    unsigned count = job.count;
    for (unsigned i = 0; i < count; i++)
        sem_post(&released);
    if (count)
        take(&finished);
    job.count = 0;
}
