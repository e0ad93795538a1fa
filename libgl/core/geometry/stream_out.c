#include "core/geometry/stream_out.h"

static void write_vertex(const struct draw *draw, const float *vertex, uint64_t number)
{
    const struct stream_output *output = draw->stream;
    unsigned slot = draw->program->layout.streamed;
    for (const struct stream_buffer *buffer = output->buffers;
         buffer < output->buffers + output->buffer_count; buffer++) {
        uint8_t *to = buffer->storage->data + buffer->offset + number * buffer->words * sizeof(float);
        for (unsigned word = 0; word < buffer->words; word++, to += sizeof(float))
            memcpy(to, &vertex[slot++ * IR_LANES], sizeof(float));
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

void stream_out_assembly(struct geometry *geometry)
{
    const struct draw *draw = geometry->draw;
    const struct stream_output *output = draw->stream;
    const struct assembly *assembly = &geometry->assembly;
    bool first_provokes = draw->setup->state.first_vertex_provokes;
    unsigned corner_count = class_vertex_count(draw->class);

    for (unsigned i = 0; i < assembly->primitive_count && geometry->streamed < output->primitives; i++) {
        struct corners corners = assembly->corners[i];
        /* Both halves of a quad must have its first vertex: see assembly_recut_quads(). */
        if (first_provokes && assembly->flags[i] & (CORNERS_START_QUAD | CORNERS_END_QUAD))
            corners.vertex[0]--;
        unsigned first = draw->class == CLASS_POLYGON ? first_corner(&corners, first_provokes) : 0;
        for (unsigned k = 0; k < corner_count; k++)
            write_vertex(draw, geometry_vertex(geometry, corners.vertex[(first + k) % 3]),
                         geometry->streamed * corner_count + k);
        geometry->streamed++;
    }
}
