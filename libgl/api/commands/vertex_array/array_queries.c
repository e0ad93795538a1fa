/* The queries of vertex array objects and generic attributes (OpenGL 4.6, section 10.5). */
#include "api/base/query_value.h"
#include "api/commands/vertex_array/functions.h"

/* Returns the number of values, which is 0 after an error. */
static unsigned query_generic(struct context *ctx, const struct vertex_array_object *vao, GLuint index,
                              GLenum pname, GLdouble values[4])
{
    REQUIRE_GENERIC_OR(0, index);
    const struct vertex_array_state *state = &vao->state;
    const struct array_attribute *array = &state->attributes[ATTRIBUTE_GENERIC + index];
    const struct array_binding *binding = &state->bindings[array->binding];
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
        {GL_VERTEX_ATTRIB_ARRAY_BUFFER_BINDING, buffer_name(binding->buffer)},
        {GL_VERTEX_ATTRIB_ARRAY_DIVISOR, binding->divisor},
        {GL_VERTEX_ATTRIB_ARRAY_INTEGER, array->format.integer},
        {GL_VERTEX_ATTRIB_ARRAY_LONG, array->is_long},
        {GL_VERTEX_ATTRIB_BINDING, array->binding - ATTRIBUTE_GENERIC},
        {GL_VERTEX_ATTRIB_RELATIVE_OFFSET, array->relative_offset},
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

void vao_get_pure_doubles(struct context *ctx, const struct vertex_array_object *vao, GLuint index,
                          GLenum pname, GLdouble *params)
{
    if (query_generic(ctx, vao, index, pname, params) == 4) {
        memcpy(params, &ctx->vertex.current[generic_attribute(index)], sizeof(vec4));
        memcpy(params + 2, &ctx->vertex.current[ATTRIBUTE_OVERFLOW + index], sizeof(vec4));
    }
}

void vao_get_pointer(struct context *ctx, const struct vertex_array_object *vao, GLuint index, GLenum pname,
                     void **pointer)
{
    REQUIRE_GENERIC(index);
    REQUIRE_ENUM(pname == GL_VERTEX_ATTRIB_ARRAY_POINTER, pname);
    *pointer = (void *)vao->state.attributes[ATTRIBUTE_GENERIC + index].given_pointer;
}

bool vao_query_binding(struct context *ctx, const struct vertex_array_object *vao, GLuint index, GLenum pname,
                       GLint64 *value)
{
    REQUIRE_BINDING_OR(false, index);
    const struct array_binding *binding = &vao->state.bindings[ATTRIBUTE_GENERIC + index];
    *value = pname == GL_VERTEX_BINDING_BUFFER   ? buffer_name(binding->buffer)
             : pname == GL_VERTEX_BINDING_STRIDE ? binding->stride
             : pname == GL_VERTEX_BINDING_OFFSET ? (GLint64)binding->offset
                                                 : binding->divisor;
    return true;
}

void vao_get_parameter(struct context *ctx, const struct vertex_array_object *vao, GLenum pname, GLint *param)
{
    REQUIRE_ENUM(pname == GL_ELEMENT_ARRAY_BUFFER_BINDING, pname);
    *param = (GLint)buffer_name(vao->state.indices);
}

/* The specification's list lacks the state of bindings, which its tables give to this command, as Mesa does.
 */
void vao_get_indexed(struct context *ctx, const struct vertex_array_object *vao, GLuint index, GLenum pname,
                     GLint *param)
{
    GLint64 value;
    REQUIRE_ENUM(pname != GL_CURRENT_VERTEX_ATTRIB, pname);
    if (!is_binding_query(pname))
        vao_get_ints(ctx, vao, index, pname, param);
    else if (vao_query_binding(ctx, vao, index, pname, &value))
        *param = (GLint)MIN(value, INT32_MAX);
}

void vao_get_offset(struct context *ctx, const struct vertex_array_object *vao, GLuint index, GLenum pname,
                    GLint64 *param)
{
    REQUIRE_ENUM(pname == GL_VERTEX_BINDING_OFFSET, pname);
    vao_query_binding(ctx, vao, index, pname, param);
}
