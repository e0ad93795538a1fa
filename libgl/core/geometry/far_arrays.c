#include "core/geometry/far_arrays.h"

static void fetch_array(const struct geometry *geometry, struct vertex_chunks chunks,
                        const struct far_array *array, uint32_t instance)
{
    const struct assembly *assembly = &geometry->assembly;
    for (unsigned vertex = 0; vertex < align_up(assembly->vertex_count, IR_LANES); vertex++) {
        uint32_t index = array->divisor ? instance / array->divisor : assembly->indices[vertex];
        uint32_t words[FAR_ELEMENT_WORDS] = {0};
        if (index < array->limit)
            memcpy(words, array->elements + (size_t)index * array->stride, array->bytes);

        float *slots = chunk_vertex(chunks, vertex) + far_slot(array->attribute) * IR_LANES;
        for (size_t word = 0; word * sizeof(*words) < array->bytes; word++)
            memcpy(&slots[word * IR_LANES], &words[word], sizeof(*words));
    }
}

void far_arrays_fetch(const struct geometry *geometry, struct vertex_chunks chunks, uint32_t instance)
{
    const struct far_array_list *list = geometry->draw->far_arrays;
    for (unsigned i = 0; i < list->count; i++)
        fetch_array(geometry, chunks, &list->items[i], instance);
}
