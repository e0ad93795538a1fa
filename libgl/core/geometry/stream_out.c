#include "core/geometry/stream_out.h"

struct varying_set stream_out_varyings(unsigned words)
{
    struct varying_set set = {0};
    for (unsigned i = 0; i < words; i++)
        varying_set_add(&set, VARYING_GENERIC + i);
    return set;
}

static void write_vertex(const float *vertex, struct stream_output *output)
{
    unsigned slot = SLOT_VARYINGS;
    for (unsigned i = 0; i < output->buffer_count; i++) {
        struct stream_buffer *buffer = &output->buffers[i];
        for (unsigned word = 0; word < buffer->words; word++, buffer->next += sizeof(float))
            memcpy(buffer->next, &vertex[slot++ * IR_LANES], sizeof(float));
    }
}

/* A triangle keeps its winding, and turns so that drawing it again would let the same vertex provoke. */
static unsigned first_corner(const struct corners *corners, bool first_vertex_provokes)
{
    unsigned provoking = corners->vertex[2] == corners->provoking   ? 2
                         : corners->vertex[1] == corners->provoking ? 1
                                                                    : 0;
    return first_vertex_provokes ? provoking : provoking + 1;
}

static void write_piece(struct geometry *geometry, const struct piece *piece, uint32_t instance,
                        struct stream_output *output)
{
    const struct draw *draw = geometry->draw;
    struct assembly *assembly = &geometry->assembly;
    bool first_provokes = draw->setup->state.first_vertex_provokes;

    assembly->primitive_count = assembly->vertex_count = 0;
    assembly_add(assembly, piece, &draw->source, first_provokes);
    if (first_provokes)
        assembly_recut_quads(assembly); /* so that both halves have the first vertex */
    geometry_shade_vertices(geometry, instance);

    for (unsigned i = 0; i < assembly->primitive_count; i++) {
        const struct corners *corners = &assembly->corners[i];
        unsigned first = draw->class == CLASS_POLYGON ? first_corner(corners, first_provokes) : 0;
        for (unsigned k = 0; k < class_vertex_count(draw->class); k++)
            write_vertex(geometry_vertex(geometry, corners->vertex[(first + k) % 3]), output);
    }
}

void stream_out_draw(struct geometry *geometry, const struct draw *draw, const struct draw_call *call,
                     struct stream_output *output)
{
    uint64_t left = output->primitives;
    geometry_begin(geometry, draw);
    for (uint32_t instance = 0; left && instance < call->instance_count; instance++) {
        for (size_t i = 0; i < call->range_count; i++) {
            struct piece piece = {.range = call->ranges[i]};
            uint32_t total = MIN(range_primitive_count(&piece.range), left);
            for (left -= total; piece.first < total; piece.first += piece.count) {
                piece.count = MIN(total - piece.first, ASSEMBLY_PRIMITIVES);
                write_piece(geometry, &piece, instance, output);
            }
        }
    }
}
