#include "api/commands/call.h"

#include "api/state/hooks.h"

static struct context no_context;
THREAD_LOCAL struct context *current_context = &no_context;

struct context *call_current(void)
{
    return current_context == &no_context ? NULL : current_context;
}

void call_set_current(struct context *ctx)
{
    current_context = ctx ? ctx : &no_context;
}

static const char *api_title(const struct offer *offer)
{
    return offer->api == API_ES ? "OpenGL ES" : offer->has.legacy ? "OpenGL" : "core OpenGL";
}

void call_refuse(const char *name)
{
    struct context *ctx = call_current();
    if (!ctx)
        return;
    ctx->command = name;
    api_error(ctx, GL_INVALID_OPERATION, "the call is not part of %s %u.%u or its extensions",
              api_title(&ctx->offer), ctx->offer.version / 10, ctx->offer.version % 10);
}

void call_refuse_enum(struct context *ctx, const char *parameter, GLenum value)
{
    api_error(ctx, GL_INVALID_ENUM, "%s 0x%04X is not part of %s %u.%u or its extensions", parameter, value,
              api_title(&ctx->offer), ctx->offer.version / 10, ctx->offer.version % 10);
}

bool call_pass_gates(struct context *ctx, unsigned gates)
{
    unsigned met = ctx->gates & gates;
    if (met & GATE_SKIP_ENTRY) {
        ctx->gates &= ~GATE_SKIP_ENTRY;
        return false;
    }
    REQUIRE_OR(false, !(met & GATE_INSIDE_BEGIN), GL_INVALID_OPERATION,
               "the call is not allowed between glBegin and glEnd");
    if (met & GATE_VERTICES && !(ctx->gates & GATE_INSIDE_BEGIN))
        vertex_flush(ctx);
    return true;
}

/* OpenGL 2.1, section 5.4: calls on proxy textures are executed at once. */
unsigned call_gates_for_target(unsigned gates, GLenum target)
{
    switch (target) {
    case GL_PROXY_TEXTURE_1D:
    case GL_PROXY_TEXTURE_2D:
    case GL_PROXY_TEXTURE_3D:
    case GL_PROXY_TEXTURE_CUBE_MAP:
    case GL_PROXY_TEXTURE_RECTANGLE:
        return gates & ~GATE_COMPILING;
    default:
        return gates;
    }
}

bool call_executes(struct context *ctx, unsigned gates)
{
    if (call_compiles(ctx, gates) && ctx->lists.mode == GL_COMPILE)
        return false;
    ctx->gates &= ~GATE_COMPILING;
    return call_admit(ctx, gates);
}

void call_finish(struct context *ctx, fp_mode saved_mode)
{
    if (ctx->lists.open)
        ctx->gates |= GATE_COMPILING;
    fp_mode_leave(saved_mode);
}
