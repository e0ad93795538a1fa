#include "core/geometry/assemble.h"

#include "base/assert.h"

/*
 * A topology repeats every `period` primitives, `step` vertices further on. Each pattern gives a primitive's
 * corners from the start of its period; PIVOT is the range's first vertex.
 */
enum { PIVOT = 7 };

struct pattern {
    uint8_t corner[3];
    uint8_t provoking[2]; /* by the last-vertex and by the first-vertex convention */
    uint8_t flags;
};

struct topology_info {
    uint8_t period, step;
    uint8_t overlap; /* vertices that the first period needs beyond its step */
    struct pattern patterns[2];
};

enum {
    SEPARATE = CORNERS_USE_EDGE_FLAGS | CORNERS_RESET_STIPPLE,
    WHOLE = CORNERS_OUTLINE | CORNERS_RESET_STIPPLE,
    TWO_EDGES = 3,
};

/*
 * Quads split along the same diagonal as in Mesa, which shows in their shading. Topologies with adjacency
 * have no patterns: see primitive_vertices().
 */
static const struct topology_info topologies[TOPOLOGY_COUNT] = {
    [TOPOLOGY_POINTS] = {1, 1, 0, {{{0, 0, 0}, {0, 0}, 0}}},
    [TOPOLOGY_LINES] = {1, 2, 0, {{{0, 1, 1}, {1, 0}, CORNERS_RESET_STIPPLE}}},
    [TOPOLOGY_LINE_LOOP] = {1, 1, 1, {{{0, 1, 1}, {1, 0}, 0}}},
    [TOPOLOGY_LINE_STRIP] = {1, 1, 1, {{{0, 1, 1}, {1, 0}, 0}}},
    [TOPOLOGY_TRIANGLES] = {1, 3, 0, {{{0, 1, 2}, {2, 0}, WHOLE | SEPARATE}}},
    [TOPOLOGY_TRIANGLE_STRIP] = {2, 2, 2, {{{0, 1, 2}, {2, 0}, WHOLE}, {{2, 1, 3}, {3, 1}, WHOLE}}},
    [TOPOLOGY_TRIANGLE_FAN] = {1, 1, 2, {{{PIVOT, 1, 2}, {2, 1}, WHOLE}}},
    [TOPOLOGY_QUADS] = {2,
                        4,
                        0,
                        {{{3, 0, 1}, {3, 0}, TWO_EDGES | SEPARATE | CORNERS_START_QUAD},
                         {{1, 2, 3}, {3, 0}, TWO_EDGES | CORNERS_USE_EDGE_FLAGS | CORNERS_END_QUAD}}},
    [TOPOLOGY_QUAD_STRIP] =
        {2, 2, 2, {{{0, 1, 3}, {3, 0}, TWO_EDGES | CORNERS_RESET_STIPPLE}, {{3, 2, 0}, {3, 0}, TWO_EDGES}}},
    [TOPOLOGY_POLYGON] = {1, 1, 2, {{{PIVOT, 1, 2}, {PIVOT, PIVOT}, BIT(1) | CORNERS_USE_EDGE_FLAGS}}},
    [TOPOLOGY_LINES_ADJACENCY] = {.period = 1, .step = 4},
    [TOPOLOGY_LINE_STRIP_ADJACENCY] = {.period = 1, .step = 1, .overlap = 3},
    [TOPOLOGY_TRIANGLES_ADJACENCY] = {.period = 1, .step = 6},
    [TOPOLOGY_TRIANGLE_STRIP_ADJACENCY] = {.period = 1, .step = 2, .overlap = 4},
    [TOPOLOGY_PATCHES] = {.period = 0, .step = 1}, /* Only the tessellator makes primitives of them. */
};

uint32_t range_primitive_count(const struct draw_range *range)
{
    const struct topology_info *info = &topologies[range->topology];
    if (range->count <= info->overlap)
        return 0;
    if (range->topology == TOPOLOGY_LINE_LOOP)
        return range->count;
    if (range->topology == TOPOLOGY_TRIANGLE_STRIP)
        return range->count - 2;
    return (range->count - info->overlap) / info->step * info->period;
}

uint64_t draw_call_primitive_count(const struct draw_call *call)
{
    uint64_t count = 0;
    for (size_t i = 0; i < call->range_count; i++)
        count += range_primitive_count(&call->ranges[i]);
    return count * call->instance_count;
}

