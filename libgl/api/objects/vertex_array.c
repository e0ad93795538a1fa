#include "api/objects/vertex_array.h"

#include <stdlib.h>

void arrays_retain_buffers(const struct vertex_array_state *state)
{
    for (unsigned slot = 0; slot < VERTEX_ARRAY_COUNT; slot++)
        object_retain((struct object *)state->bindings[slot].buffer);
    object_retain((struct object *)state->indices);
}

void arrays_release_buffers(const struct vertex_array_state *state)
{
    for (unsigned slot = 0; slot < VERTEX_ARRAY_COUNT; slot++)
        object_release((struct object *)state->bindings[slot].buffer);
    object_release((struct object *)state->indices);
}

void arrays_forget_buffer(struct vertex_array_state *state, const struct buffer *buffer)
{
    for (unsigned slot = 0; slot < VERTEX_ARRAY_COUNT; slot++) {
        if (state->bindings[slot].buffer == buffer)
            OBJECT_ASSIGN(state->bindings[slot].buffer, NULL);
    }
    if (state->indices == buffer)
        OBJECT_ASSIGN(state->indices, NULL);
}

static void destroy_vao(struct object *object)
{
    struct vertex_array_object *vao = CONTAINER_OF(object, struct vertex_array_object, object);
    arrays_release_buffers(&vao->state);
    free(vao);
}

static unsigned initial_size(unsigned slot)
{
    switch (slot) {
    case ATTRIBUTE_NORMAL:
    case ATTRIBUTE_SECONDARY_COLOR:
        return 3;
    case ATTRIBUTE_FOG_COORD:
    case ATTRIBUTE_EDGE_FLAG:
    case ATTRIBUTE_COLOR_INDEX:
    case ATTRIBUTE_POINT_SIZE:
        return 1;
    default:
        return 4;
    }
}

void arrays_init(struct vertex_array_state *state)
{
    *state = (struct vertex_array_state){0};
    for (unsigned slot = 0; slot < VERTEX_ARRAY_COUNT; slot++) {
        struct array_attribute *array = &state->attributes[slot];
        bool flag = slot == ATTRIBUTE_EDGE_FLAG;
        array->type = flag ? GL_UNSIGNED_BYTE : GL_FLOAT;
        array->format.type = flag ? ELEMENT_UINT8 : ELEMENT_FLOAT;
        array->format.size = initial_size(slot);
        array->binding = slot;
        state->bindings[slot].stride = attribute_format_bytes(array->format);
    }
}

struct vertex_array_object *vao_create(GLuint name)
{
    struct vertex_array_object *vao = calloc(1, sizeof(*vao));
    if (vao) {
        object_init(&vao->object, GL_VERTEX_ARRAY, name, destroy_vao);
        arrays_init(&vao->state);
    }
    return vao;
}
