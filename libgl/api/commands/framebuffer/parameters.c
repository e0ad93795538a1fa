/* The parameters of framebuffers (OpenGL 4.6, sections 9.2.1 and 9.2.3; MESA_framebuffer_flip_y). */
#include "api/commands/framebuffer/functions.h"

enum { IS_BOOLEAN = -1 };

static const struct framebuffer_parameter {
    GLenum pname;
    GLint limit;
    size_t offset;
} parameters[] = {
    {GL_FRAMEBUFFER_DEFAULT_WIDTH, MAX_IMAGE_SIZE, offsetof(struct framebuffer_parameters, width)},
    {GL_FRAMEBUFFER_DEFAULT_HEIGHT, MAX_IMAGE_SIZE, offsetof(struct framebuffer_parameters, height)},
    {GL_FRAMEBUFFER_DEFAULT_LAYERS, MAX_LAYERS, offsetof(struct framebuffer_parameters, layers)},
    {GL_FRAMEBUFFER_DEFAULT_SAMPLES, MAX_SAMPLES, offsetof(struct framebuffer_parameters, samples)},
    {GL_FRAMEBUFFER_DEFAULT_FIXED_SAMPLE_LOCATIONS, IS_BOOLEAN,
     offsetof(struct framebuffer_parameters, fixed_locations)},
    {GL_FRAMEBUFFER_FLIP_Y_MESA, IS_BOOLEAN, offsetof(struct framebuffer_parameters, flip_y)},
};

/* Where an object keeps a parameter. NULL after an error. */
static GLint *find_parameter(struct context *ctx, struct framebuffer *framebuffer, GLenum pname, GLint *limit)
{
    for (size_t i = 0; i < ARRAY_SIZE(parameters); i++) {
        if (parameters[i].pname != pname)
            continue;
        REQUIRE_OR(NULL, !framebuffer_is_window(framebuffer), GL_INVALID_OPERATION,
                   "the framebuffer is the window's");
        *limit = parameters[i].limit;
        return (GLint *)((char *)&framebuffer->parameters + parameters[i].offset);
    }
    api_bad_enum(ctx, "pname", pname);
    return NULL;
}

void framebuffer_set_parameter(struct context *ctx, struct framebuffer *framebuffer, GLenum pname,
                               GLint param)
{
    GLint limit, *value = find_parameter(ctx, framebuffer, pname, &limit);
    if (!value)
        return;
    REQUIRE(limit == IS_BOOLEAN || (param >= 0 && param <= limit), GL_INVALID_VALUE,
            "param %d is not from 0 to %d", param, limit);
    *value = limit == IS_BOOLEAN ? param != 0 : param;
    framebuffer_changed(ctx, framebuffer);
}

/* What glGetIntegerv would say if the framebuffer were bound. */
static void get_dependent_state(struct context *ctx, struct framebuffer *framebuffer, GLenum pname,
                                GLint *params)
{
    struct framebuffer *read = framebuffer_exchange(ctx, FRAMEBUFFER_READ, framebuffer);
    struct framebuffer *draw = framebuffer_exchange(ctx, FRAMEBUFFER_DRAW, framebuffer);
    api_GetIntegerv(ctx, pname, params);
    framebuffer_exchange(ctx, FRAMEBUFFER_READ, read);
    framebuffer_exchange(ctx, FRAMEBUFFER_DRAW, draw);
}

void framebuffer_get_parameter(struct context *ctx, struct framebuffer *framebuffer, GLenum pname,
                               GLint *params)
{
    if (ctx->offer.api == API_DESKTOP &&
        enum_listed(pname,
                    ENUM_LIST(GL_DOUBLEBUFFER, GL_STEREO, GL_SAMPLES, GL_SAMPLE_BUFFERS,
                              GL_IMPLEMENTATION_COLOR_READ_FORMAT, GL_IMPLEMENTATION_COLOR_READ_TYPE))) {
        get_dependent_state(ctx, framebuffer, pname, params);
        return;
    }
    GLint limit, *value = find_parameter(ctx, framebuffer, pname, &limit);
    if (value)
        *params = *value;
}