static void append_indices(struct assembly *assembly, const struct index_source *source, size_t first,
                           unsigned count)
{
    typedef uint16_t unaligned16 __attribute__((aligned(1)));
    typedef uint32_t unaligned32 __attribute__((aligned(1)));

    uint32_t *out = &assembly->indices[assembly->vertex_count];
    uint32_t base = source->base_vertex;
    assembly->vertex_count += count;
    if (source->size == 0) {
        for (unsigned i = 0; i < count; i++)
            out[i] = first + i;
    } else if (source->size == 1) {
        for (unsigned i = 0; i < count; i++)
            out[i] = base + ((const uint8_t *)source->indices)[first + i];
    } else if (source->size == 2) {
        for (unsigned i = 0; i < count; i++)
            out[i] = base + ((const unaligned16 *)source->indices)[first + i];
    } else {
        for (unsigned i = 0; i < count; i++)
            out[i] = base + ((const unaligned32 *)source->indices)[first + i];
    }
}

/* All four numbers of a struct corners at once. */
typedef uint16_t corner_vector __attribute__((vector_size(sizeof(struct corners))));

/* `start` is the vertex number at which the piece's first period starts. */
static ALWAYS_INLINE void append_corners(struct assembly *assembly, const struct piece *piece, unsigned start,
                                         unsigned pivot, bool first_vertex_provokes)
{
    const struct topology_info *info = &topologies[piece->range.topology];
    for (unsigned phase = 0; phase < info->period; phase++) {
        const struct pattern *pattern = &info->patterns[phase];
        corner_vector offsets = {pattern->corner[0], pattern->corner[1], pattern->corner[2],
                                 pattern->provoking[first_vertex_provokes]};
        corner_vector fixed = (corner_vector)(offsets == PIVOT);
        corner_vector next = ((offsets + (uint16_t)start) & ~fixed) | ((uint16_t)pivot & fixed);
        corner_vector step = (uint16_t)info->step & ~fixed;

        unsigned skipped = piece->first & (info->period - 1), i = phase - skipped;
        if (phase < skipped) {
            i += info->period;
            next += step;
        }
        for (; i < piece->count; i += info->period, next += step) {
            memcpy(&assembly->corners[assembly->primitive_count + i], &next, sizeof(next));
            assembly->flags[assembly->primitive_count + i] = pattern->flags;
        }
    }
    assembly->primitive_count += piece->count;
}

/* Places within a range. */
struct primitive_vertices {
    uint32_t at[MAX_GEOMETRY_INPUT_VERTICES];
};

/* OpenGL 3.3, table 2.4. Each corner is followed by the vertex beyond the edge that starts there. */
static struct primitive_vertices adjacent_strip_vertices(const struct draw_range *range, uint32_t number)
{
    uint32_t v = 2 * number, before = number ? v - 2 : 1;
    uint32_t after = number + 1 < range_primitive_count(range) ? v + 6 : v + 5;
    if (number % 2 == 0)
        return (struct primitive_vertices){{v, before, v + 2, after, v + 4, v + 3}};
    return (struct primitive_vertices){{v + 2, before, v, v + 3, v + 4, after}};
}

/*
 * A primitive as a geometry shader sees it. A triangle without adjacency keeps its winding, and turns so that
 * the vertex that provokes it is its first or its last corner.
 */
static struct primitive_vertices primitive_vertices(const struct draw_range *range, uint32_t number,
                                                    bool first_provokes)
{
    uint32_t v = number * topologies[range->topology].step;
    switch (range->topology) {
    case TOPOLOGY_LINE_LOOP:
        return (struct primitive_vertices){{v, (v + 1) % range->count}};
    case TOPOLOGY_TRIANGLE_STRIP: {
        uint32_t odd = number % 2;
        return first_provokes ? (struct primitive_vertices){{number, number + 1 + odd, number + 2 - odd}}
                              : (struct primitive_vertices){{number + odd, number + 1 - odd, number + 2}};
    }
    case TOPOLOGY_TRIANGLE_FAN:
        return first_provokes ? (struct primitive_vertices){{v + 1, v + 2, 0}}
                              : (struct primitive_vertices){{0, v + 1, v + 2}};
    case TOPOLOGY_TRIANGLE_STRIP_ADJACENCY:
        return adjacent_strip_vertices(range, number);
    default:
        return (struct primitive_vertices){{v, v + 1, v + 2, v + 3, v + 4, v + 5}};
    }
}

