/* The glGet* calls that take an index. */
#include "api/commands/get/by_unit.h"
#include "api/commands/vertex_array/functions.h"
#include "api/state/context.h"

/* Each kind of binding point has three queries: of its buffer, its start and its size. */
static const struct {
    GLenum target, pnames[3];
} range_queries[] = {
    {GL_UNIFORM_BUFFER, {GL_UNIFORM_BUFFER_BINDING, GL_UNIFORM_BUFFER_START, GL_UNIFORM_BUFFER_SIZE}},
    {GL_TRANSFORM_FEEDBACK_BUFFER,
     {GL_TRANSFORM_FEEDBACK_BUFFER_BINDING, GL_TRANSFORM_FEEDBACK_BUFFER_START,
      GL_TRANSFORM_FEEDBACK_BUFFER_SIZE}},
    {GL_SHADER_STORAGE_BUFFER,
     {GL_SHADER_STORAGE_BUFFER_BINDING, GL_SHADER_STORAGE_BUFFER_START, GL_SHADER_STORAGE_BUFFER_SIZE}},
    {GL_ATOMIC_COUNTER_BUFFER,
     {GL_ATOMIC_COUNTER_BUFFER_BINDING, GL_ATOMIC_COUNTER_BUFFER_START, GL_ATOMIC_COUNTER_BUFFER_SIZE}},
};

static unsigned query_range(struct context *ctx, GLenum target, GLuint index, unsigned which, GLint64 *value)
{
    const struct buffer_range *range = buffer_range_binding(ctx, target, index);
    if (!range)
        return 0;
    const size_t answers[] = {buffer_name(range->buffer), range->offset, range->size};
    *value = (GLint64)answers[which];
    return 1;
}

static const GLenum image_queries[] = {
    GL_IMAGE_BINDING_NAME,   GL_IMAGE_BINDING_LEVEL,  GL_IMAGE_BINDING_LAYERED, GL_IMAGE_BINDING_LAYER,
    GL_IMAGE_BINDING_ACCESS, GL_IMAGE_BINDING_FORMAT, GL_INVALID_INDEX};

static unsigned query_image_unit(struct context *ctx, GLenum pname, GLuint index, GLint64 *value)
{
    REQUIRE_OR(0, index < MAX_IMAGE_UNITS, GL_INVALID_VALUE, "index %u is not below GL_MAX_IMAGE_UNITS",
               index);
    const struct image_unit *unit = &ctx->texture.image_units[index];
    const GLenum initial_format = ctx->offer.api == API_ES ? GL_R32UI : GL_R8;
    const GLint64 answers[] = {unit->texture ? unit->texture->object.name : 0,
                               unit->level,
                               unit->layered,
                               unit->layer,
                               unit->access ? unit->access : GL_READ_ONLY,
                               unit->format ? unit->format->name : initial_format};
    *value = answers[enum_index(pname, image_queries)];
    return 1;
}

static unsigned query_viewport(struct context *ctx, GLenum target, GLuint index, GLint64 values[4])
{
    double exact[4];
    unsigned count = state_query_indexed_viewport(ctx, target, index, exact);
    for (unsigned i = 0; i < count; i++)
        values[i] = target == GL_DEPTH_RANGE ? query_normalized(exact[i]) : query_round(exact[i]);
    return count;
}

/* Returns the number of values, which is 0 after an error. */
static unsigned query(struct context *ctx, GLenum target, GLuint index, GLint64 values[4])
{
    for (size_t i = 0; i < ARRAY_SIZE(range_queries); i++) {
        for (unsigned which = 0; which < ARRAY_SIZE(range_queries[i].pnames); which++) {
            if (range_queries[i].pnames[which] == target)
                return query_range(ctx, range_queries[i].target, index, which, values);
        }
    }
    if (target == GL_MAX_COMPUTE_WORK_GROUP_COUNT || target == GL_MAX_COMPUTE_WORK_GROUP_SIZE) {
        REQUIRE_OR(0, index < 3, GL_INVALID_VALUE, "index %u is no axis", index);
        values[0] = target == GL_MAX_COMPUTE_WORK_GROUP_COUNT ? MAX_GROUP_COUNT : MAX_GROUP_INVOCATIONS;
        return 1;
    }
    if (enum_listed(target, image_queries))
        return query_image_unit(ctx, target, index, values);
    if (is_binding_query(target))
        return vao_query_binding(ctx, ctx->vertex.vao, index, target, values);
    if (state_is_viewport_query(&ctx->offer, target))
        return query_viewport(ctx, target, index, values);
    /* ES 3.0 has the blending and mask enums, but not by draw buffer. */
    REQUIRE_ENUM_OR(
        0, ctx->offer.api == API_DESKTOP || (ctx->offer.has.OES_draw_buffers_indexed && target != GL_BLEND),
        target);
    if (target != GL_SAMPLE_MASK_VALUE)
        return state_query_indexed_draw_buffer(ctx, target, index, values);
    REQUIRE_OR(0, index == 0, GL_INVALID_VALUE, "index %u is not below GL_MAX_SAMPLE_MASK_WORDS", index);
    values[0] = (GLint)ctx->state.multisample.mask_value;
    return 1;
}

#define RETURN_IF_OF_UNIT(plain_call)                              \
    do {                                                           \
        const GLenum pname = unit_state_name(ctx, target);         \
        if (pname) {                                               \
            FOR_UNIT(target, index, plain_call(ctx, pname, data)); \
            return;                                                \
        }                                                          \
    } while (0)

void api_GetInteger64i_v(struct context *ctx, GLenum target, GLuint index, GLint64 *data)
{
    RETURN_IF_OF_UNIT(api_GetInteger64v);
    query(ctx, target, index, data);
}

void api_GetIntegeri_v(struct context *ctx, GLenum target, GLuint index, GLint *data)
{
    RETURN_IF_OF_UNIT(api_GetIntegerv);
    GLint64 values[4];
    for (unsigned i = 0, count = query(ctx, target, index, values); i < count; i++)
        data[i] = (GLint)MIN(values[i], INT32_MAX);
}

/* As query(), with nothing rounded. */
static unsigned query_doubles(struct context *ctx, GLenum target, GLuint index, double values[4])
{
    if (state_is_viewport_query(&ctx->offer, target))
        return state_query_indexed_viewport(ctx, target, index, values);
    GLint64 integers[4];
    unsigned count = query(ctx, target, index, integers);
    for (unsigned i = 0; i < count; i++)
        values[i] = (double)integers[i];
    return count;
}

void api_GetDoublei_v(struct context *ctx, GLenum target, GLuint index, GLdouble *data)
{
    RETURN_IF_OF_UNIT(api_GetDoublev);
    query_doubles(ctx, target, index, data);
}

void api_GetFloati_v(struct context *ctx, GLenum target, GLuint index, GLfloat *data)
{
    RETURN_IF_OF_UNIT(api_GetFloatv);
    double values[4];
    for (unsigned i = 0, count = query_doubles(ctx, target, index, values); i < count; i++)
        data[i] = (GLfloat)values[i];
}

void api_GetBooleani_v(struct context *ctx, GLenum target, GLuint index, GLboolean *data)
{
    RETURN_IF_OF_UNIT(api_GetBooleanv);
    double values[4];
    for (unsigned i = 0, count = query_doubles(ctx, target, index, values); i < count; i++)
        data[i] = values[i] != 0;
}
