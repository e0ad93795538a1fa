/* Making and binding contexts (EGL 1.5, section 3.7). */
#include "winsys/egl/display.h"
#include "winsys/refusal.h"

struct egl_request {
    bool gles;
    int major, minor;
    EGLint flags, profile;
    bool wants_reset_notice, no_error, release_without_flush;
    EGLint bad_attribute; /* or EGL_NONE */
};

static EGLint set_flag(struct egl_request *request, EGLint flag, EGLAttrib value)
{
    request->flags = value ? request->flags | flag : request->flags & ~flag;
    return value == EGL_TRUE || value == EGL_FALSE ? EGL_SUCCESS : EGL_BAD_ATTRIBUTE;
}

static EGLint choose(bool *choice, EGLint value, EGLint yes, EGLint no)
{
    *choice = value == yes;
    return value == yes || value == no ? EGL_SUCCESS : EGL_BAD_ATTRIBUTE;
}

static EGLint parse_attribute(struct egl_request *request, EGLAttrib name, EGLint value)
{
    const EGLint gl_flags =
        EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE_BIT_KHR | EGL_CONTEXT_OPENGL_ROBUST_ACCESS_BIT_KHR;
    const EGLint known_flags = EGL_CONTEXT_OPENGL_DEBUG_BIT_KHR | (request->gles ? 0 : gl_flags);

    switch (name) {
    case EGL_CONTEXT_MAJOR_VERSION:
        request->major = value;
        return EGL_SUCCESS;
    case EGL_CONTEXT_MINOR_VERSION:
        request->minor = value;
        return EGL_SUCCESS;
    case EGL_CONTEXT_FLAGS_KHR:
        request->flags |= value;
        return value & ~known_flags ? EGL_BAD_ATTRIBUTE : EGL_SUCCESS;
    case EGL_CONTEXT_OPENGL_DEBUG:
        return set_flag(request, EGL_CONTEXT_OPENGL_DEBUG_BIT_KHR, value);
    case EGL_CONTEXT_OPENGL_ROBUST_ACCESS:
    case EGL_CONTEXT_OPENGL_ROBUST_ACCESS_EXT:
        return set_flag(request, EGL_CONTEXT_OPENGL_ROBUST_ACCESS_BIT_KHR, value);
    case EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE:
        return request->gles ? EGL_BAD_ATTRIBUTE
                             : set_flag(request, EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE_BIT_KHR, value);
    case EGL_CONTEXT_OPENGL_PROFILE_MASK:
        request->profile = value;
        return request->gles ? EGL_BAD_ATTRIBUTE : EGL_SUCCESS;
    case EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY:
    case EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY_EXT:
        return choose(&request->wants_reset_notice, value, EGL_LOSE_CONTEXT_ON_RESET,
                      EGL_NO_RESET_NOTIFICATION);
    case EGL_CONTEXT_OPENGL_NO_ERROR_KHR:
        return choose(&request->no_error, value, EGL_TRUE, EGL_FALSE);
    case EGL_CONTEXT_RELEASE_BEHAVIOR_KHR:
        return choose(&request->release_without_flush, value, EGL_CONTEXT_RELEASE_BEHAVIOR_NONE_KHR,
                      EGL_CONTEXT_RELEASE_BEHAVIOR_FLUSH_KHR);
    default:
        return EGL_BAD_ATTRIBUTE;
    }
}

static struct context_wish wish_of(const struct egl_request *request)
{
    /* A later version may stand in for 3.1 only as a core one (EGL 1.5, section 3.7.1.1). */
    const bool is_3_1 = request->major == 3 && request->minor == 1;
    return (struct context_wish){
        .gles = request->gles,
        .major = request->major,
        .minor = request->minor,
        .core_profile = !request->gles && request->profile == EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT &&
                        (version_has_profiles(request->major, request->minor) || is_3_1),
        .forward_compatible = request->flags & EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE_BIT_KHR,
        .debug = request->flags & EGL_CONTEXT_OPENGL_DEBUG_BIT_KHR,
        .robust_access = request->flags & EGL_CONTEXT_OPENGL_ROBUST_ACCESS_BIT_KHR,
        .reset_notice = request->wants_reset_notice,
        .no_error = request->no_error,
        .release_without_flush = request->release_without_flush,
        .bad_attribute = request->bad_attribute == EGL_NONE ? 0 : request->bad_attribute,
    };
}

