/* What the core asks of this folder: a program for each key. All return NULL when memory runs out. */
#pragma once

#include "kernels/abi.h"
#include "kernels/keys.h"
#include "kernels/patch.h"

/* What a fragment program touches. */
struct fragment_info {
    struct varying_set varyings;
    struct varying_set
        linear;              /* those of them that are interpolated on the screen, by their varying_index() */
    uint16_t used, written;  /* a bit for each enum attachment; `written` is within `used` */
    bool reads_local_planes; /* and the extent, of struct primitive_record */
    bool per_sample;         /* it is called once for each sample */
};

struct ir_program *kernel_build_fragment(const struct fragment_key *key, struct fragment_info *info);

/* It joins the key of the last stage before clipping, and is compared as bytes too. */
struct epilogue_request {
    struct epilogue_key key;
    struct varying_set
        varyings; /* exactly these are written, with defaults for any that the stage leaves out */
};

struct ir_program *kernel_build_vertex(const struct vertex_key *key, const struct epilogue_request *epilogue,
                                       struct vertex_layout *layout);

struct ir_program *kernel_build_control(const struct shader_key *key, const struct epilogue_key *epilogue,
                                        struct patch_info *info);
struct ir_program *kernel_build_evaluation(const struct shader_key *key,
                                           const struct epilogue_request *epilogue,
                                           struct vertex_layout *layout, struct patch_info *info);

/* What a geometry program reads. */
struct geometry_info {
    struct geometry_shape shape;
    uint8_t inputs[INPUT_SLOT_COUNT]; /* for each slot, a bit for each vertex */
    struct varying_set varyings;      /* those among them */
};

struct ir_program *kernel_build_geometry(const struct shader_key *key,
                                         const struct epilogue_request *epilogue,
                                         struct vertex_layout *layout, struct geometry_info *info);

struct compute_info {
    struct group_shape shape;
    /* Small work groups that share nothing run side by side, as the one block of a step along x. */
    unsigned groups_in_block;
};

struct ir_program *kernel_build_compute(const struct shader_key *key, struct compute_info *info);