void assembly_add_inputs(struct assembly *assembly, const struct piece *piece,
                         const struct index_source *source, bool first_vertex_provokes, unsigned vertex_count)
{
    for (uint32_t i = 0; i < piece->count; i++) {
        struct primitive_vertices vertices =
            primitive_vertices(&piece->range, piece->first + i, first_vertex_provokes);
        for (unsigned k = 0; k < vertex_count; k++)
            append_indices(assembly, source, (size_t)piece->range.first + vertices.at[k], 1);
    }
    assembly->primitive_count += piece->count;
}

void assembly_add_patches(struct assembly *assembly, const struct piece *piece,
                          const struct index_source *source, unsigned vertex_count)
{
    append_indices(assembly, source, piece->range.first + (size_t)piece->first * vertex_count,
                   piece->count * vertex_count);
    assembly->primitive_count += piece->count;
}

/* Without a geometry shader, the adjacent vertices are not even shaded. */
static void add_without_adjacent(struct assembly *assembly, const struct piece *piece,
                                 const struct index_source *source, bool first_vertex_provokes)
{
    const struct draw_range *range = &piece->range;
    bool is_line = topology_class(range->topology) == CLASS_LINE;
    unsigned last = is_line ? 1 : 2;
    for (uint32_t number = piece->first; number < piece->first + piece->count; number++) {
        struct primitive_vertices vertices = primitive_vertices(range, number, first_vertex_provokes);
        unsigned start = assembly->vertex_count;
        for (unsigned k = 0; k <= last; k++)
            append_indices(assembly, source, (size_t)range->first + vertices.at[is_line ? k + 1 : 2 * k], 1);
        bool is_turned = range->topology == TOPOLOGY_TRIANGLE_STRIP_ADJACENCY && number % 2;
        bool continues = range->topology == TOPOLOGY_LINE_STRIP_ADJACENCY && number > 0;
        assembly->flags[assembly->primitive_count] = !is_line ? WHOLE : continues ? 0 : CORNERS_RESET_STIPPLE;
        assembly->corners[assembly->primitive_count++] = (struct corners){
            {start, start + 1, start + last}, start + (first_vertex_provokes ? is_turned : last)};
    }
}

void assembly_add_strip(struct assembly *assembly, enum primitive_class class, unsigned vertex_count,
                        bool first_vertex_provokes)
{
    static const enum topology strips[] = {[CLASS_POINT] = TOPOLOGY_POINTS,
                                           [CLASS_LINE] = TOPOLOGY_LINE_STRIP,
                                           [CLASS_POLYGON] = TOPOLOGY_TRIANGLE_STRIP};
    struct piece piece = {.range = {.topology = strips[class], .count = vertex_count}};
    piece.count = range_primitive_count(&piece.range);
    unsigned first = assembly->primitive_count;
    append_corners(assembly, &piece, assembly->vertex_count, 0, first_vertex_provokes);
    assembly->flags[first] |= CORNERS_RESET_STIPPLE;
    assembly->vertex_count += vertex_count;
}

void assembly_add(struct assembly *assembly, const struct piece *piece, const struct index_source *source,
                  bool first_vertex_provokes)
{
    if (UNLIKELY(topology_has_adjacency(piece->range.topology))) {
        add_without_adjacent(assembly, piece, source, first_vertex_provokes);
        return;
    }
    const struct draw_range *range = &piece->range;
    const struct topology_info *info = &topologies[range->topology];
    bool polygon = range->topology == TOPOLOGY_POLYGON;
    uint32_t end = piece->first + piece->count;

    /* The piece's vertices, counted within the range. Each piece of a fan starts with the pivot. */
    unsigned shift = info->period - 1;
    uint32_t from = (piece->first >> shift) * info->step;
    uint32_t to = (((end - 1) >> shift) + 1) * info->step + info->overlap;
    unsigned start = assembly->vertex_count, first_primitive = assembly->primitive_count;
    if (info->patterns[0].corner[0] == PIVOT) {
        append_indices(assembly, source, range->first, 1);
        from++;
    }
    append_indices(assembly, source, (size_t)range->first + from, MIN(to, range->count) - from);
    if (to > range->count && range->topology == TOPOLOGY_LINE_LOOP)
        append_indices(assembly, source, range->first, 1);
    append_corners(assembly, piece, start, start, first_vertex_provokes);

    if (piece->first == 0)
        assembly->flags[first_primitive] |= CORNERS_RESET_STIPPLE | (polygon ? BIT(0) : 0);
    if (polygon && end == range->count - 2)
        assembly->flags[assembly->primitive_count - 1] |= BIT(2);
}

