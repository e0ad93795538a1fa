/* The state of patches (OpenGL 4.6, sections 10.1.15 and 11.2.2; OpenGL ES 3.2, section 13.2). */
#include "api/state/context.h"

void api_PatchParameteri(struct context *ctx, GLenum pname, GLint value)
{
    REQUIRE_ENUM(pname == GL_PATCH_VERTICES, pname);
    REQUIRE(value > 0 && value <= MAX_PATCH_VERTICES, GL_INVALID_VALUE, "value %d is not 1 to %d", value,
            MAX_PATCH_VERTICES);
    SET_STATE(ctx->vertex.patch.vertices, value, DIRTY_ARRAYS);
}

void api_PatchParameterfv(struct context *ctx, GLenum pname, const GLfloat *values)
{
    struct patch_levels *levels = &ctx->vertex.patch.levels;
    REQUIRE_ENUM(patch_value_count(pname), pname);
    if (update_bytes(pname == GL_PATCH_DEFAULT_OUTER_LEVEL ? levels->outer : levels->inner, values,
                     patch_value_count(pname) * sizeof(*values)))
        ctx->dirty |= DIRTY_ARRAYS;
}

void api_PrimitiveBoundingBox(struct context *ctx, GLfloat minX, GLfloat minY, GLfloat minZ, GLfloat minW,
                              GLfloat maxX, GLfloat maxY, GLfloat maxZ, GLfloat maxW)
{
    const float box[] = {minX, minY, minZ, minW, maxX, maxY, maxZ, maxW};
    memcpy(ctx->vertex.patch.bounding_box, box, sizeof(box));
}
