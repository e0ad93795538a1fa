/* The properties of a program's resources (OpenGL 4.6, table 7.2). */
#include "api/commands/program/interface.h"

enum {
    MEMBER_INTERFACES = BIT(INTERFACE_UNIFORMS) | BIT(INTERFACE_BUFFER_VARIABLES),
    TYPED_INTERFACES = MEMBER_INTERFACES | END_INTERFACES | BIT(INTERFACE_CAPTURES),
    READ_BLOCK_INTERFACES = BLOCK_INTERFACES & ~BIT(INTERFACE_FEEDBACK_BUFFERS),
};

static const struct {
    GLenum property;
    unsigned interfaces;
} properties[] = {
    {GL_NAME_LENGTH, NAMED_INTERFACES},
    {GL_TYPE, TYPED_INTERFACES},
    {GL_ARRAY_SIZE, TYPED_INTERFACES | BIT(INTERFACE_SUBROUTINE_UNIFORMS)},
    {GL_OFFSET, MEMBER_INTERFACES | BIT(INTERFACE_CAPTURES)},
    {GL_BLOCK_INDEX, MEMBER_INTERFACES},
    {GL_ARRAY_STRIDE, MEMBER_INTERFACES},
    {GL_MATRIX_STRIDE, MEMBER_INTERFACES},
    {GL_IS_ROW_MAJOR, MEMBER_INTERFACES},
    {GL_ATOMIC_COUNTER_BUFFER_INDEX, BIT(INTERFACE_UNIFORMS)},
    {GL_TOP_LEVEL_ARRAY_SIZE, BIT(INTERFACE_BUFFER_VARIABLES)},
    {GL_TOP_LEVEL_ARRAY_STRIDE, BIT(INTERFACE_BUFFER_VARIABLES)},
    {GL_TRANSFORM_FEEDBACK_BUFFER_INDEX, BIT(INTERFACE_CAPTURES)},
    {GL_LOCATION, LOCATED_INTERFACES},
    {GL_LOCATION_INDEX, BIT(INTERFACE_OUTPUTS)},
    {GL_LOCATION_COMPONENT, END_INTERFACES},
    {GL_IS_PER_PATCH, END_INTERFACES},
    {GL_NUM_COMPATIBLE_SUBROUTINES, BIT(INTERFACE_SUBROUTINE_UNIFORMS)},
    {GL_COMPATIBLE_SUBROUTINES, BIT(INTERFACE_SUBROUTINE_UNIFORMS)},
    {GL_BUFFER_BINDING, BLOCK_INTERFACES},
    {GL_NUM_ACTIVE_VARIABLES, BLOCK_INTERFACES},
    {GL_ACTIVE_VARIABLES, BLOCK_INTERFACES},
    {GL_BUFFER_DATA_SIZE, READ_BLOCK_INTERFACES},
    {GL_TRANSFORM_FEEDBACK_BUFFER_STRIDE, BIT(INTERFACE_FEEDBACK_BUFFERS)},
};

/* Returns the bit of the stage that a GL_REFERENCED_BY property asks about, and 0 for any other. */
static unsigned referencing_stage(GLenum property)
{
    for (enum stage i = 0; i < STAGE_COUNT; i++)
        if (stage_enums[i].references == property)
            return BIT(i);
    return 0;
}

unsigned property_interfaces(GLenum property)
{
    for (size_t i = 0; i < ARRAY_SIZE(properties); i++)
        if (properties[i].property == property)
            return properties[i].interfaces;
    return referencing_stage(property) ? MEMBER_INTERFACES | END_INTERFACES | READ_BLOCK_INTERFACES : 0;
}

