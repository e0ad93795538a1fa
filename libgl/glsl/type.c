#include "glsl/type.h"

#include "glsl/glsl.h"
#include "glsl/phase.h"
#include "kernels/sampler/sampler.h"

#define BASIC(text, kind, row_count, column_count)                                                           \
    {                                                                                                        \
        .name = (text), .base = (kind), .rows = (row_count), .columns = (column_count),                      \
        .contents = BIT(kind), .size = (row_count) * (column_count) * (BIT(kind) & GLSL_64BIT_BASES ? 2 : 1) \
    }
#define VECTORS(scalar, prefix, kind)                                                                  \
    {                                                                                                  \
        BASIC(scalar, kind, 1, 1), BASIC(prefix "vec2", kind, 2, 1), BASIC(prefix "vec3", kind, 3, 1), \
            BASIC(prefix "vec4", kind, 4, 1)                                                           \
    }
#define MATRICES(stem, kind)                                                                             \
    {                                                                                                    \
        {BASIC(stem "2", kind, 2, 2), BASIC(stem "2x3", kind, 3, 2), BASIC(stem "2x4", kind, 4, 2)},     \
            {BASIC(stem "3x2", kind, 2, 3), BASIC(stem "3", kind, 3, 3), BASIC(stem "3x4", kind, 4, 3)}, \
            {BASIC(stem "4x2", kind, 2, 4), BASIC(stem "4x3", kind, 3, 4), BASIC(stem "4", kind, 4, 4)}, \
    }
#define OPAQUE(text, kind) \
    .name = (text), .base = (kind), .rows = 1, .columns = 1, .contents = BIT(kind), .size = 1
#define SAMPLER(text, kind, result, compares)                                                   \
    {                                                                                           \
        OPAQUE(text, GLSL_SAMPLER), .target = (kind), .sampled = (result), .shadow = (compares) \
    }
#define IMAGE(text, kind, result)                                       \
    {                                                                   \
        OPAQUE(text, GLSL_IMAGE), .target = (kind), .sampled = (result) \
    }
#define IMAGES(shape, kind)                                                        \
    IMAGE("image" shape, kind, GLSL_FLOAT), IMAGE("iimage" shape, kind, GLSL_INT), \
        IMAGE("uimage" shape, kind, GLSL_UINT)
#define SAMPLERS(shape, kind)                                                                            \
    SAMPLER("sampler" shape, kind, GLSL_FLOAT, false), SAMPLER("isampler" shape, kind, GLSL_INT, false), \
        SAMPLER("usampler" shape, kind, GLSL_UINT, false)
#define SHADOW(shape, kind) SAMPLER("sampler" shape "Shadow", kind, GLSL_FLOAT, true)

const struct glsl_type type_void = BASIC("void", GLSL_VOID, 0, 0);
const struct glsl_type type_atomic_uint = {OPAQUE("atomic_uint", GLSL_ATOMIC_UINT)};

const struct glsl_type type_vectors[GLSL_BOOL + 1][4] = {
    VECTORS("float", "", GLSL_FLOAT),      VECTORS("int", "i", GLSL_INT),
    VECTORS("uint", "u", GLSL_UINT),       VECTORS("double", "d", GLSL_DOUBLE),
    VECTORS("int64_t", "i64", GLSL_INT64), VECTORS("uint64_t", "u64", GLSL_UINT64),
    VECTORS("bool", "b", GLSL_BOOL),
};

const struct glsl_type type_matrices[2][3][3] = {MATRICES("mat", GLSL_FLOAT), MATRICES("dmat", GLSL_DOUBLE)};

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
    SAMPLER("samplerExternalOES", SAMPLER_EXTERNAL, GLSL_FLOAT, false),
    SHADOW("1D", SAMPLER_1D),
    SHADOW("2D", SAMPLER_2D),
    SHADOW("Cube", SAMPLER_CUBE),
    SHADOW("2DRect", SAMPLER_RECTANGLE),
    SHADOW("1DArray", SAMPLER_1D_ARRAY),
    SHADOW("2DArray", SAMPLER_2D_ARRAY),
    SHADOW("CubeArray", SAMPLER_CUBE_ARRAY),
};

