#include "core/queue/kernel_cache.h"

#include <stdio.h>
#include <stdlib.h>

/* A kernel before the rasterizer also depends on what follows it, such as the varyings that are read. */
struct kernel_request {
    enum stage stage;
    const struct shader_key *key; /* the start of the stage's whole key */
    size_t key_size;
    const struct epilogue_request *epilogue; /* or NULL */
};

/*
 * Keys are long, and mostly zeros. So this takes a word in a few instructions, and mixes only as well as
 * telling keys apart needs. The two sums let the multiplications overlap.
 */
static ALWAYS_INLINE void add_words(uint64_t sums[2], const void *data, size_t size)
{
#pragma GCC unroll 64
    for (size_t i = 0; i < size / sizeof(uint64_t); i++) {
        uint64_t word, sum = sums[i % 2];
        memcpy(&word, (const char *)data + i * sizeof(word), sizeof(word));
        sums[i % 2] = ((sum << 26 | sum >> 38) ^ word) * 0x9e3779b97f4a7c15;
    }
}

/* It leaves out the samplers that the stage cannot have, whose keys are zero. */
static ALWAYS_INLINE uint64_t hash_request(const struct kernel_request *request)
{
    const struct shader_key *key = request->key;
    const size_t after_samplers = offsetof(struct shader_key, image_formats);
    uint64_t sums[2] = {key->id << 32, request->stage};
    uint32_t samplers = key->shader                        ? key->shader->used_samplers
                        : request->stage == STAGE_FRAGMENT ? BIT(MAX_TEXTURE_COORDS) - 1
                                                           : 0;
    FOR_EACH_BIT(i, samplers) {
        uint64_t words[2] = {0};
        _Static_assert(sizeof(key->samplers[i]) <= sizeof(words), "a sampler's key has grown");
        memcpy(words, &key->samplers[i], sizeof(key->samplers[i]));
        add_words(sums, words, sizeof(words));
    }
    add_words(sums, (const char *)key + after_samplers, request->key_size - after_samplers);
    if (request->epilogue)
        add_words(sums, request->epilogue, sizeof(*request->epilogue));
    uint64_t hash = sums[0] + (sums[1] << 32 | sums[1] >> 32);
    return hash ^ hash >> 29;
}

static bool matches_request(const void *value, const void *wanted)
{
    const struct cached_kernel *entry = value;
    const struct kernel_request *request = wanted;
    return entry->stage == request->stage && memcmp(entry->key, request->key, request->key_size) == 0 &&
           (!request->epilogue || memcmp(&entry->epilogue, request->epilogue, sizeof(entry->epilogue)) == 0);
}

static void destroy_entry(struct resource *resource)
{
    struct cached_kernel *entry = CONTAINER_OF(resource, struct cached_kernel, resource);
    if (entry->kernel)
        ir_kernel_destroy(entry->kernel);
    free(entry);
}

/*
 * Programs go through their kernels in the same order each frame. So the least recent kernel is the very next
 * to be needed, and a frame that is a little too large would compile them all. With victims chosen at random,
 * it compiles about twice its excess, and kernels that are no longer used still drain away.
 */
static void evict_excess(struct kernel_cache *cache)
{
    struct hash_table *table = &cache->table;
    while (cache->bytes > settings_get()->kernel_memory && table->count > STAGE_COUNT) {
        cache->random = cache->random * 6364136223846793005 + 1442695040888963407;
        const struct hash_entry slot = table->entries[(cache->random >> 32) % table->capacity];
        struct cached_kernel *victim = slot.value;
        if (!victim || victim == cache->latest[victim->stage])
            continue;
        hash_remove(table, slot.key, victim);
        cache->bytes -= victim->resource.footprint;
        resource_release(&victim->resource);
    }
}

static void note_varyings(struct vertex_program *program, const struct varying_set *varyings)
{
    program->varyings = *varyings;
    program->vertex_words = align_up(varying_index(varyings, VARYING_COUNT), 4);
}

