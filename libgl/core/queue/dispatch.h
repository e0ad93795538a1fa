/* Work that runs a compute kernel over a grid of work groups. */
#pragma once

#include "core/queue/kernel_cache.h"
#include "core/queue/scene.h"

/* Copies the uniforms, and claims what the pipeline's compute stage uses. False when memory runs out. */
bool dispatch_submit(struct studio *studio, const struct pipeline *pipeline, struct cached_kernel *cached,
                     const struct dispatch_call *call);
