/* Waiting for submitted work. Any thread may do so, with or without a device, and it works as it waits. */
#pragma once

#include "core/resource.h"

/* A point in one device's work. It is a plain value that may outlive the device. A zeroed one has passed. */
struct fence {
    const struct queue *queue; /* only ever compared */
    uint64_t number;           /* it stands behind that queue's work up to this number */
    uint64_t followed;         /* and behind every queue's work up to this one */
};

#define FENCE_FOREVER UINT64_MAX

/* False if the fence has not passed within so many nanoseconds. A timeout of 0 only looks. */
bool fence_wait(struct fence fence, uint64_t timeout);

/* Waits for the submitted work, of any device, that this access by the CPU would disturb. */
void resource_wait(struct resource *resource, enum access access);
