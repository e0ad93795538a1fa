#include "api/commands/get/by_unit.h"

#include "api/base/translate.h"

static const GLenum bindings[] = {
    GL_TEXTURE_BINDING_1D,
    GL_TEXTURE_BINDING_2D,
    GL_TEXTURE_BINDING_3D,
    GL_TEXTURE_BINDING_CUBE_MAP,
    GL_TEXTURE_BINDING_RECTANGLE,
    GL_TEXTURE_BINDING_1D_ARRAY,
    GL_TEXTURE_BINDING_2D_ARRAY,
    GL_TEXTURE_BINDING_CUBE_MAP_ARRAY,
    GL_TEXTURE_BINDING_2D_MULTISAMPLE,
    GL_TEXTURE_BINDING_2D_MULTISAMPLE_ARRAY,
    GL_TEXTURE_BINDING_BUFFER,
    GL_SAMPLER_BINDING,
    GL_TEXTURE_BUFFER_DATA_STORE_BINDING,
    GL_TEXTURE_BUFFER_FORMAT_ARB,
    GL_INVALID_INDEX,
};

static const GLenum targets[] = {
    GL_TEXTURE_1D, GL_TEXTURE_2D, GL_TEXTURE_3D, GL_TEXTURE_CUBE_MAP, GL_TEXTURE_RECTANGLE, GL_INVALID_INDEX,
};

/* Only the first MAX_TEXTURE_COORDS units have these. */
static const GLenum coordinate_state[] = {
    GL_TEXTURE_GEN_S,
    GL_TEXTURE_GEN_T,
    GL_TEXTURE_GEN_R,
    GL_TEXTURE_GEN_Q,
    GL_TEXTURE_MATRIX,
    GL_TRANSPOSE_TEXTURE_MATRIX,
    GL_TEXTURE_STACK_DEPTH,
    GL_CURRENT_TEXTURE_COORDS,
    GL_CURRENT_RASTER_TEXTURE_COORDS,
    GL_TEXTURE_COORD_ARRAY,
    GL_TEXTURE_COORD_ARRAY_SIZE,
    GL_TEXTURE_COORD_ARRAY_TYPE,
    GL_TEXTURE_COORD_ARRAY_STRIDE,
    GL_TEXTURE_COORD_ARRAY_BUFFER_BINDING,
    GL_INVALID_INDEX,
};

/* clang-format off */
TRANSLATION(program_matrix_query,
    MEANS(GL_PROGRAM_MATRIX_EXT,             GL_CURRENT_MATRIX_ARB)
    MEANS(GL_TRANSPOSE_PROGRAM_MATRIX_EXT,   GL_TRANSPOSE_CURRENT_MATRIX_ARB)
    MEANS(GL_PROGRAM_MATRIX_STACK_DEPTH_EXT, GL_CURRENT_MATRIX_STACK_DEPTH_ARB))
/* clang-format on */

GLenum unit_state_name(const struct context *ctx, GLenum name)
{
    const struct features *has = &ctx->offer.has;
    if ((has->ARB_direct_state_access || has->EXT_direct_state_access) && enum_listed(name, bindings))
        return name;
    if (has->EXT_direct_state_access && (enum_listed(name, targets) || enum_listed(name, coordinate_state)))
        return name;
    return MAX(translate_program_matrix_query(name), GL_NONE);
}

bool unit_state_select(struct context *ctx, GLenum name, GLuint index)
{
    const bool of_matrix = translate_program_matrix_query(name) >= 0;
    const unsigned count = of_matrix                             ? MAX_PROGRAM_MATRICES
                           : enum_listed(name, coordinate_state) ? MAX_TEXTURE_COORDS
                                                                 : MAX_COMBINED_TEXTURE_UNITS;
    REQUIRE_OR(false, index < count, GL_INVALID_VALUE, "index %u is not below %u", index, count);
    if (of_matrix) {
        ctx->state.transform.matrix_mode = GL_MATRIX0_ARB + index;
    } else {
        ctx->texture.active_unit = index;
        ctx->vertex.client_unit = MIN(index, MAX_TEXTURE_COORDS - 1);
    }
    return true;
}