static GLenum opaque_type_enum(const struct glsl_type *type)
{
    enum { SHADOW = GLSL_UINT + 1 };
#define KINDS(name) GL_##name, GL_INT_##name, GL_UNSIGNED_INT_##name
#define SHAPE(shape, shadow)              \
    {                                     \
        {KINDS(SAMPLER_##shape), shadow}, \
        {                                 \
            KINDS(IMAGE_##shape)          \
        }                                 \
    }
    static const uint16_t enums[][2][SHADOW + 1] = {
        [SAMPLER_1D] = SHAPE(1D, GL_SAMPLER_1D_SHADOW),
        [SAMPLER_2D] = SHAPE(2D, GL_SAMPLER_2D_SHADOW),
        [SAMPLER_3D] = SHAPE(3D, GL_NONE),
        [SAMPLER_CUBE] = SHAPE(CUBE, GL_SAMPLER_CUBE_SHADOW),
        [SAMPLER_EXTERNAL] = {{GL_SAMPLER_EXTERNAL_OES}},
        [SAMPLER_RECTANGLE] = SHAPE(2D_RECT, GL_SAMPLER_2D_RECT_SHADOW),
        [SAMPLER_BUFFER] = SHAPE(BUFFER, GL_NONE),
        [SAMPLER_MULTISAMPLE] = SHAPE(2D_MULTISAMPLE, GL_NONE),
        [SAMPLER_MULTISAMPLE_ARRAY] = SHAPE(2D_MULTISAMPLE_ARRAY, GL_NONE),
        [SAMPLER_1D_ARRAY] = SHAPE(1D_ARRAY, GL_SAMPLER_1D_ARRAY_SHADOW),
        [SAMPLER_2D_ARRAY] = SHAPE(2D_ARRAY, GL_SAMPLER_2D_ARRAY_SHADOW),
        [SAMPLER_CUBE_ARRAY] = SHAPE(CUBE_MAP_ARRAY, GL_SAMPLER_CUBE_MAP_ARRAY_SHADOW),
    };
#undef SHAPE
#undef KINDS
    if (type->base == GLSL_ATOMIC_UINT)
        return GL_UNSIGNED_INT_ATOMIC_COUNTER;
    return enums[type->target][type->base == GLSL_IMAGE][type->shadow ? SHADOW : type->sampled];
}

static GLenum type_enum(const struct glsl_type *type)
{
#define VECTORS(name, suffix)                                                                           \
    {                                                                                                   \
        GL_##name##suffix, GL_##name##_VEC2##suffix, GL_##name##_VEC3##suffix, GL_##name##_VEC4##suffix \
    }
    static const uint16_t vectors[][4] = {
        [GLSL_FLOAT] = VECTORS(FLOAT, ),       [GLSL_INT] = VECTORS(INT, ),
        [GLSL_UINT] = VECTORS(UNSIGNED_INT, ), [GLSL_DOUBLE] = VECTORS(DOUBLE, ),
        [GLSL_INT64] = VECTORS(INT64, _ARB),   [GLSL_UINT64] = VECTORS(UNSIGNED_INT64, _ARB),
        [GLSL_BOOL] = VECTORS(BOOL, ),
    };
#undef VECTORS
#define MATRICES(name)                                                    \
    {                                                                     \
        {name##2, name##2x3, name##2x4}, {name##3x2, name##3, name##3x4}, \
        {                                                                 \
            name##4x2, name##4x3, name##4                                 \
        }                                                                 \
    }
    static const uint16_t matrices[2][3][3] = {MATRICES(GL_FLOAT_MAT), MATRICES(GL_DOUBLE_MAT)};
#undef MATRICES
    if (!type || type == &type_void)
        return GL_NONE;
    if (type_is_opaque(type))
        return opaque_type_enum(type);
    return type_is_matrix(type) ? matrices[type->base == GLSL_DOUBLE][type->columns - 2][type->rows - 2]
                                : vectors[type->base][type->rows - 1];
}

static bool is_counter(const struct glsl_resource *variable)
{
    return variable->member && variable->type->base == GLSL_ATOMIC_UINT;
}

static GLint bytes_of(uint32_t words)
{
    return (GLint)(words * sizeof(uint32_t));
}

static GLint member_property(const struct glsl_resource *variable, GLenum property)
{
    const struct glsl_member *member = variable->member;
    if (!member)
        return property == GL_IS_ROW_MAJOR ? GL_FALSE : -1;
    switch (property) {
    case GL_OFFSET:
        return bytes_of(member->offset);
    case GL_ARRAY_STRIDE:
        return bytes_of(member->array_stride);
    case GL_MATRIX_STRIDE:
        return bytes_of(member->matrix_stride);
    case GL_IS_ROW_MAJOR:
        return member->row_major;
    case GL_TOP_LEVEL_ARRAY_SIZE:
        return (GLint)member->top_level_length;
    case GL_TOP_LEVEL_ARRAY_STRIDE:
        return bytes_of(member->top_level_stride);
    default:
        return is_counter(variable) == (property == GL_ATOMIC_COUNTER_BUFFER_INDEX) ? (GLint)member->block
                                                                                    : -1;
    }
}

static GLint variable_property(const struct program_interface *interface,
                               const struct glsl_resource *variable, GLenum property)
{
    switch (property) {
    case GL_TYPE:
        return (GLint)type_enum(variable->type);
    case GL_ARRAY_SIZE: {
        bool is_gap = interface->kind == INTERFACE_CAPTURES && type_enum(variable->type) == GL_NONE;
        return (GLint)MAX(variable->length, variable->unsized || is_gap ? 0u : 1u);
    }
    case GL_LOCATION:
        return variable->location;
    case GL_LOCATION_INDEX:
        return variable->location >= 0 && interface->link->stages[STAGE_FRAGMENT] ? variable->second_source
                                                                                  : -1;
    case GL_LOCATION_COMPONENT:
        return variable->component;
    case GL_IS_PER_PATCH:
        return variable->per_patch;
    case GL_NUM_COMPATIBLE_SUBROUTINES:
        return (GLint)variable->compatible_count;
    default:
        return referencing_stage(property) ? !!(variable->stages & referencing_stage(property))
                                           : member_property(variable, property);
    }
}

static void sink_add(struct property_sink *sink, GLint value)
{
    if (sink->count < sink->room)
        sink->values[sink->count++] = value;
}

/* Gives the sink the index of each variable of a block, and returns how many there are. */
static GLint list_members(const struct program_interface *interface, GLuint index, struct property_sink *sink)
{
    const struct glsl_program *link = interface->link;
    const struct glsl_resource_list *list = interface->kind == INTERFACE_STORAGE_BLOCKS
                                                ? &link->buffer_variables
                                            : interface->kind == INTERFACE_FEEDBACK_BUFFERS ? &link->captures
                                                                                            : &link->uniforms;
    GLint count = 0;
    for (size_t i = 0; i < list->count; i++) {
        const struct glsl_resource *variable = &list->items[i];
        if (variable->member && variable->member->block == index - interface->blocks[index].element &&
            is_counter(variable) == (interface->kind == INTERFACE_COUNTER_BUFFERS)) {
            sink_add(sink, (GLint)i);
            count++;
        }
    }
    return count;
}

static GLint block_property(const struct program_interface *interface, GLuint index, GLenum property)
{
    const struct glsl_block *block = &interface->blocks[index];
    switch (property) {
    case GL_BUFFER_BINDING:
        return block->binding;
    case GL_BUFFER_DATA_SIZE:
    case GL_TRANSFORM_FEEDBACK_BUFFER_STRIDE:
        return bytes_of(block->size);
    case GL_NUM_ACTIVE_VARIABLES:
        return list_members(interface, index, &(struct property_sink){0});
    default:
        return !!(block->stages & referencing_stage(property));
    }
}

GLint property_value(const struct program_interface *interface, GLuint index, GLenum property)
{
    if (property == GL_NAME_LENGTH)
        return (GLint)(strlen(interface_name_stem(interface, index)) +
                       strlen(interface_name_suffix(interface, index)) + 1);
    return BIT(interface->kind) & BLOCK_INTERFACES
               ? block_property(interface, index, property)
               : variable_property(interface, &interface->variables[index], property);
}

void property_write(const struct program_interface *interface, GLuint index, GLenum property,
                    struct property_sink *sink)
{
    if (property == GL_ACTIVE_VARIABLES) {
        list_members(interface, index, sink);
    } else if (property == GL_COMPATIBLE_SUBROUTINES) {
        for (uint32_t i = 0; i < interface->variables[index].compatible_count; i++)
            sink_add(sink, (GLint)interface->variables[index].compatible[i]);
    } else {
        sink_add(sink, property_value(interface, index, property));
    }
}

GLint property_maximum(const struct program_interface *interface, GLenum property)
{
    GLint maximum = 0;
    for (GLuint i = 0; i < interface->count; i++) {
        GLint value = property_value(interface, i, property);
        maximum = MAX(maximum, value);
    }
    return maximum;
}
