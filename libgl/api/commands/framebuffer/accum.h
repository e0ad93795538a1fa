/* The accumulation buffer (section 4.2.4). Only windows have one, and only the CPU touches it. */
#pragma once

struct context;

/* The draw framebuffer has an accumulation buffer. */
void accum_clear(struct context *ctx);
