#include "core/queue/kernel_cache.h"

#include <stdio.h>
#include <stdlib.h>

enum { MAX_KERNELS = 512 };

/* A vertex kernel also depends on what follows it, such as the varyings that the fragment kernel reads. */
struct linked_vertex_key {
    struct vertex_key key;
    struct epilogue_request epilogue;
};

struct linked_shader_key {
    struct shader_key key;
    struct epilogue_request epilogue;
};

struct key_bytes {
    const void *data;
    size_t size;
};

static bool key_matches(const void *value, const void *wanted)
{
    const struct cached_kernel *entry = value;
    const struct key_bytes *key = wanted;
    return memcmp(entry->key, key->data, key->size) == 0;
}

static void destroy_entry(struct resource *resource)
{
    struct cached_kernel *entry = CONTAINER_OF(resource, struct cached_kernel, resource);
    if (entry->kernel)
        ir_kernel_destroy(entry->kernel);
    free(entry);
}

static void evict_least_recent(struct kernel_cache *cache)
{
    struct hash_entry oldest = {0};
    uint64_t oldest_use = UINT64_MAX;
    for (size_t i = 0; i < cache->table.capacity; i++) {
        const struct cached_kernel *entry = cache->table.entries[i].value;
        if (entry && entry->last_use < oldest_use) {
            oldest = cache->table.entries[i];
            oldest_use = entry->last_use;
        }
    }
    hash_remove(&cache->table, oldest.key, oldest.value);
    resource_release(oldest.value);
}

static void note_varyings(struct vertex_program *program, const struct varying_set *varyings)
{
    program->varyings = *varyings;
    program->vertex_words = align_up(varying_index(varyings, VARYING_COUNT), 4);
}

static struct ir_program *build_program(struct cached_kernel *entry, enum stage stage, const void *key)
{
    if (stage == STAGE_FRAGMENT)
        return kernel_build_fragment(key, &entry->fragment);
    if (stage == STAGE_COMPUTE)
        return kernel_build_compute(key, &entry->compute);
    if (BIT(stage) & OPTIONAL_STAGES) {
        const struct linked_shader_key *linked = key;
        note_varyings(&entry->vertex, &linked->epilogue.varyings);
        if (stage == STAGE_TESS_CONTROL)
            return kernel_build_control(&linked->key, &linked->epilogue.key, &entry->patch);
        if (stage == STAGE_TESS_EVALUATION)
            return kernel_build_evaluation(&linked->key, &linked->epilogue, &entry->vertex.layout,
                                           &entry->patch);
        return kernel_build_geometry(&linked->key, &linked->epilogue, &entry->vertex.layout,
                                     &entry->geometry);
    }
    const struct linked_vertex_key *linked = key;
    note_varyings(&entry->vertex, &linked->epilogue.varyings);
    return kernel_build_vertex(&linked->key, &linked->epilogue, &entry->vertex.layout);
}

static struct cached_kernel *compile(enum stage stage, struct key_bytes key, unsigned number)
{
    struct cached_kernel *entry = calloc(1, sizeof(*entry) + key.size);
    if (!entry)
        return NULL;
    resource_init(&entry->resource, destroy_entry);
    memcpy(entry->key, key.data, key.size);

    struct ir_program *program = build_program(entry, stage, key.data);
    if (program) {
        char name[48];
        snprintf(name, sizeof(name), "%s_%u", stage_name(stage), number);
        entry->kernel = ir_kernel_create(program, settings_get()->executor, name);
        ir_program_destroy(program);
    }
    if (!entry->kernel) {
        resource_release(&entry->resource);
        return NULL;
    }
    if (stage != STAGE_FRAGMENT)
        /* Code takes whole pages, and this bounds how many evicted kernels queued work can hold. */
        entry->resource.footprint = 256 << 10;
    return entry;
}

static struct cached_kernel *find(struct kernel_cache *cache, enum stage stage, struct key_bytes key)
{
    uint64_t hash = hash_bytes(key.data, key.size);
    struct cached_kernel *entry = hash_find_match(&cache->table, hash, key_matches, &key);
    if (!entry) {
        entry = compile(stage, key, cache->compiled++);
        if (!entry)
            return NULL;
        if (cache->table.count == MAX_KERNELS)
            evict_least_recent(cache);
        if (!hash_insert(&cache->table, hash, entry)) {
            resource_release(&entry->resource);
            return NULL;
        }
    }
    entry->last_use = cache->clock++;
    return entry;
}

struct cached_kernel *kernel_cache_fragment(struct kernel_cache *cache, const struct fragment_key *key)
{
    return find(cache, STAGE_FRAGMENT, (struct key_bytes){key, sizeof(*key)});
}

struct cached_kernel *kernel_cache_vertex(struct kernel_cache *cache, const struct vertex_key *key,
                                          const struct epilogue_request *epilogue)
{
    const struct linked_vertex_key linked = {*key, *epilogue};
    return find(cache, STAGE_VERTEX, (struct key_bytes){&linked, sizeof(linked)});
}

struct cached_kernel *kernel_cache_optional(struct kernel_cache *cache, enum stage stage,
                                            const struct shader_key *key,
                                            const struct epilogue_request *epilogue)
{
    const struct linked_shader_key linked = {*key, *epilogue};
    return find(cache, stage, (struct key_bytes){&linked, sizeof(linked)});
}

struct cached_kernel *kernel_cache_compute(struct kernel_cache *cache, const struct shader_key *key)
{
    return find(cache, STAGE_COMPUTE, (struct key_bytes){key, sizeof(*key)});
}

void kernel_cache_free(struct kernel_cache *cache)
{
    for (size_t i = 0; i < cache->table.capacity; i++) {
        if (cache->table.entries[i].value)
            resource_release(cache->table.entries[i].value);
    }
    hash_free(&cache->table);
}
