#include "api/state/arrays.h"

unsigned client_array_slot(const struct vertex_state *vertex, GLenum name)
{
    switch (name) {
    case GL_VERTEX_ARRAY:
        return ATTRIBUTE_POSITION;
    case GL_NORMAL_ARRAY:
        return ATTRIBUTE_NORMAL;
    case GL_COLOR_ARRAY:
        return ATTRIBUTE_COLOR;
    case GL_SECONDARY_COLOR_ARRAY:
        return ATTRIBUTE_SECONDARY_COLOR;
    case GL_FOG_COORD_ARRAY:
        return ATTRIBUTE_FOG_COORD;
    case GL_EDGE_FLAG_ARRAY:
        return ATTRIBUTE_EDGE_FLAG;
    case GL_INDEX_ARRAY:
        return ATTRIBUTE_COLOR_INDEX;
    case GL_POINT_SIZE_ARRAY_OES:
        return ATTRIBUTE_POINT_SIZE;
    case GL_TEXTURE_COORD_ARRAY:
        return ATTRIBUTE_TEXCOORD + vertex->client_unit;
    default:
        return ATTRIBUTE_COUNT;
    }
}

bool arrays_mapped(const struct vertex_array_state *state)
{
    FOR_EACH_BIT(slot, state->enabled) {
        const struct buffer *buffer = state->bindings[state->attributes[slot].binding].buffer;
        if (buffer && buffer_locked(buffer))
            return true;
    }
    return false;
}

uint64_t arrays_values(const struct vertex_array_state *state)
{
    uint64_t attributes = arrays_attributes(state);
    FOR_EACH_BIT(index, state->enabled >> ATTRIBUTE_GENERIC)
        if (state->attributes[ATTRIBUTE_GENERIC + index].is_long)
            attributes |= attribute_bit(ATTRIBUTE_OVERFLOW + index);
    return attributes;
}

struct array_uniforms array_extent(const struct vertex_array *array)
{
    static const vec4 nothing[2];
    struct array_uniforms extent = {nothing, array->stride, 0, CLAMP(array->divisor, 1, INT32_MAX)};
    const struct buffer *buffer = array->buffer;
    size_t offset = array->start, bytes = attribute_format_bytes(array->format);

    if (buffer && offset < buffer->size && bytes <= buffer->size - offset) {
        extent.pointer = buffer->storage->data + offset;
        extent.limit =
            array->stride ? MIN((buffer->size - offset - bytes) / array->stride + 1, UINT32_MAX) : UINT32_MAX;
    } else if (!buffer && array->start) {
        extent.pointer = address_pointer(array->start);
        extent.limit = MAX_FETCH_BYTES / array->stride + 1;
    }
    return extent;
}
