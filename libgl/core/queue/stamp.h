/* Reading the clock at a place in a queue's work. */
#pragma once

#include "core/queue/queue.h"

/*
 * Once all that the queue has been given is done, the counter becomes the clock's nanoseconds less its own
 * value. Without memory, this waits for that.
 */
void stamp_submit(struct queue *queue, struct counter *counter);
