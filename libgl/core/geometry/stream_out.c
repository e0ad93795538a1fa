#include "core/geometry/stream_out.h"

#include <stdlib.h>

static void write_vertex(const struct geometry *geometry, const float *vertex, uint64_t number)
{
    const struct stream_output *output = geometry->draw->stream;
    unsigned slot = geometry->draw->program->layout.streamed;
    for (unsigned i = 0; i < output->buffer_count; i++) {
        const struct stream_buffer *buffer = &output->buffers[i];
        uint8_t *to = geometry->spool ? geometry->spool->buffers[i] : buffer->storage->data + buffer->offset;
        to += number * buffer->words * sizeof(float);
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
            write_vertex(geometry, geometry_vertex(geometry, corners.vertex[(first + k) % 3]),
                         geometry->streamed * corner_count + k);
        geometry->streamed++;
    }
}

static size_t streamed_bytes(const struct stream_buffer *buffer, enum primitive_class class,
                             uint64_t primitives)
{
    return primitives * class_vertex_count(class) * buffer->words * sizeof(float);
}

struct spool *spool_create(const struct draw *draw, size_t input_count)
{
    const struct stream_output *output = draw->stream;
    size_t starts[MAX_STREAM_BUFFERS] = {0}, size = 0;
    for (unsigned i = 0; output && i < output->buffer_count; i++) {
        uint64_t most = MIN(input_count * draw->amplifier->info->shape.max_vertices, output->primitives);
        starts[i] = size;
        size += streamed_bytes(&output->buffers[i], draw->class, most);
    }
    struct spool *spool = malloc(sizeof(*spool) + size);
    if (!spool)
        return NULL;
    *spool = (struct spool){.size = size};
    for (unsigned i = 0; i < MAX_STREAM_BUFFERS; i++)
        spool->buffers[i] = spool->bytes + starts[i];
    return spool;
}

void spools_drain(struct spool *first, const struct stream_output *output, enum primitive_class class,
                  struct primitive_tally *tally)
{
    for (struct spool *spool = first, *next; spool; spool = next) {
        uint64_t kept = output ? MIN(spool->primitives, output->primitives - tally->written) : 0;
        for (unsigned i = 0; kept && i < output->buffer_count; i++) {
            const struct stream_buffer *buffer = &output->buffers[i];
            memcpy(buffer->storage->data + buffer->offset + streamed_bytes(buffer, class, tally->written),
                   spool->buffers[i], streamed_bytes(buffer, class, kept));
        }
        tally->generated += spool->primitives;
        tally->written += kept;
        next = spool->next;
        free(spool);
    }
}