static struct ir_program *build_program(struct cached_kernel *entry, const void *key)
{
    const struct epilogue_request *epilogue = &entry->epilogue;
    if (entry->stage == STAGE_FRAGMENT)
        return kernel_build_fragment(key, &entry->fragment);
    if (entry->stage == STAGE_COMPUTE)
        return kernel_build_compute(key, &entry->compute);
    note_varyings(&entry->vertex, &epilogue->varyings);
    if (entry->stage == STAGE_TESS_CONTROL)
        return kernel_build_control(key, &epilogue->key, &entry->patch);
    if (entry->stage == STAGE_TESS_EVALUATION)
        return kernel_build_evaluation(key, epilogue, &entry->vertex.layout, &entry->patch);
    if (entry->stage == STAGE_GEOMETRY)
        return kernel_build_geometry(key, epilogue, &entry->vertex.layout, &entry->geometry);
    return kernel_build_vertex(key, epilogue, &entry->vertex.layout);
}

static struct cached_kernel *compile(const struct kernel_request *request, unsigned number)
{
    size_t size = sizeof(struct cached_kernel) + request->key_size;
    struct cached_kernel *entry = calloc(1, size);
    if (!entry)
        return NULL;
    resource_init(&entry->resource, destroy_entry);
    entry->stage = request->stage;
    if (request->epilogue)
        entry->epilogue = *request->epilogue;
    memcpy(entry->key, request->key, request->key_size);

    struct ir_program *program = build_program(entry, request->key);
    if (program) {
        char name[48];
        snprintf(name, sizeof(name), "%s_%u", stage_name(request->stage), number);
        entry->kernel = ir_kernel_create(program, settings_get()->executor, name);
        ir_program_destroy(program);
    }
    if (!entry->kernel) {
        resource_release(&entry->resource);
        return NULL;
    }
    /* This also bounds how many evicted kernels queued work can hold. */
    entry->resource.footprint = size + entry->kernel->footprint;
    return entry;
}

static struct cached_kernel *add(struct kernel_cache *cache, const struct kernel_request *request,
                                 uint64_t hash)
{
    struct cached_kernel *entry = compile(request, cache->compiled++);
    if (!entry)
        return NULL;
    if (!hash_insert(&cache->table, hash, entry)) {
        resource_release(&entry->resource);
        return NULL;
    }
    cache->bytes += entry->resource.footprint;
    cache->latest[request->stage] = entry;
    evict_excess(cache);
    return entry;
}

static ALWAYS_INLINE struct cached_kernel *find(struct kernel_cache *cache, struct kernel_request request)
{
    uint64_t hash = hash_request(&request);
    struct cached_kernel *entry = hash_find_match(&cache->table, hash, matches_request, &request);
    if (UNLIKELY(!entry))
        return add(cache, &request, hash);
    cache->latest[entry->stage] = entry;
    return entry;
}

struct cached_kernel *kernel_cache_fragment(struct kernel_cache *cache, const struct fragment_key *key)
{
    return find(cache, (struct kernel_request){STAGE_FRAGMENT, &key->shader, sizeof(*key), NULL});
}

struct cached_kernel *kernel_cache_vertex(struct kernel_cache *cache, const struct vertex_key *key,
                                          const struct epilogue_request *epilogue)
{
    return find(cache, (struct kernel_request){STAGE_VERTEX, &key->shader, sizeof(*key), epilogue});
}

struct cached_kernel *kernel_cache_optional(struct kernel_cache *cache, enum stage stage,
                                            const struct shader_key *key,
                                            const struct epilogue_request *epilogue)
{
    return find(cache, (struct kernel_request){stage, key, sizeof(*key), epilogue});
}

struct cached_kernel *kernel_cache_compute(struct kernel_cache *cache, const struct shader_key *key)
{
    return find(cache, (struct kernel_request){STAGE_COMPUTE, key, sizeof(*key), NULL});
}

void kernel_cache_free(struct kernel_cache *cache)
{
    for (size_t i = 0; i < cache->table.capacity; i++) {
        if (cache->table.entries[i].value)
            resource_release(cache->table.entries[i].value);
    }
    hash_free(&cache->table);
}
