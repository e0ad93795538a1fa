/* Making and binding contexts (GLX 1.4, section 3.3.7, and GLX_ARB_create_context). */
#include "winsys/glx/display.h"
#include "winsys/refusal.h"

/* Those of all displays: a program may open several connections to one server, and use a context on each. */
static struct handle *contexts;

static GLXContext create_context(struct glx_call *call, const struct config *config, GLXContext share_handle,
                                 struct context_options options)
{
    const struct client *share = handle_find(contexts, share_handle);
    GLX_REQUIRE(call, share || !share_handle, GLX_ERROR(GLXBadContext), 0);
    GLX_REQUIRE(call, !share || options_can_share(&share->options, &options), BadMatch, 0);
    options.share = share ? share->gl : NULL;

    struct glx_context *context = client_create(&contexts, sizeof(*context), SYSTEM_GLX, &options);
    GLX_REQUIRE(call, context, BadAlloc, 0);
    context->xlib = call->xlib;
    context->config = *config;
    return (GLXContext)context;
}

/* Every context is direct, which GLX allows whatever was asked for. */
EXPORT GLXContext glXCreateContext(Display *dpy, XVisualInfo *visual, GLXContext share, Bool direct UNUSED)
{
    GLX_ENTER(dpy, X_GLXCreateContext, NULL);
    const struct config *config = glx_config_of_visual(call.display, visual);
    if (!config && visual) {
        struct phrase asked = {0};
        phrase_add(&asked, "", "visual 0x%lx, of depth %d", visual->visualid, visual->depth);
        refusal_report(REFUSED_CONFIG, "glXCreateContext", asked.text,
                       "the TrueColor visuals of glXChooseVisual");
    }
    GLX_REQUIRE(&call, config, BadValue, visual ? visual->visualid : 0);
    return create_context(&call, config, share, wish_grant_plain());
}

static int render_type_of(const struct config *config)
{
    return config->format.precision == SURFACE_HALF_FLOAT ? GLX_RGBA_FLOAT_TYPE_ARB : GLX_RGBA_TYPE;
}

/* The default type suits every config, since programs seldom name one. `config` may be NULL. */
static bool check_render_type(struct glx_call *call, int type, const struct config *config)
{
    GLX_REQUIRE(call,
                type == GLX_RGBA_TYPE || type == GLX_RGBA_FLOAT_TYPE_ARB || type == GLX_COLOR_INDEX_TYPE,
                BadValue, type);
    GLX_REQUIRE(call, type == GLX_RGBA_TYPE || (config && type == render_type_of(config)), BadMatch, 0);
    return true;
}

EXPORT GLXContext glXCreateNewContext(Display *dpy, GLXFBConfig handle, int render_type, GLXContext share,
                                      Bool direct UNUSED)
{
    GLX_ENTER(dpy, X_GLXCreateNewContext, NULL);
    const struct config *config = glx_find_config(call.display, handle);
    GLX_REQUIRE(&call, config, GLX_ERROR(GLXBadFBConfig), 0);
    if (!check_render_type(&call, render_type, config)) {
        struct phrase asked = {0};
        phrase_add(&asked, "", "render type 0x%04x", render_type);
        refusal_report(REFUSED_CONTEXT, "glXCreateNewContext", asked.text,
                       "GLX_RGBA_TYPE, and GLX_RGBA_FLOAT_TYPE_ARB with a float config");
        return NULL;
    }
    return create_context(&call, config, share, wish_grant_plain());
}

struct glx_request {
    int major, minor, flags, profile, render_type, screen;
    int reset_strategy, no_error, release_behavior;
    int bad_attribute;
};

