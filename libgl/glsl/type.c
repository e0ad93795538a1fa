#include "glsl/type.h"

#include "glsl/glsl.h"
#include "glsl/phase.h"
#include "kernels/sampler/sampler.h"

#define BASIC(text, kind, row_count, column_count)                                      \
    {                                                                                   \
        .name = (text), .base = (kind), .rows = (row_count), .columns = (column_count), \
        .contents = BIT(kind), .size = (row_count) * (column_count)                     \
    }
#define VECTORS(scalar, prefix, kind)                                                                  \
    {                                                                                                  \
        BASIC(scalar, kind, 1, 1), BASIC(prefix "vec2", kind, 2, 1), BASIC(prefix "vec3", kind, 3, 1), \
            BASIC(prefix "vec4", kind, 4, 1)                                                           \
    }
#define MATRIX(text, columns, rows) BASIC(text, GLSL_FLOAT, rows, columns)
#define SAMPLER(text, kind, result, compares)                                                         \
    {                                                                                                 \
        .name = (text), .base = GLSL_SAMPLER, .rows = 1, .columns = 1, .contents = BIT(GLSL_SAMPLER), \
        .target = (kind), .sampled = (result), .shadow = (compares), .size = 1                        \
    }
#define SAMPLERS(shape, kind)                                                                            \
    SAMPLER("sampler" shape, kind, GLSL_FLOAT, false), SAMPLER("isampler" shape, kind, GLSL_INT, false), \
        SAMPLER("usampler" shape, kind, GLSL_UINT, false)
#define SHADOW(shape, kind) SAMPLER("sampler" shape "Shadow", kind, GLSL_FLOAT, true)

const struct glsl_type type_void = BASIC("void", GLSL_VOID, 0, 0);

const struct glsl_type type_vectors[GLSL_BOOL + 1][4] = {
    VECTORS("float", "", GLSL_FLOAT),
    VECTORS("int", "i", GLSL_INT),
    VECTORS("uint", "u", GLSL_UINT),
    VECTORS("bool", "b", GLSL_BOOL),
};

const struct glsl_type type_matrices[3][3] = {
    {MATRIX("mat2", 2, 2), MATRIX("mat2x3", 2, 3), MATRIX("mat2x4", 2, 4)},
    {MATRIX("mat3x2", 3, 2), MATRIX("mat3", 3, 3), MATRIX("mat3x4", 3, 4)},
    {MATRIX("mat4x2", 4, 2), MATRIX("mat4x3", 4, 3), MATRIX("mat4", 4, 4)},
};

const struct glsl_type type_samplers[SAMPLER_TYPE_COUNT] = {
    SAMPLERS("1D", SAMPLER_1D),
    SAMPLERS("2D", SAMPLER_2D),
    SAMPLERS("3D", SAMPLER_3D),
    SAMPLERS("Cube", SAMPLER_CUBE),
    SAMPLERS("2DRect", SAMPLER_RECTANGLE),
    SAMPLERS("Buffer", SAMPLER_BUFFER),
    SAMPLERS("1DArray", SAMPLER_1D_ARRAY),
    SAMPLERS("2DArray", SAMPLER_2D_ARRAY),
    SAMPLERS("CubeArray", SAMPLER_CUBE_ARRAY),
    SAMPLERS("2DMS", SAMPLER_MULTISAMPLE),
    SAMPLERS("2DMSArray", SAMPLER_MULTISAMPLE_ARRAY),
    SHADOW("1D", SAMPLER_1D),
    SHADOW("2D", SAMPLER_2D),
    SHADOW("Cube", SAMPLER_CUBE),
    SHADOW("2DRect", SAMPLER_RECTANGLE),
    SHADOW("1DArray", SAMPLER_1D_ARRAY),
    SHADOW("2DArray", SAMPLER_2D_ARRAY),
    SHADOW("CubeArray", SAMPLER_CUBE_ARRAY),
};

const struct glsl_type *type_basic(enum glsl_base base, unsigned rows, unsigned columns)
{
    return columns > 1 ? &type_matrices[columns - 2][rows - 2] : &type_vectors[base][rows - 1];
}

