#include "api/objects/buffer.h"

#include <stdlib.h>

static void destroy_buffer(struct object *object)
{
    struct buffer *buffer = CONTAINER_OF(object, struct buffer, object);
    buffer_drop_mapping(buffer);
    storage_release(buffer->storage);
    free(buffer);
}

struct buffer *buffer_create(GLuint name)
{
    struct buffer *buffer = calloc(1, sizeof(*buffer));
    if (!buffer)
        return NULL;
    object_init(&buffer->object, GL_BUFFER, name, destroy_buffer);
    buffer->usage = GL_STATIC_DRAW;
    return buffer;
}

void buffer_restore_binding(struct buffer **binding, struct buffer *saved)
{
    OBJECT_ASSIGN(*binding, saved && !saved->object.deleted ? saved : NULL);
}

void buffer_ranges_unbind(struct buffer_range *ranges, size_t count, const struct buffer *buffer)
{
    for (size_t i = 0; i < count; i++) {
        if (!buffer || ranges[i].buffer == buffer) {
            object_release((struct object *)ranges[i].buffer);
            ranges[i] = (struct buffer_range){0};
        }
    }
}