static void parse_request(struct glx_request *request, const int *list)
{
    *request = (struct glx_request){
        .major = 1,
        .profile = GLX_CONTEXT_CORE_PROFILE_BIT_ARB,
        .render_type = GLX_RGBA_TYPE,
        .screen = -1,
        .reset_strategy = GLX_NO_RESET_NOTIFICATION_ARB,
        .release_behavior = GLX_CONTEXT_RELEASE_BEHAVIOR_FLUSH_ARB,
    };
    const struct attribute_field fields[] = {
        {GLX_CONTEXT_MAJOR_VERSION_ARB, &request->major},
        {GLX_CONTEXT_MINOR_VERSION_ARB, &request->minor},
        {GLX_CONTEXT_FLAGS_ARB, &request->flags},
        {GLX_CONTEXT_PROFILE_MASK_ARB, &request->profile},
        {GLX_RENDER_TYPE, &request->render_type},
        {GLX_SCREEN, &request->screen},
        {GLX_CONTEXT_RESET_NOTIFICATION_STRATEGY_ARB, &request->reset_strategy},
        {GLX_CONTEXT_OPENGL_NO_ERROR_ARB, &request->no_error},
        {GLX_CONTEXT_RELEASE_BEHAVIOR_ARB, &request->release_behavior},
    };
    request->bad_attribute = attributes_read(fields, ARRAY_SIZE(fields), list);
    if (request->reset_strategy != GLX_NO_RESET_NOTIFICATION_ARB &&
        request->reset_strategy != GLX_LOSE_CONTEXT_ON_RESET_ARB)
        request->bad_attribute = GLX_CONTEXT_RESET_NOTIFICATION_STRATEGY_ARB;
    if (request->release_behavior != GLX_CONTEXT_RELEASE_BEHAVIOR_FLUSH_ARB &&
        request->release_behavior != GLX_CONTEXT_RELEASE_BEHAVIOR_NONE_ARB)
        request->bad_attribute = GLX_CONTEXT_RELEASE_BEHAVIOR_ARB;
}

static struct context_wish wish_of(const struct glx_request *request, bool direct)
{
    bool gles = request->profile == GLX_CONTEXT_ES_PROFILE_BIT_EXT;
    bool core = request->profile == GLX_CONTEXT_CORE_PROFILE_BIT_ARB;
    struct context_wish wish = {
        .gles = gles,
        .major = request->major,
        .minor = request->minor,
        .core_profile = core && version_has_profiles(request->major, request->minor),
        .forward_compatible = request->flags & GLX_CONTEXT_FORWARD_COMPATIBLE_BIT_ARB,
        .debug = request->flags & GLX_CONTEXT_DEBUG_BIT_ARB,
        .robust_access = request->flags & GLX_CONTEXT_ROBUST_ACCESS_BIT_ARB,
        .reset_notice = request->reset_strategy == GLX_LOSE_CONTEXT_ON_RESET_ARB,
        .no_error = request->no_error,
        .release_without_flush = request->release_behavior == GLX_CONTEXT_RELEASE_BEHAVIOR_NONE_ARB,
        .indirect = gles && !direct,
        .color_index = request->render_type == GLX_COLOR_INDEX_TYPE,
        .bad_attribute = request->bad_attribute,
    };
    if (!gles && !core && request->profile != GLX_CONTEXT_COMPATIBILITY_PROFILE_BIT_ARB)
        wish.bad_attribute = GLX_CONTEXT_PROFILE_MASK_ARB;
    return wish;
}

static bool choose_options(struct glx_call *call, const struct glx_request *request,
                           const struct context_wish *wish, struct context_options *options)
{
    GLX_REQUIRE(call, request->bad_attribute != GLX_CONTEXT_RESET_NOTIFICATION_STRATEGY_ARB, BadMatch, 0);
    GLX_REQUIRE(call, !request->bad_attribute, BadValue, request->bad_attribute);
    const int known_flags = GLX_CONTEXT_DEBUG_BIT_ARB | GLX_CONTEXT_FORWARD_COMPATIBLE_BIT_ARB |
                            GLX_CONTEXT_ROBUST_ACCESS_BIT_ARB;
    GLX_REQUIRE(call, !(request->flags & ~known_flags), BadValue, request->flags);
    GLX_REQUIRE(call, !wish->bad_attribute, GLX_ERROR(GLXBadProfileARB), 0);
    GLX_REQUIRE(call, !wish_contradicts_itself(wish), BadMatch, 0);

    enum version_support support = wish_grant(wish, options);
    GLX_REQUIRE(call, !wish->gles || support == VERSION_SUPPORTED, GLX_ERROR(GLXBadProfileARB), 0);
    /* GLX has no protocol for OpenGL ES, so there is no indirect context to stand in for. */
    GLX_REQUIRE(call, !wish->indirect, GLX_ERROR(GLXBadFBConfig), 0);
    GLX_REQUIRE(call, support != VERSION_UNDEFINED && (wish->major >= 3 || !wish->forward_compatible),
                BadMatch, 0);
    GLX_REQUIRE(call, support == VERSION_SUPPORTED, GLX_ERROR(GLXBadFBConfig), 0);
    return true;
}

