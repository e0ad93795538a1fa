/* The programmable stages. Whatever differs between them is a row of some table that they index. */
#pragma once

/* In the order in which work passes through them. */
enum stage { STAGE_VERTEX, STAGE_FRAGMENT, STAGE_COUNT };

enum { ALL_STAGES = (1 << STAGE_COUNT) - 1, MAX_STAGE_BUFFERS = 16 };

static inline const char *stage_name(enum stage stage)
{
    static const char *const names[STAGE_COUNT] = {[STAGE_VERTEX] = "vertex", [STAGE_FRAGMENT] = "fragment"};
    return names[stage];
}
