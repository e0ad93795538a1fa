#include "core/queue/stamp.h"

#include <stdlib.h>

static void read_clock(struct counter *counter)
{
    counter->value = pool_clock() - counter->value;
}

/* It has no job, so the clock is read by the thread that completes the last work before it. */
static void start_stamp(struct work *work)
{
    read_clock(CONTAINER_OF(work->claims[0].resource, struct counter, resource));
}

static void retire_stamp(struct work *work)
{
    work_destroy(work);
    free(work);
}

void stamp_submit(struct queue *queue, struct counter *counter)
{
    static const struct work_class stamp_class = {start_stamp, retire_stamp};
    queue_make_room(queue);
    struct work *work = calloc(1, sizeof(*work));
    if (work) {
        work_init(work, &stamp_class, queue);
        work->follows_all = true;
    }
    if (work && work_claim(work, &counter->resource, ACCESS_WRITE)) {
        queue_submit(work);
        return;
    }
    free(work);
    queue_finish(queue);
    read_clock(counter);
}