EXPORT GLXContext glXCreateContextAttribsARB(Display *dpy, GLXFBConfig handle, GLXContext share, Bool direct,
                                             const int *attributes)
{
    GLX_ENTER(dpy, X_GLXCreateContextAttribsARB, NULL);
    struct glx_request request;
    struct context_options options = {0};
    parse_request(&request, attributes);
    const struct context_wish wish = wish_of(&request, direct);
    const struct config *config = glx_find_config(call.display, handle);
    if (!choose_options(&call, &request, &wish, &options) ||
        !check_render_type(&call, request.render_type, config)) {
        refusal_report_context("glXCreateContextAttribsARB", &wish);
        return NULL;
    }

    /* GLX_EXT_no_config_context: a screen can take the config's place. */
    if (!handle && request.screen != -1) {
        GLX_REQUIRE(&call, request.screen >= 0 && request.screen < call.display->screen_count, BadValue,
                    request.screen);
        return create_context(&call, &(struct config){.screen = request.screen}, share, options);
    }
    GLX_REQUIRE(&call, config, GLX_ERROR(GLXBadFBConfig), 0);
    return create_context(&call, config, share, options);
}

static struct glx_context *get_context(struct glx_call *call, GLXContext handle)
{
    struct glx_context *context = handle_find(contexts, handle);
    GLX_REQUIRE(call, context, GLX_ERROR(GLXBadContext), 0);
    return context;
}

EXPORT void glXDestroyContext(Display *dpy, GLXContext handle)
{
    GLX_ENTER(dpy, X_GLXDestroyContext, );
    /* Programs rely on being able to pass NULL, and to destroy their current context a second time. */
    if (!handle || (handle == glXGetCurrentContext() && ((const struct client *)handle)->destroyed))
        return;
    struct glx_context *context = get_context(&call, handle);
    if (context)
        client_destroy(&contexts, &context->client);
    glx_sweep_drawables(call.display);
}

void glx_destroy_contexts(const Display *dpy)
{
    const struct glx_context *current = client_current(SYSTEM_GLX);
    if (current && current->current_display == dpy)
        client_release(SYSTEM_GLX);
    for (struct handle *handle = contexts, *next; handle; handle = next) {
        next = handle->next;
        if (((struct glx_context *)handle)->xlib == dpy)
            client_destroy(&contexts, (struct client *)handle);
    }
}

static struct drawable *drawable_for(struct glx_call *call, const struct glx_context *context, XID id)
{
    const struct config *config = context->config.id ? &context->config : NULL;
    struct glx_drawable *drawable = glx_get_drawable(call, id, config);
    if (!drawable)
        return NULL;
    drawable->provisional = false;
    bool fits = !config || (drawable->kind == GLX_KIND_BARE && !config_is_deep(&config->format)) ||
                config_compatible(&config->format, &drawable->config.format);
    GLX_REQUIRE(call, fits && drawable->config.screen == context->config.screen, BadMatch, id);
    return drawable->drawable;
}

