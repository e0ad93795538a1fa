/* Replaying a trace on one driver, and reading the snapshots back. */
#pragma once

#include "picture.h"
#include "trace.h"

enum side { SIDE_TESSERA, SIDE_MESA, SIDE_COUNT };

struct replay {
    const char *name;
    const char *renderer;
    FILE *snapshots; /* the owner closes it */
};

struct replay replay_run(const struct trace *trace, enum side side, double timeout);
/* Has the windows of later replays start at the size of this one's first picture. */
void replay_pass_on_size(const struct replay *replay);

struct snapshot {
    struct picture color;
    float *depth; /* of the same size, or NULL */
};

/* Frames are read in order. The caller frees the pixels and the depths. */
struct snapshot replay_read(const struct replay *replay, const struct trace_frame *frame);