static EGLint parse_options(struct context_options *options, const EGLint *list)
{
    struct egl_request request = {
        .gles = egl_bound_api() == EGL_OPENGL_ES_API,
        .major = 1,
        .profile = EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT,
        .bad_attribute = EGL_NONE,
    };
    for (struct egl_attributes item = {.narrow = list}; egl_next_attribute(&item);) {
        if (parse_attribute(&request, item.name, (EGLint)item.value) != EGL_SUCCESS) {
            request.bad_attribute = (EGLint)item.name;
            break;
        }
    }

    struct context_wish wish = wish_of(&request);
    if (!wish.gles && !wish.core_profile && version_has_profiles(wish.major, wish.minor) &&
        request.profile != EGL_CONTEXT_OPENGL_COMPATIBILITY_PROFILE_BIT && !wish.bad_attribute)
        wish.bad_attribute = EGL_CONTEXT_OPENGL_PROFILE_MASK;
    if (request.bad_attribute == EGL_NONE && !wish.bad_attribute && !wish_contradicts_itself(&wish) &&
        wish_grant(&wish, options) == VERSION_SUPPORTED)
        return EGL_SUCCESS;
    refusal_report_context("eglCreateContext", &wish);
    return request.bad_attribute == EGL_NONE ? EGL_BAD_MATCH : EGL_BAD_ATTRIBUTE;
}

EXPORT EGLContext eglCreateContext(EGLDisplay handle, EGLConfig config_handle, EGLContext share_handle,
                                   const EGLint *attributes)
{
    EGL_ENTER_DISPLAY(handle);
    const struct config *config = config_find(display->configs, display->config_count, config_handle);
    EGL_REQUIRE(config || config_handle == EGL_NO_CONFIG_KHR, EGL_BAD_CONFIG);
    const struct client *share = handle_find(display->contexts, share_handle);
    EGL_REQUIRE(share || share_handle == EGL_NO_CONTEXT, EGL_BAD_CONTEXT);
    struct context_options options;
    EGL_TRY(parse_options(&options, attributes));
    EGL_REQUIRE(!share || options_can_share(&share->options, &options), EGL_BAD_MATCH);
    options.share = share ? share->gl : NULL;
    options.open_egl_image = egl_open_image;

    struct egl_context *context = client_create(&display->contexts, sizeof(*context), SYSTEM_EGL, &options);
    EGL_REQUIRE(context, EGL_BAD_ALLOC);
    context->display = display;
    context->client_type = egl_bound_api();
    if (config)
        context->config = *config;
    return context;
}

EXPORT EGLBoolean eglDestroyContext(EGLDisplay handle, EGLContext context_handle)
{
    EGL_ENTER_DISPLAY(handle);
    struct client *client = handle_find(display->contexts, context_handle);
    EGL_REQUIRE(client, EGL_BAD_CONTEXT);
    client_destroy(&display->contexts, client);
    return EGL_TRUE;
}

void egl_destroy_contexts(struct egl_display *display)
{
    while (display->contexts)
        client_destroy(&display->contexts, (struct client *)display->contexts);
}

static EGLint check_surface(const struct egl_context *context, const struct egl_surface *surface)
{
    if (!surface)
        return EGL_BAD_SURFACE;
    if (client_drawable_bound_elsewhere(surface->drawable))
        return EGL_BAD_ACCESS;
    const struct surface_format *ours = &context->config.format, *theirs = &surface->config->format;
    bool alike = ours->precision == theirs->precision && ours->alpha == theirs->alpha &&
                 ours->depth == theirs->depth && ours->stencil == theirs->stencil &&
                 ours->samples == theirs->samples;
    return alike || context->config.id == 0 ? EGL_SUCCESS : EGL_BAD_MATCH;
}

