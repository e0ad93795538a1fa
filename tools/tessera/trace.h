/* Recording GL calls with apitrace, and finding the frames among them. */
#pragma once

#include "frames.h"

struct trace_frame {
    unsigned number;
    unsigned long call; /* the one that ends it */
};

struct trace {
    const char *path;
    bool uses_glx, uses_egl;
    unsigned frame_count;
    struct trace_frame *chosen; /* the owner frees them */
    size_t chosen_count;
};

void trace_require_tools(void);
/* Each gives a trace that has at least one frame. */
struct trace trace_open(const char *path, const struct frame_set *frames);
struct trace trace_record(const char *const *program, const char *path, const struct frame_set *frames,
                          double timeout);
