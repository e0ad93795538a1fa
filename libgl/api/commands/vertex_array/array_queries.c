/* The queries of generic vertex attributes (OpenGL 2.1, section 6.1.14). */
#include "api/base/query_value.h"
#include "api/commands/vertex_array/functions.h"

/* Returns the number of values, which is 0 after an error. */
static unsigned query_generic(struct context *ctx, const struct vertex_array_object *vao, GLuint index,
                              GLenum pname, GLdouble values[4])
{
    REQUIRE_GENERIC_OR(0, index);
    const struct vertex_array_state *state = &vao->state;
    const struct vertex_array *array = &state->arrays[ATTRIBUTE_GENERIC + index];
    if (pname == GL_CURRENT_VERTEX_ATTRIB) {
        REQUIRE_OR(0, index || !ctx->offer.has.legacy, GL_INVALID_OPERATION,
                   "attribute 0 has no current value");
        for (unsigned i = 0; i < 4; i++)
            values[i] = ctx->vertex.current[generic_attribute(index)][i];
        return 4;
    }

    const struct {
        GLenum pname;
        GLuint value;
    } rows[] = {
        {GL_VERTEX_ATTRIB_ARRAY_ENABLED, state->enabled >> (ATTRIBUTE_GENERIC + index) & 1},
        {GL_VERTEX_ATTRIB_ARRAY_SIZE, array_size(array)},
        {GL_VERTEX_ATTRIB_ARRAY_STRIDE, array->given_stride},
        {GL_VERTEX_ATTRIB_ARRAY_TYPE, array->type},
        {GL_VERTEX_ATTRIB_ARRAY_NORMALIZED, array->format.normalized},
        {GL_VERTEX_ATTRIB_ARRAY_BUFFER_BINDING, buffer_name(array->buffer)},
        {GL_VERTEX_ATTRIB_ARRAY_DIVISOR, array->divisor},
        {GL_VERTEX_ATTRIB_ARRAY_INTEGER, array->format.integer},
    };
    for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
        if (rows[i].pname == pname) {
            values[0] = rows[i].value;
            return 1;
        }
    }
    api_bad_enum(ctx, "pname", pname);
    return 0;
}

void vao_get_doubles(struct context *ctx, const struct vertex_array_object *vao, GLuint index, GLenum pname,
                     GLdouble *params)
{
    query_generic(ctx, vao, index, pname, params);
}

void vao_get_floats(struct context *ctx, const struct vertex_array_object *vao, GLuint index, GLenum pname,
                    GLfloat *params)
{
    GLdouble values[4];
    for (unsigned i = 0, count = query_generic(ctx, vao, index, pname, values); i < count; i++)
        params[i] = (GLfloat)values[i];
}

void vao_get_ints(struct context *ctx, const struct vertex_array_object *vao, GLuint index, GLenum pname,
                  GLint *params)
{
    GLdouble values[4];
    for (unsigned i = 0, count = query_generic(ctx, vao, index, pname, values); i < count; i++)
        params[i] = query_round(values[i]);
}

void vao_get_pure_ints(struct context *ctx, const struct vertex_array_object *vao, GLuint index, GLenum pname,
                       GLint *params)
{
    GLdouble values[4];
    unsigned count = query_generic(ctx, vao, index, pname, values);
    if (count == 4)
        memcpy(params, &ctx->vertex.current[generic_attribute(index)], sizeof(vec4));
    else if (count)
        params[0] = query_round(values[0]);
}

void vao_get_pointer(struct context *ctx, const struct vertex_array_object *vao, GLuint index, GLenum pname,
                     void **pointer)
{
    REQUIRE_GENERIC(index);
    REQUIRE_ENUM(pname == GL_VERTEX_ATTRIB_ARRAY_POINTER, pname);
    *pointer = (void *)vao->state.arrays[ATTRIBUTE_GENERIC + index].pointer;
}