static Bool make_current(Display *dpy, int minor_opcode, XID draw_id, XID read_id, GLXContext handle)
{
    client_prepare_binding(draw_id == glXGetCurrentDrawable());
    GLX_ENTER(dpy, minor_opcode, False);
    if (!handle) {
        GLX_REQUIRE(&call, !draw_id && !read_id, BadMatch, 0);
        client_release(SYSTEM_GLX);
        return True;
    }

    struct glx_context *context =
        handle == glXGetCurrentContext() ? (void *)handle : get_context(&call, handle);
    if (!context)
        return False;
    GLX_REQUIRE(&call, !client_current_elsewhere(&context->client), BadAccess, 0);
    /* GLX_ARB_create_context: binding without drawables needs version 3.0. */
    bool windowless = !draw_id && !read_id && context->client.options.offer.version >= 30;
    GLX_REQUIRE(&call, windowless || (draw_id && read_id), BadMatch, 0);

    /* Adopting one window may sweep the other away. */
    struct drawable *draw = windowless ? NULL : drawable_retain(drawable_for(&call, context, draw_id));
    struct drawable *read = draw ? drawable_for(&call, context, read_id) : NULL;
    bool bound = read || windowless;
    if (bound) {
        context->draw = draw_id;
        context->read = read_id;
        context->current_display = dpy;
        client_bind(&context->client, draw, read);
    }
    drawable_release(draw);
    return bound;
}

EXPORT Bool glXMakeCurrent(Display *dpy, GLXDrawable drawable, GLXContext context)
{
    return make_current(dpy, X_GLXMakeCurrent, drawable, drawable, context);
}

EXPORT Bool glXMakeContextCurrent(Display *dpy, GLXDrawable draw, GLXDrawable read, GLXContext context)
{
    return make_current(dpy, X_GLXMakeContextCurrent, draw, read, context);
}

EXPORT void glXCopyContext(Display *dpy, GLXContext from_handle, GLXContext to_handle, unsigned long mask)
{
    client_flush();
    GLX_ENTER(dpy, X_GLXCopyContext, );
    const struct glx_context *from = get_context(&call, from_handle), *to = get_context(&call, to_handle);
    if (!from || !to)
        return;
    if (from->config.screen != to->config.screen)
        glx_fail(&call, BadMatch, 0);
    else if (to->client.current)
        glx_fail(&call, BadAccess, 0);
    else if (!context_copy_state(to->client.gl, from->client.gl, mask))
        glx_fail(&call, BadAlloc, 0);
}

EXPORT Bool glXIsDirect(Display *dpy, GLXContext handle)
{
    GLX_ENTER(dpy, X_GLXIsDirect, False);
    return (handle && handle == glXGetCurrentContext()) || get_context(&call, handle);
}

EXPORT int glXQueryContext(Display *dpy, GLXContext handle, int attribute, int *value)
{
    GLX_ENTER(dpy, X_GLXQueryContext, GLX_NO_EXTENSION);
    const struct glx_context *context = get_context(&call, handle);
    if (!context)
        return GLX_BAD_CONTEXT;
    const struct attribute_value values[] = {
        {GLX_FBCONFIG_ID, context->config.id},
        {GLX_RENDER_TYPE, render_type_of(&context->config)},
        {GLX_SCREEN, context->config.screen},
        {GLX_VISUAL_ID_EXT, (int)context->config.visual},
    };
    return attribute_look_up(values, ARRAY_SIZE(values), attribute, value) ? Success : GLX_BAD_ATTRIBUTE;
}

EXPORT GLXContext glXGetCurrentContext(void)
{
    return client_current(SYSTEM_GLX);
}

EXPORT Display *glXGetCurrentDisplay(void)
{
    const struct glx_context *context = client_current(SYSTEM_GLX);
    return context ? context->current_display : NULL;
}

EXPORT GLXDrawable glXGetCurrentDrawable(void)
{
    const struct glx_context *context = client_current(SYSTEM_GLX);
    return context ? context->draw : None;
}

EXPORT GLXDrawable glXGetCurrentReadDrawable(void)
{
    const struct glx_context *context = client_current(SYSTEM_GLX);
    return context ? context->read : None;
}

EXPORT void glXWaitGL(void)
{
    const struct client *client = client_current(SYSTEM_GLX);
    if (client)
        client_finish(client);
}

EXPORT void glXWaitX(void)
{
    const struct glx_context *context = client_current(SYSTEM_GLX);
    if (!context)
        return;
    xlib.XSync(context->current_display, False);
    client_reload_front(&context->client);
}
