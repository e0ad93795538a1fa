/* A choice of frames, such as "1,10,20-25". They count from 1. */
#pragma once

#include "support.h"

enum { MAX_FRAME_RANGES = 256 };

struct frame_set {
    struct {
        unsigned first, last;
    } ranges[MAX_FRAME_RANGES];
    size_t range_count;
    unsigned last; /* 0 for the empty set */
};

void frame_set_parse(struct frame_set *set, const char *list);
bool frame_set_has(const struct frame_set *set, unsigned frame);
