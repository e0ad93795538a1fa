/*
 * Order matters only among primitives that may touch the same pixel. Sorting the others by destination keeps
 * pages and runs long, and setup knows of neither layers nor viewport indices.
 */
#include "core/geometry/destinations.h"

enum { END_OF_LIST = UINT16_MAX };

struct waiting_primitive {
    struct corners corners;
    uint32_t id;
    uint16_t next, layer;
    uint8_t viewport, flags;
};

struct waiting_list {
    uint16_t first;
    struct waiting_primitive items[ASSEMBLY_PRIMITIVES];
};

static uint32_t vertex_word(const struct geometry *geometry, unsigned number, unsigned slot)
{
    uint32_t word;
    memcpy(&word, geometry_vertex(geometry, number) + (size_t)slot * IR_LANES, sizeof(word));
    return word;
}

static bool is_culled(const struct geometry *geometry, const struct corners *corners)
{
    unsigned slot = geometry->draw->program->layout.cull_planes;
    uint32_t planes = slot ? ~0u : 0;
    for (unsigned i = 0; planes && i < 3; i++)
        planes &= vertex_word(geometry, corners->vertex[i], slot);
    return planes;
}

/* The provoking vertex chooses. One that does not exist is undefined in OpenGL, and the last one here. */
static unsigned choice(const struct geometry *geometry, const struct corners *corners, unsigned slot,
                       unsigned last)
{
    uint32_t chosen = slot ? vertex_word(geometry, corners->provoking, slot) : 0;
    return MIN(chosen, last);
}

static void list_primitives(const struct geometry *geometry, struct waiting_list *list)
{
    const struct assembly *assembly = &geometry->assembly;
    const struct draw *draw = geometry->draw;
    const struct vertex_layout *layout = &draw->program->layout;
    unsigned last_layer = geometry->sink ? 0 : draw->setup->last_layer;
    uint16_t *link = &list->first;
    for (unsigned i = 0; i < assembly->primitive_count; i++) {
        const struct corners *corners = &assembly->corners[i];
        if (is_culled(geometry, corners))
            continue;
        list->items[i] = (struct waiting_primitive){
            .corners = *corners,
            .id = assembly->ids[i],
            .layer = choice(geometry, corners, layout->layer, last_layer),
            .viewport = choice(geometry, corners, layout->viewport, draw->viewports ? MAX_VIEWPORTS - 1 : 0),
            .flags = assembly->flags[i],
        };
        *link = i;
        link = &list->items[i].next;
    }
    *link = END_OF_LIST;
}

/* A bit for each other viewport whose primitives must keep their order with those of this one. */
static unsigned rivals_of(const struct geometry *geometry, unsigned viewport)
{
    const struct draw *draw = geometry->draw;
    const struct raster_state *state = &draw->setup->state;
    if (!draw->viewports)
        return 0;
    if (geometry->sink)
        return ~BIT(viewport);
    /* Wide points and lines reach beyond their viewports. */
    bool fills = draw->class == CLASS_POLYGON && state->fill[FACE_FRONT] == FILL_SOLID &&
                 state->fill[FACE_BACK] == FILL_SOLID;
    return (fills ? draw->viewports->triangle_overlaps : draw->viewports->scissor_overlaps)[viewport];
}

/* Fills the assembly with the first waiting primitive, and all that can go with it. */
static void take_run(struct geometry *geometry, struct waiting_list *list)
{
    struct assembly *assembly = &geometry->assembly;
    const struct waiting_primitive *leader = &list->items[list->first];
    const unsigned rivals = rivals_of(geometry, leader->viewport);
    unsigned count = 0;
    for (uint16_t *link = &list->first; *link != END_OF_LIST;) {
        struct waiting_primitive *primitive = &list->items[*link];
        if (primitive->layer == leader->layer && rivals & BIT(primitive->viewport))
            break;
        if (primitive->layer != leader->layer || primitive->viewport != leader->viewport) {
            link = &primitive->next;
            continue;
        }
        assembly->corners[count] = primitive->corners;
        assembly->ids[count] = primitive->id;
        assembly->flags[count++] = primitive->flags;
        *link = primitive->next;
    }
    assembly->primitive_count = count;
}

/* A vertex may serve primitives of several viewports, so each run projects the chunks that it uses. */
static void project_run(struct geometry *geometry)
{
    const struct assembly *assembly = &geometry->assembly;
    uint64_t chunks[(ASSEMBLY_VERTICES / IR_LANES + 63) / 64] = {0};
    for (unsigned i = 0; i < assembly->primitive_count; i++) {
        for (unsigned corner = 0; corner < 3; corner++) {
            unsigned chunk = assembly->corners[i].vertex[corner] / IR_LANES;
            chunks[chunk / 64] |= BIT64(chunk % 64);
        }
    }
    for (unsigned word = 0; word < ARRAY_SIZE(chunks); word++) {
        FOR_EACH_BIT(bit, chunks[word])
            SIMD_SELECT(project_chunk_again)(geometry, (word * 64 + bit) * IR_LANES);
    }
}

void destinations_draw_each(struct geometry *geometry, void (*draw)(struct geometry *geometry))
{
    const struct draw *whole = geometry->draw;
    struct draw part = *whole;
    struct waiting_list list;
    list_primitives(geometry, &list);

    /* Behind a geometry shader, these are still the IDs of its inputs. */
    uint32_t ids[ASSEMBLY_PRIMITIVES];
    size_t id_bytes = geometry->assembly.primitive_count * sizeof(*ids);
    memcpy(ids, geometry->assembly.ids, id_bytes);

    while (list.first != END_OF_LIST) {
        const struct waiting_primitive *leader = &list.items[list.first];
        take_run(geometry, &list);
        binner_set_layer(&geometry->binner, leader->layer);
        if (whole->viewports) {
            part.setup = &whole->viewports->setups[leader->viewport];
            geometry_set_draw(geometry, &part);
            project_run(geometry);
        }
        draw(geometry);
    }
    binner_set_layer(&geometry->binner, 0);
    geometry_set_draw(geometry, whole);
    memcpy(geometry->assembly.ids, ids, id_bytes);
}
