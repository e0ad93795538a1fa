#include "core/geometry/stream_out.h"

#include <stdlib.h>

static void write_vertex(const struct geometry *geometry, unsigned stream, const float *vertex,
                         size_t spacing, uint64_t number)
{
    const struct stream_output *output = geometry->draw->stream;
    for (unsigned i = 0; i < output->buffer_count; i++) {
        const struct stream_buffer *buffer = &output->buffers[i];
        const struct stream_layout *layout = &buffer->layout;
        if (layout->stream != stream)
            continue;
        size_t from = (geometry->draw->program->layout.streamed + layout->first_word) * spacing;
        uint8_t *to = geometry->spool ? geometry->spool->buffers[i] : buffer->storage->data + buffer->offset;
        to += number * layout->stride * sizeof(float);
        for (size_t part = 0; part < ARRAY_SIZE(layout->written); part++) {
            FOR_EACH_BIT(word, layout->written[part]) {
                memcpy(to + (part * 64 + word) * sizeof(float), &vertex[from], sizeof(float));
                from += spacing;
            }
        }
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

    for (unsigned i = 0; i < assembly->primitive_count && geometry->streamed < output->primitives[0]; i++) {
        struct corners corners = assembly->corners[i];
        /* Both halves of a quad must have its first vertex: see assembly_recut_quads(). */
        if (first_provokes && assembly->flags[i] & (CORNERS_START_QUAD | CORNERS_END_QUAD))
            corners.vertex[0]--;
        unsigned first = draw->class == CLASS_POLYGON ? first_corner(&corners, first_provokes) : 0;
        for (unsigned k = 0; k < corner_count; k++)
            write_vertex(geometry, 0, geometry_vertex(geometry, corners.vertex[(first + k) % 3]), IR_LANES,
                         geometry->streamed * corner_count + k);
        geometry->streamed++;
    }
}

struct spool *spool_create(const struct draw *draw, size_t most_primitives)
{
    const struct stream_output *output = draw->stream;
    size_t starts[MAX_STREAM_BUFFERS] = {0}, size = 0;
    for (unsigned i = 0; output && i < output->buffer_count; i++) {
        const struct stream_layout *layout = &output->buffers[i].layout;
        starts[i] = size;
        size += stream_bytes(layout, draw->class, MIN(most_primitives, output->primitives[layout->stream]));
    }
    struct spool *spool = malloc(sizeof(*spool) + size);
    if (!spool)
        return NULL;
    *spool = (struct spool){.size = size};
    for (unsigned i = 0; i < MAX_STREAM_BUFFERS; i++)
        spool->buffers[i] = spool->bytes + starts[i];
    return spool;
}

void spool_point(struct geometry *geometry, unsigned stream, const float *vertex, size_t spacing)
{
    const struct stream_output *output = geometry->draw->stream;
    if (!geometry->spool)
        return;
    uint64_t number = geometry->spool->primitives[stream]++;
    if (output && number < output->primitives[stream])
        write_vertex(geometry, stream, vertex, spacing, number);
}

static void copy_written_words(uint8_t *to, const uint8_t *from, size_t size,
                               const struct stream_layout *layout)
{
    unsigned written = 0;
    for (size_t part = 0; part < ARRAY_SIZE(layout->written); part++)
        written += __builtin_popcountll(layout->written[part]);
    if (written == layout->stride) {
        memcpy(to, from, size);
        return;
    }
    for (size_t vertex = 0; vertex < size; vertex += layout->stride * sizeof(float)) {
        for (size_t part = 0; part < ARRAY_SIZE(layout->written); part++) {
            FOR_EACH_BIT(word, layout->written[part]) {
                size_t at = vertex + (part * 64 + word) * sizeof(float);
                memcpy(to + at, from + at, sizeof(float));
            }
        }
    }
}

static void drain_stream(const struct spool *spool, unsigned stream, const struct stream_output *output,
                         enum primitive_class class, uint64_t *written)
{
    uint64_t kept = MIN(spool->primitives[stream], output->primitives[stream] - *written);
    for (unsigned i = 0; kept && i < output->buffer_count; i++) {
        const struct stream_buffer *buffer = &output->buffers[i];
        const struct stream_layout *layout = &buffer->layout;
        if (layout->stream == stream)
            copy_written_words(buffer->storage->data + buffer->offset + stream_bytes(layout, class, *written),
                               spool->buffers[i], stream_bytes(layout, class, kept), layout);
    }
    *written += kept;
}

void spools_drain(struct spool *first, const struct stream_output *output, enum primitive_class class,
                  struct primitive_tally *tally)
{
    for (struct spool *spool = first, *next; spool; spool = next) {
        for (unsigned stream = 0; stream < MAX_VERTEX_STREAMS; stream++) {
            tally->generated[stream] += spool->primitives[stream];
            if (output)
                drain_stream(spool, stream, output, class, &tally->written[stream]);
        }
        for (enum statistic i = 0; i < STATISTIC_COUNT; i++)
            tally->statistics[i] += spool->statistics[i];
        next = spool->next;
        free(spool);
    }
}