void assembly_number(struct assembly *assembly, const struct piece *piece)
{
    const struct draw_range *range = &piece->range;
    bool quads = range->topology == TOPOLOGY_QUADS || range->topology == TOPOLOGY_QUAD_STRIP;
    uint32_t run =
        range_primitive_count(&(struct draw_range){.topology = range->topology, .count = range->run});
    uint32_t *ids = &assembly->ids[assembly->primitive_count - piece->count];
    for (uint32_t i = 0; i < piece->count; i++) {
        uint32_t number = run ? (piece->first + i) % run : range->earlier + piece->first + i;
        ids[i] = range->topology == TOPOLOGY_POLYGON ? 0 : number >> quads;
    }
}

void assembly_repeat(struct assembly *assembly, unsigned repeats)
{
    const unsigned primitives = assembly->primitive_count, vertices = assembly->vertex_count;
    assembly->primitive_count += repeats * primitives;
    assembly->vertex_count += repeats * vertices;
    ASSERT(assembly->primitive_count <= ASSEMBLY_PRIMITIVES &&
           assembly->vertex_count + IR_LANES <= ASSEMBLY_VERTICES);

    for (unsigned i = vertices; i < assembly->vertex_count; i++)
        assembly->indices[i] = assembly->indices[i - vertices];
    for (unsigned i = primitives; i < assembly->primitive_count; i++) {
        corner_vector corners;
        memcpy(&corners, &assembly->corners[i - primitives], sizeof(corners));
        corners += (uint16_t)vertices;
        memcpy(&assembly->corners[i], &corners, sizeof(corners));
        assembly->flags[i] = assembly->flags[i - primitives];
        assembly->ids[i] = assembly->ids[i - primitives];
    }
}

/* (3, 0, 1) becomes (2, 0, 1), and (1, 2, 3) becomes (0, 2, 3). A quad that straddles assemblies stays. */
void assembly_recut_quads(struct assembly *assembly)
{
    for (unsigned i = 0; i + 1 < assembly->primitive_count; i++) {
        if (assembly->flags[i] & CORNERS_START_QUAD) {
            assembly->corners[i].vertex[0]--;
            assembly->corners[i + 1].vertex[0]--;
        }
    }
}

void assembly_merge_indices(struct assembly *assembly, uint16_t numbers[restrict ASSEMBLY_VERTICES])
{
    /* A direct-mapped cache of vertex numbers. A miss only shades a vertex twice. */
    enum { CACHE_SIZE = 2048 };
    uint16_t cache[CACHE_SIZE];
    uint32_t *indices = assembly->indices;
    memset(cache, 0, sizeof(cache));

    /*
     * The unique indices are gathered in place. An empty entry names vertex 0, and needs no mark of its own,
     * since the index of every entry's vertex is compared anyway.
     */
    unsigned unique = 1;
    numbers[0] = 0;
    for (unsigned i = 1; i < assembly->vertex_count; i++) {
        uint32_t index = indices[i];
        uint16_t *entry = &cache[(index + (index >> 11) * 683) % CACHE_SIZE];
        bool miss = indices[*entry] != index;
        indices[unique] = index;
        numbers[i] = *entry = miss ? unique : *entry;
        unique += miss;
    }
    assembly->vertex_count = unique;
}

void assembly_share_vertices(struct assembly *assembly)
{
    uint16_t numbers[ASSEMBLY_VERTICES];
    assembly_merge_indices(assembly, numbers);
    for (unsigned i = 0; i < assembly->primitive_count; i++) {
        struct corners *corners = &assembly->corners[i];
        *corners = (struct corners){
            {numbers[corners->vertex[0]], numbers[corners->vertex[1]], numbers[corners->vertex[2]]},
            numbers[corners->provoking]};
    }
}
