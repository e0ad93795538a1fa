/* Making, binding and flushing contexts. */
#include <stdlib.h>

#include "api/commands/call.h"
#include "api/derive/validate.h"
#include "api/lifecycle.h"
#include "base/settings.h"

/* A part's `destroy` also runs after its `init` has failed. */
static const struct {
    bool (*init)(struct context *ctx);
    void (*destroy)(struct context *ctx);
} parts[] = {
    {state_init, state_destroy}, {vertex_init, vertex_destroy},   {texture_init, texture_destroy},
    {pixel_init, pixel_destroy}, {program_init, program_destroy}, {arb_init, arb_destroy},
};

static void destroy(struct context *ctx, size_t part_count)
{
    if (ctx->device) {
        device_set_listener(ctx->device, NULL, NULL);
        device_finish(ctx->device);
    }
    attrib_stacks_destroy(ctx);
    list_state_destroy(&ctx->lists);
    while (part_count > 0)
        parts[--part_count].destroy(ctx);
    names_destroy(&ctx->names.vertex_arrays);
    names_destroy(&ctx->names.queries);
    names_destroy(&ctx->names.transform_feedbacks);
    names_destroy(&ctx->names.program_pipelines);
    names_destroy(&ctx->names.framebuffers);
    share_group_release(ctx->shared);
    if (ctx->device)
        device_destroy(ctx->device);
    debug_state_destroy(&ctx->debug);
    free(ctx);
}

static void report_trouble(void *data, const char *message)
{
    struct context *ctx = data;
    struct debug_header header = {GL_DEBUG_SOURCE_API, GL_DEBUG_TYPE_UNDEFINED_BEHAVIOR,
                                  GL_DEBUG_SEVERITY_HIGH, (uint16_t)hash_bytes(message, strlen(message))};
    if (debug_listening(ctx))
        debug_send(ctx, header, message, strlen(message));
}

static struct context *create(const struct context_options *options)
{
    struct context *ctx = calloc(1, sizeof(*ctx));
    if (!ctx)
        return NULL;
    ctx->offer = options->offer;
    ctx->flags = (options->offer.forward_compatible ? GL_CONTEXT_FLAG_FORWARD_COMPATIBLE_BIT : 0) |
                 (options->debug ? GL_CONTEXT_FLAG_DEBUG_BIT : 0) |
                 (options->robust_access ? GL_CONTEXT_FLAG_ROBUST_ACCESS_BIT : 0) |
                 (options->no_error ? GL_CONTEXT_FLAG_NO_ERROR_BIT : 0);
    ctx->reset_notice = options->reset_notice;
    ctx->release_without_flush = options->release_without_flush;
    ctx->open_egl_image = options->open_egl_image;
    vocabulary_fill(&ctx->vocabulary, &ctx->offer);
    ctx->command = "the creation of a context";
    validate_init(ctx);
    ctx->debug.enabled = options->debug;
    ctx->debug.printing = settings_get()->debug & DEBUG_ERRORS;
    names_init(&ctx->names.vertex_arrays);
    names_init(&ctx->names.queries);
    names_init(&ctx->names.transform_feedbacks);
    names_init(&ctx->names.program_pipelines);
    names_init(&ctx->names.framebuffers);

    ctx->shared = options->share ? options->share->shared : share_group_create();
    if (options->share)
        atomic_fetch_add(&ctx->shared->references, 1);
    ctx->device = device_create();
    if (ctx->device)
        device_set_listener(ctx->device, report_trouble, ctx);

    bool whole = ctx->shared && ctx->device;
    size_t part_count = 0;
    while (whole && part_count < ARRAY_SIZE(parts))
        whole = parts[part_count++].init(ctx);
    if (whole)
        return ctx;
    destroy(ctx, part_count);
    return NULL;
}

struct context *context_create(const struct context_options *options)
{
    fp_mode saved_mode = fp_mode_enter();
    struct context *ctx = create(options);
    fp_mode_leave(saved_mode);
    return ctx;
}

void context_destroy(struct context *ctx)
{
    fp_mode saved_mode = fp_mode_enter();
    destroy(ctx, ARRAY_SIZE(parts));
    fp_mode_leave(saved_mode);
}

struct context *context_current(void)
{
    return call_current();
}

struct device *context_device(const struct context *ctx)
{
    return ctx ? ctx->device : NULL;
}

static struct fence flush(struct context *ctx)
{
    call_admit(ctx, GATE_VERTICES);
    struct fence fence = device_flush(ctx->device);
    pixel_show_front(ctx);
    return fence;
}

static void finish(struct context *ctx)
{
    call_admit(ctx, GATE_VERTICES);
    if (!device_finish(ctx->device))
        api_out_of_memory(ctx);
    pixel_show_front(ctx);
}

struct fence context_flush(struct context *ctx)
{
    fp_mode saved_mode = fp_mode_enter();
    struct fence fence = flush(ctx);
    fp_mode_leave(saved_mode);
    return fence;
}

void context_finish(struct context *ctx)
{
    fp_mode saved_mode = fp_mode_enter();
    finish(ctx);
    fp_mode_leave(saved_mode);
}

void context_follow(struct context *ctx, struct fence fence)
{
    device_follow(ctx->device, fence);
}

void context_queue_task(struct context *ctx, const struct task *task)
{
    fp_mode saved_mode = fp_mode_enter();
    call_admit(ctx, GATE_VERTICES);
    device_queue_task(ctx->device, task);
    fp_mode_leave(saved_mode);
}

static void tell_surface(struct context *ctx, bool finished)
{
    struct surface *surface = ctx->draw_surface;
    if (surface && surface->hooks->flushed)
        surface->hooks->flushed(surface, finished);
}

void api_Flush(struct context *ctx)
{
    flush(ctx);
    tell_surface(ctx, false);
}

void api_Finish(struct context *ctx)
{
    finish(ctx);
    tell_surface(ctx, true);
}

static void set_surfaces(struct context *ctx, struct surface *draw, struct surface *read)
{
    ctx->draw_surface = draw;
    ctx->read_surface = read;
    ctx->used_surface = false;
    ctx->dirty |= DIRTY_FRAMEBUFFER;
    pixel_surfaces_changed(ctx);
    context_update_surfaces(ctx);
    if (draw && !ctx->had_surface) {
        ctx->had_surface = true;
        state_fit_window(ctx, draw->width, draw->height);
    }
}

/* A surface may be destroyed once it is unbound, so the work that uses one is always handed on. */
bool context_flushes_at_release(const struct context *ctx)
{
    return !ctx->release_without_flush || ctx->used_surface;
}

void context_bind(struct context *ctx, struct surface *draw, struct surface *read)
{
    fp_mode saved_mode = fp_mode_enter();
    struct context *old = call_current();
    if (old && context_flushes_at_release(old))
        flush(old);
    else if (old)
        call_admit(old, GATE_VERTICES);
    if (old && old != ctx)
        set_surfaces(old, NULL, NULL);
    call_set_current(ctx);
    if (ctx)
        set_surfaces(ctx, draw, read);
    fp_mode_leave(saved_mode);
}

bool context_copy_state(struct context *to, struct context *from, unsigned mask)
{
    fp_mode saved_mode = fp_mode_enter();
    if (from == call_current())
        call_admit(from, GATE_VERTICES);
    bool copied = attrib_copy(to, from, mask);
    if (mask & GL_VIEWPORT_BIT)
        to->had_surface |= from->had_surface;
    fp_mode_leave(saved_mode);
    return copied;
}
