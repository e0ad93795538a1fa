/* Order matters only within a layer, so sorting by layer keeps pages long, and setup knows of no layers. */
#include "core/geometry/layers.h"

struct layered_primitive {
    struct corners corners;
    uint16_t layer;
    uint8_t flags;
};

/* The provoking vertex chooses. A layer that does not exist is undefined in OpenGL, and the last one here. */
static unsigned layer_of(const struct geometry *geometry, const struct corners *corners)
{
    uint32_t layer;
    memcpy(&layer,
           geometry_vertex(geometry, corners->provoking) +
               (size_t)geometry->draw->program->layout.layer * IR_LANES,
           sizeof(layer));
    return MIN(layer, geometry->draw->setup->last_layer);
}

void layers_draw_each(struct geometry *geometry, void (*draw)(struct geometry *geometry))
{
    struct assembly *assembly = &geometry->assembly;
    struct layered_primitive waiting[ASSEMBLY_PRIMITIVES];
    unsigned count = assembly->primitive_count;
    for (unsigned i = 0; i < count; i++)
        waiting[i] = (struct layered_primitive){
            assembly->corners[i], layer_of(geometry, &assembly->corners[i]), assembly->flags[i]};

    while (count) {
        unsigned layer = waiting[0].layer, left = 0;
        assembly->primitive_count = 0;
        for (unsigned i = 0; i < count; i++) {
            if (waiting[i].layer == layer) {
                assembly->corners[assembly->primitive_count] = waiting[i].corners;
                assembly->flags[assembly->primitive_count++] = waiting[i].flags;
            } else {
                waiting[left++] = waiting[i];
            }
        }
        count = left;
        binner_set_layer(&geometry->binner, layer);
        draw(geometry);
    }
    binner_set_layer(&geometry->binner, 0);
}
