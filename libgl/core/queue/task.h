/* Work that is no drawing: a copy, a conversion, a present. */
#pragma once

#include "core/queue/fence.h"

enum { TASK_RESOURCES = 3 };

struct task {
    /* As in pool_for(), on any threads. It must take no lock that a thread holds while it waits for work. */
    void (*run)(void *data, size_t first, size_t end);
    size_t count, grain;
    const void *data; /* copied */
    size_t data_size;

    /* All that `run` touches. They are kept alive. NULL stands for none. */
    struct resource *reads[TASK_RESOURCES], *writes[TASK_RESOURCES];

    /* The program gets no more than one frame ahead of such a task, and a child of fork() leaves it out. */
    bool presents;
};

/* Without memory, it waits for the task's resources and runs it at once. */
void task_submit(struct queue *queue, const struct task *task);
/* Waits for the submitted work that the task has a hazard with, and then runs it. It needs no queue. */
void task_run_at_once(const struct task *task);
