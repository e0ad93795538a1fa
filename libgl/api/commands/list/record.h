/* How the generated recorders copy an array argument into a display list, behind the other arguments. */
#pragma once

#include "api/state/list.h"

/* A count that is out of range copies nothing: the command raises its error when it is executed. */
static inline size_t saved_size(const void *array, int64_t count, size_t element_size)
{
    return array && count > 0 ? (size_t)count * element_size : 0;
}

/* An empty array still gets four zeros, for commands that read a value before they check its name. */
static inline size_t saved_room(size_t size)
{
    return size ? align_up(size, LIST_ALIGNMENT) : 4 * sizeof(double);
}

static inline void *saved_copy(void *room, const void *array, size_t size)
{
    return array ? memcpy(room, array, size) : NULL;
}
