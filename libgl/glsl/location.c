#include "glsl/location.h"

static uint32_t column_words(const struct glsl_type *type)
{
    return type->size / type->columns;
}

uint32_t varying_location_count(const struct glsl_type *type)
{
    if (type_is_array(type))
        return MAX(type->length, 1) * varying_location_count(type->element);
    if (!type->fields)
        return type->columns * divide_up(column_words(type), LOCATION_WORDS);
    uint32_t count = 0;
    for (uint32_t i = 0; i < type->length; i++)
        count += varying_location_count(type->fields[i].type);
    return count;
}

static uint64_t position_within(const struct glsl_type *type, uint32_t word)
{
    if (type_is_array(type)) {
        const struct glsl_type *element = type->element;
        return (uint64_t)(word / element->size) * varying_location_count(element) * LOCATION_WORDS +
               position_within(element, word % element->size);
    }
    if (!type->fields)
        return word / column_words(type) * align_up(column_words(type), LOCATION_WORDS) +
               word % column_words(type);
    const struct glsl_field *field = type->fields;
    uint64_t locations = 0;
    for (; word >= field->offset + field->type->size; field++)
        locations += varying_location_count(field->type);
    return locations * LOCATION_WORDS + position_within(field->type, word - field->offset);
}

uint64_t varying_word_position(const struct variable *variable, enum stage stage, uint32_t word)
{
    const struct glsl_type *type = variable_vertex_type(variable, stage);
    uint64_t location = variable->layout.location;
    if (variable->block_arrays) {
        for (unsigned i = 0; i < variable->block_arrays; i++)
            type = type->element;
        location += (uint64_t)(word / type->size) * varying_location_count(variable->block);
        word %= type->size;
    }
    return location * LOCATION_WORDS + variable->layout.component + position_within(type, word);
}
