/* A device's compiled kernels by key, within the bytes that the settings allow. */
#pragma once

#include "base/hash.h"
#include "core/queue/draw.h"

/* A resource, so that queued work outlives its eviction. */
struct cached_kernel {
    struct resource resource;
    struct ir_kernel *kernel;
    union {
        struct {
            struct vertex_program vertex;
            /* What the kernel of an optional stage reads. */
            union {
                struct geometry_info geometry;
                struct patch_info patch;
            };
        };
        struct fragment_info fragment;
        struct compute_info compute;
    };
    enum stage stage;
    struct epilogue_request epilogue; /* zero for the fragment and compute stages */
    char key[];
};

/* A zeroed cache is empty and ready. */
struct kernel_cache {
    struct hash_table table;
    const struct cached_kernel *latest[STAGE_COUNT]; /* which are never evicted */
    size_t bytes;
    uint64_t random;
    unsigned compiled;
};

/* The result stays valid until the next look-up for its stage, unless it is retained. NULL when memory runs
 * out. */
struct cached_kernel *kernel_cache_fragment(struct kernel_cache *cache, const struct fragment_key *key);
struct cached_kernel *kernel_cache_vertex(struct kernel_cache *cache, const struct vertex_key *key,
                                          const struct epilogue_request *epilogue);
struct cached_kernel *kernel_cache_optional(struct kernel_cache *cache, enum stage stage,
                                            const struct shader_key *key,
                                            const struct epilogue_request *epilogue);
struct cached_kernel *kernel_cache_compute(struct kernel_cache *cache, const struct shader_key *key);
void kernel_cache_free(struct kernel_cache *cache);