EXPORT EGLBoolean eglMakeCurrent(EGLDisplay handle, EGLSurface draw_handle, EGLSurface read_handle,
                                 EGLContext context_handle)
{
    client_prepare_binding(draw_handle == eglGetCurrentSurface(EGL_DRAW));
    EGL_ENTER();
    egl_refresh_bound_texture();
    /* Releasing works after eglTerminate too: it is how a context that was current then gets freed. */
    if (!context_handle && !draw_handle && !read_handle) {
        if (!egl_display_find(handle))
            return EGL_FALSE;
        client_release(SYSTEM_EGL);
        return EGL_TRUE;
    }
    struct egl_display *display = egl_display_get(handle);
    if (!display)
        return EGL_FALSE;
    EGL_REQUIRE(context_handle, EGL_BAD_MATCH);
    struct egl_context *context = handle_find(display->contexts, context_handle);
    EGL_REQUIRE(context, EGL_BAD_CONTEXT);
    EGL_REQUIRE(!draw_handle == !read_handle, EGL_BAD_MATCH);
    EGL_REQUIRE(!client_current_elsewhere(&context->client), EGL_BAD_ACCESS);

    const struct egl_surface *draw = handle_find(display->surfaces, draw_handle);
    const struct egl_surface *read = handle_find(display->surfaces, read_handle);
    if (draw_handle) {
        EGL_TRY(check_surface(context, draw));
        EGL_TRY(check_surface(context, read));
    }
    context->draw = draw_handle;
    context->read = read_handle;
    client_bind(&context->client, draw ? draw->drawable : NULL, read ? read->drawable : NULL);
    return EGL_TRUE;
}

static const struct egl_context *current_context(void)
{
    egl_set_error(EGL_SUCCESS);
    return client_current(SYSTEM_EGL);
}

EXPORT EGLContext eglGetCurrentContext(void)
{
    return (EGLContext)current_context();
}

EXPORT EGLDisplay eglGetCurrentDisplay(void)
{
    const struct egl_context *context = current_context();
    return context ? context->display : EGL_NO_DISPLAY;
}

EXPORT EGLSurface eglGetCurrentSurface(EGLint which)
{
    EGL_REQUIRE(which == EGL_DRAW || which == EGL_READ, EGL_BAD_PARAMETER);
    const struct egl_context *context = current_context();
    return !context ? EGL_NO_SURFACE : which == EGL_DRAW ? context->draw : context->read;
}

EXPORT EGLBoolean eglQueryContext(EGLDisplay handle, EGLContext context_handle, EGLint attribute,
                                  EGLint *value)
{
    EGL_ENTER_DISPLAY(handle);
    const struct egl_context *context = handle_find(display->contexts, context_handle);
    EGL_REQUIRE(context, EGL_BAD_CONTEXT);
    EGL_REQUIRE(value, EGL_BAD_PARAMETER);

    const struct drawable *draw = context->client.draw;
    const struct attribute_value values[] = {
        {EGL_CONFIG_ID, context->config.id},
        {EGL_CONTEXT_CLIENT_TYPE, (int)context->client_type},
        {EGL_CONTEXT_CLIENT_VERSION, (int)context->client.options.offer.version / 10},
        {EGL_RENDER_BUFFER, !draw                                  ? EGL_NONE
                            : draw->surface.format.double_buffered ? EGL_BACK_BUFFER
                                                                   : EGL_SINGLE_BUFFER},
    };
    EGL_REQUIRE(attribute_look_up(values, ARRAY_SIZE(values), attribute, value), EGL_BAD_ATTRIBUTE);
    return EGL_TRUE;
}