const struct glsl_type type_images[IMAGE_TYPE_COUNT] = {
    IMAGES("1D", SAMPLER_1D),
    IMAGES("2D", SAMPLER_2D),
    IMAGES("3D", SAMPLER_3D),
    IMAGES("Cube", SAMPLER_CUBE),
    IMAGES("2DRect", SAMPLER_RECTANGLE),
    IMAGES("Buffer", SAMPLER_BUFFER),
    IMAGES("1DArray", SAMPLER_1D_ARRAY),
    IMAGES("2DArray", SAMPLER_2D_ARRAY),
    IMAGES("CubeArray", SAMPLER_CUBE_ARRAY),
    IMAGES("2DMS", SAMPLER_MULTISAMPLE),
    IMAGES("2DMSArray", SAMPLER_MULTISAMPLE_ARRAY),
};

const struct glsl_type *type_basic(enum glsl_base base, unsigned rows, unsigned columns)
{
    return columns > 1 ? &type_matrices[base == GLSL_DOUBLE][columns - 2][rows - 2]
                       : &type_vectors[base][rows - 1];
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

const struct glsl_type *type_subroutine(struct phase *phase, const char *name,
                                        const struct function *dispatcher)
{
    struct glsl_type *type = PHASE_NEW(phase, struct glsl_type);
    *type = (struct glsl_type){OPAQUE(name, GLSL_SUBROUTINE), .dispatcher = dispatcher};
    return type;
}

static const struct glsl_type *find_among(const struct glsl_type *types, size_t count, const char *name)
{
    for (size_t i = 0; i < count; i++)
        if (types[i].name[0] == name[0] && strcmp(types[i].name, name) == 0)
            return &types[i];
    return NULL;
}

/* A square matrix has a second name, such as mat2x2. */
static const struct glsl_type *find_matrix(const char *name)
{
    bool doubles = name[0] == 'd';
    if (strncmp(name + doubles, "mat", 3) != 0)
        return NULL;
    const char *shape = name + doubles + 3;
    unsigned columns = shape[0] - '0', rows = columns;
    if (columns < 2 || columns > 4)
        return NULL;
    if (shape[1] == 'x')
        rows = shape[2] - '0';
    if (rows < 2 || rows > 4 || shape[shape[1] == 'x' ? 3 : 1])
        return NULL;
    return &type_matrices[doubles][columns - 2][rows - 2];
}

const struct glsl_type *type_named(const char *name)
{
    static const struct {
        const struct glsl_type *types;
        size_t count;
    } others[] = {
        {&type_void, 1},
        {&type_atomic_uint, 1},
        {type_samplers, SAMPLER_TYPE_COUNT},
        {type_images, IMAGE_TYPE_COUNT},
    };
    const struct glsl_type *type = find_matrix(name);
    for (size_t i = 0; i < ARRAY_SIZE(type_vectors) && !type; i++)
        type = find_among(type_vectors[i], 4, name);
    for (size_t i = 0; i < ARRAY_SIZE(others) && !type; i++)
        type = find_among(others[i].types, others[i].count, name);
    return type;
}

bool type_equal(const struct glsl_type *a, const struct glsl_type *b)
{
    if (a == b)
        return true;
    if (a->base != b->base || a->length != b->length)
        return false;
    if (type_is_array(a))
        return type_equal(a->element, b->element);
    if (a->base == GLSL_SUBROUTINE)
        return strcmp(a->name, b->name) == 0;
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
        return index < type->columns ? type_basic(type->base, type->rows, 1) : NULL;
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

const struct glsl_field *type_field_at(const struct glsl_type *type, uint32_t offset)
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
            const struct glsl_field *field = type_field_at(type, offset);
            type = field->type;
            offset -= field->offset;
        }
    }
    return type->base;
}

uint64_t type_captured_words(const struct glsl_type *type)
{
    if (!type_contains_64bit(type) || type_is_basic(type))
        return type->size;
    if (type_is_array(type))
        return type->length * type_captured_words(type->element);
    uint64_t words = 0;
    for (uint32_t i = 0; i < type->length; i++) {
        const struct glsl_type *member = type->fields[i].type;
        words = align_up(words, type_contains_64bit(member) ? 2 : 1) + type_captured_words(member);
    }
    return align_up(words, 2);
}
