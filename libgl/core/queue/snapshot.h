/*
 * The pipeline's state as the recording scene holds it. Each part is copied into the scene when a draw first
 * needs it, and shared by the draws that follow until it changes.
 */
#pragma once

#include "core/queue/kernel_cache.h"
#include "core/queue/scene.h"

struct snapshot {
    struct kernel_cache cache;
    struct cached_kernel *kernels[STAGE_COUNT]; /* NULL until looked up for the current keys */
    unsigned
        optional_stages; /* those that follow the vertex kernel; the kernels of the others mean nothing */
    unsigned
        found_kinds; /* the bit of the enum draw_kind that those were found for, or 0 when a key changes */
    uint64_t banks;  /* a bit for each that they read */

    unsigned last_layer; /* that a draw can reach */
    unsigned attachments,
        sampled_attachments; /* a bit for each image, and each that the fragment stage samples */

    /* In the scene, or NULL when out of date. */
    const struct raster_setup *setup;
    const struct viewport_setups *viewports; /* also NULL until a draw needs them */
    const struct shading *shading;
    struct bound_kernel *bound[STAGE_FRAGMENT]; /* the kernels before the rasterizer */
};

/* Takes in and clears the pipeline's marks. */
void snapshot_note_changes(struct snapshot *snapshot, struct pipeline *pipeline);
/* For a new scene. */
void snapshot_forget(struct snapshot *snapshot);

/* Each brings its part up to date. False when memory runs out. */
bool snapshot_look_up_kernels(struct snapshot *snapshot, const struct pipeline *pipeline,
                              enum draw_kind kind);

static inline bool snapshot_find_kernels(struct snapshot *snapshot, const struct pipeline *pipeline,
                                         enum draw_kind kind)
{
    return snapshot->found_kinds == BIT(kind) || snapshot_look_up_kernels(snapshot, pipeline, kind);
}

/* This and snapshot_take_fragment() are for a part that is NULL. */
bool snapshot_take_setup(struct snapshot *snapshot, const struct pipeline *pipeline, struct scene *scene);
/* These need the setup. */
bool snapshot_take_viewports(struct snapshot *snapshot, const struct pipeline *pipeline, struct scene *scene);
bool snapshot_take_fragment(struct snapshot *snapshot, const struct pipeline *pipeline, struct scene *scene);
/* With the kernels of the optional stages. */
bool snapshot_take_vertex(struct snapshot *snapshot, const struct pipeline *pipeline, struct scene *scene);