const struct glsl_type *type_array(struct phase *phase, const struct glsl_type *element, uint32_t length)
{
    phase_check_limit(phase, (uint64_t)MAX(element->size, 1) * length, GLSL_MAX_TYPE_WORDS,
                      "components in one variable or type");
    phase_check_limit(phase, element->nesting + 1, GLSL_MAX_TYPE_NESTING, "nested structs and arrays");
    int stem = (int)strcspn(element->name, "[");
    struct glsl_type *type = PHASE_NEW(phase, struct glsl_type);
    *type = (struct glsl_type){
        .name =
            phase_format(phase, "%.*s[%.0u]%s", MIN(stem, 100), element->name, length, element->name + stem),
        .base = GLSL_ARRAY,
        .contents = element->contents | BIT(GLSL_ARRAY),
        .nesting = element->nesting + 1,
        .size = element->size * length,
        .length = length,
        .element = element,
    };
    return type;
}

static const struct glsl_type *find_among(const struct glsl_type *types, size_t count, const char *name)
{
    for (size_t i = 0; i < count; i++)
        if (types[i].name[0] == name[0] && strcmp(types[i].name, name) == 0)
            return &types[i];
    return NULL;
}

const struct glsl_type *type_named(const char *name)
{
    static const char *const squares[] = {"mat2x2", "mat3x3", "mat4x4"};
    const struct glsl_type *type = find_among(&type_void, 1, name);
    for (size_t i = 0; i < ARRAY_SIZE(type_vectors) && !type; i++)
        type = find_among(type_vectors[i], 4, name);
    for (unsigned i = 0; i < 3 && !type && name[0] == 'm'; i++)
        type = strcmp(name, squares[i]) == 0 ? TYPE_MAT(i + 2) : find_among(type_matrices[i], 3, name);
    return type ? type : find_among(type_samplers, ARRAY_SIZE(type_samplers), name);
}

bool type_equal(const struct glsl_type *a, const struct glsl_type *b)
{
    if (a == b)
        return true;
    if (a->base != b->base || a->length != b->length)
        return false;
    if (type_is_array(a))
        return type_equal(a->element, b->element);
    return a->base == GLSL_STRUCT && strcmp(a->name, b->name) == 0 && type_members_equal(a, b);
}

bool type_members_equal(const struct glsl_type *a, const struct glsl_type *b)
{
    if (a->length != b->length)
        return false;
    for (uint32_t i = 0; i < a->length; i++)
        if (strcmp(a->fields[i].name, b->fields[i].name) != 0 ||
            !type_equal(a->fields[i].type, b->fields[i].type))
            return false;
    return true;
}

const struct glsl_field *type_find_field(const struct glsl_type *type, const char *name, size_t length)
{
    for (uint32_t i = 0; type->fields && i < type->length; i++)
        if (strncmp(type->fields[i].name, name, length) == 0 && !type->fields[i].name[length])
            return &type->fields[i];
    return NULL;
}

const struct glsl_type *type_part(const struct glsl_type *type, size_t index)
{
    if (type_is_array(type))
        return !type->length || index < type->length ? type->element : NULL;
    if (type->fields)
        return index < type->length ? type->fields[index].type : NULL;
    if (type_is_matrix(type))
        return index < type->columns ? TYPE_VEC(type->rows) : NULL;
    return type->rows > 1 && index < type->rows ? type_basic(type->base, 1, 1) : NULL;
}

uint32_t type_location_count(const struct glsl_type *type)
{
    if (type_is_array(type))
        return type->length * type_location_count(type->element);
    uint32_t count = !type->fields;
    for (uint32_t i = 0; type->fields && i < type->length; i++)
        count += type_location_count(type->fields[i].type);
    return count;
}

static const struct glsl_field *field_at(const struct glsl_type *type, uint32_t offset)
{
    uint32_t low = 0, high = type->length;
    while (high - low > 1) {
        uint32_t middle = (low + high) / 2;
        if (type->fields[middle].offset <= offset)
            low = middle;
        else
            high = middle;
    }
    return &type->fields[low];
}

enum glsl_base type_word_base(const struct glsl_type *type, uint32_t offset)
{
    while (type->base >= GLSL_STRUCT) {
        if (type_is_array(type)) {
            type = type->element;
            offset %= type->size;
        } else {
            const struct glsl_field *field = field_at(type, offset);
            type = field->type;
            offset -= field->offset;
        }
    }
    return type->base;
}
