/* The commands of EXT_direct_state_access that are more than one other command. */
#include "api/commands/detour/detour.h"
#include "api/commands/vertex_array/functions.h"

void api_GetFramebufferParameterivEXT(struct context *ctx, GLuint framebuffer, GLenum pname, GLint *params)
{
    REQUIRE_ENUM(pname == GL_DRAW_BUFFER || pname == GL_READ_BUFFER ||
                     pname - GL_DRAW_BUFFER0 < MAX_COLOR_BUFFERS,
                 pname);
    if (detour_begin(ctx, to_framebuffer(framebuffer), false)) {
        api_GetIntegerv(ctx, pname, params);
        detour_end(ctx, false);
    }
}

/* The binding that it reports is the context's own. */
void api_GetNamedProgramivEXT(struct context *ctx, GLuint program, GLenum target, GLenum pname, GLint *params)
{
    if (pname == GL_PROGRAM_BINDING_ARB) {
        api_GetProgramivARB(ctx, target, pname, params);
    } else if (detour_begin(ctx, to_program(program, target), false)) {
        api_GetProgramivARB(ctx, target, pname, params);
        detour_end(ctx, false);
    }
}

static bool is_array_state(GLenum pname)
{
    return (pname >= GL_VERTEX_ARRAY && pname <= GL_EDGE_FLAG_ARRAY_POINTER) ||
           (pname >= GL_FOG_COORD_ARRAY_TYPE && pname <= GL_FOG_COORD_ARRAY) ||
           (pname >= GL_SECONDARY_COLOR_ARRAY_SIZE && pname <= GL_SECONDARY_COLOR_ARRAY) ||
           (pname >= GL_ARRAY_BUFFER_BINDING && pname <= GL_FOG_COORD_ARRAY_BUFFER_BINDING) ||
           pname == GL_CLIENT_ACTIVE_TEXTURE;
}

static bool is_array_pointer(GLenum pname)
{
    return (pname >= GL_VERTEX_ARRAY_POINTER && pname <= GL_EDGE_FLAG_ARRAY_POINTER) ||
           pname == GL_FOG_COORD_ARRAY_POINTER || pname == GL_SECONDARY_COLOR_ARRAY_POINTER;
}

/* A pointer is cut down to its lower bits. */
void api_GetVertexArrayIntegervEXT(struct context *ctx, GLuint vaobj, GLenum pname, GLint *param)
{
    REQUIRE_ENUM(is_array_state(pname), pname);
    if (!detour_begin(ctx, to_vao(vaobj), false))
        return;
    if (is_array_pointer(pname)) {
        void *pointer = NULL;
        api_GetPointerv(ctx, pname, &pointer);
        *param = (GLint)(uintptr_t)pointer;
    } else {
        api_GetIntegerv(ctx, pname, param);
    }
    detour_end(ctx, false);
}

void api_GetVertexArrayPointervEXT(struct context *ctx, GLuint vaobj, GLenum pname, void **param)
{
    REQUIRE_ENUM(is_array_pointer(pname), pname);
    if (detour_begin(ctx, to_vao(vaobj), false)) {
        api_GetPointerv(ctx, pname, param);
        detour_end(ctx, false);
    }
}

/* For these two, the index is that of a set of texture coordinates or of a generic attribute. */
void api_GetVertexArrayIntegeri_vEXT(struct context *ctx, GLuint vaobj, GLuint index, GLenum pname,
                                     GLint *param)
{
    if (!detour_begin(ctx, to_vao(vaobj), false))
        return;
    if (enum_listed(pname, ENUM_LIST(GL_TEXTURE_COORD_ARRAY, GL_TEXTURE_COORD_ARRAY_SIZE,
                                     GL_TEXTURE_COORD_ARRAY_TYPE, GL_TEXTURE_COORD_ARRAY_STRIDE,
                                     GL_TEXTURE_COORD_ARRAY_BUFFER_BINDING)))
        api_GetIntegeri_v(ctx, pname, index, param);
    else
        vao_get_indexed(ctx, ctx->vertex.vao, index, pname, param);
    detour_end(ctx, false);
}

void api_GetVertexArrayPointeri_vEXT(struct context *ctx, GLuint vaobj, GLuint index, GLenum pname,
                                     void **param)
{
    const bool generic = pname != GL_TEXTURE_COORD_ARRAY_POINTER;
    REQUIRE(generic || index < MAX_TEXTURE_COORDS, GL_INVALID_VALUE,
            "index %u is not below GL_MAX_TEXTURE_COORDS", index);
    if (!detour_begin(ctx, to_vao(vaobj), false))
        return;
    if (generic)
        vao_get_pointer(ctx, ctx->vertex.vao, index, pname, param);
    else
        *param = (void *)ctx->vertex.vao->state.attributes[ATTRIBUTE_TEXCOORD + index].given_pointer;
    detour_end(ctx, false);
}

void api_ClientAttribDefaultEXT(struct context *ctx, GLbitfield mask)
{
    struct vertex_state *vertex = &ctx->vertex;
    if (mask & GL_CLIENT_PIXEL_STORE_BIT) {
        ctx->pixel.pack = ctx->pixel.unpack = default_pixel_store;
        OBJECT_ASSIGN(vertex->buffers[BUFFER_PIXEL_PACK], NULL);
        OBJECT_ASSIGN(vertex->buffers[BUFFER_PIXEL_UNPACK], NULL);
    }
    if (mask & GL_CLIENT_VERTEX_ARRAY_BIT) {
        OBJECT_ASSIGN(vertex->buffers[BUFFER_ARRAY], NULL);
        arrays_release_buffers(&vertex->vao->state);
        arrays_init(&vertex->vao->state);
        arrays_changed(vertex);
        vertex->client_unit = vertex->restart.index = 0;
        vertex->restart.enabled = vertex->restart.fixed = false;
    }
}

void api_PushClientAttribDefaultEXT(struct context *ctx, GLbitfield mask)
{
    const unsigned depth = ctx->client_attrib_stack.depth;
    api_PushClientAttrib(ctx, mask);
    if (ctx->client_attrib_stack.depth > depth)
        api_ClientAttribDefaultEXT(ctx, mask);
}
