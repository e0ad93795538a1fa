/* The calls of GL/osmesa.h. */
#include "base/log.h"
#include "winsys/client.h"
#include "winsys/config.h"
#include "winsys/osmesa/buffer.h"
#include "winsys/refusal.h"

#include <GL/osmesa.h>

struct osmesa_context {
    struct client client;
    GLenum format;
    struct osmesa_memory memory;
    struct drawable *drawable;
};

static struct handle *contexts;

static bool format_exists(GLenum format)
{
    return format == OSMESA_RGBA || format == OSMESA_BGRA || format == OSMESA_ARGB || format == OSMESA_RGB ||
           format == OSMESA_BGR || format == OSMESA_RGB_565;
}

static OSMesaContext create_context(GLenum format, GLint depth_bits, GLint stencil_bits, GLint accum_bits,
                                    OSMesaContext share, struct context_options options)
{
    WINSYS_LOCK_SCOPE();
    if (!format_exists(format) || depth_bits < 0 || stencil_bits < 0 || accum_bits < 0) {
        struct phrase asked = {0};
        phrase_add(&asked, "", "format 0x%04x with %d depth, %d stencil and %d accumulation bits", format,
                   depth_bits, stencil_bits, accum_bits);
        refusal_report(REFUSED_CONFIG, "OSMesaCreateContext", asked.text,
                       "OSMESA_RGBA, BGRA, ARGB, RGB, BGR and RGB_565, with 0 or more bits");
        return NULL;
    }
    if (share && !handle_find(contexts, share))
        return NULL;
    options.share = share ? share->client.gl : NULL;
    struct osmesa_context *context = client_create(&contexts, sizeof(*context), SYSTEM_OSMESA, &options);
    if (!context)
        return NULL;

    const struct surface_format surface_format = {
        .alpha = format == OSMESA_RGBA || format == OSMESA_BGRA || format == OSMESA_ARGB,
        .accum = accum_bits > 0,
        .depth = config_depth_format(depth_bits),
        .stencil = stencil_bits > 0,
        .samples = 1,
    };
    context->format = format;
    context->memory.y_up = true;
    context->drawable = osmesa_buffer_create(&surface_format, &context->memory);
    if (!context->drawable) {
        client_destroy(&contexts, &context->client);
        return NULL;
    }
    return context;
}

EXPORT OSMesaContext OSMesaCreateContextExt(GLenum format, GLint depth_bits, GLint stencil_bits,
                                            GLint accum_bits, OSMesaContext share)
{
    return create_context(format, depth_bits, stencil_bits, accum_bits, share, wish_grant_plain());
}

EXPORT OSMesaContext OSMesaCreateContext(GLenum format, OSMesaContext share)
{
    return OSMesaCreateContextExt(format, 32, STENCIL_BITS, 0, share);
}

EXPORT OSMesaContext OSMesaCreateContextAttribs(const int *list, OSMesaContext share)
{
    int format = OSMESA_RGBA, depth_bits = 0, stencil_bits = 0, accum_bits = 0;
    int profile = OSMESA_COMPAT_PROFILE, major = 1, minor = 0;
    const struct attribute_field fields[] = {
        {OSMESA_FORMAT, &format},
        {OSMESA_DEPTH_BITS, &depth_bits},
        {OSMESA_STENCIL_BITS, &stencil_bits},
        {OSMESA_ACCUM_BITS, &accum_bits},
        {OSMESA_PROFILE, &profile},
        {OSMESA_CONTEXT_MAJOR_VERSION, &major},
        {OSMESA_CONTEXT_MINOR_VERSION, &minor},
    };
    int unknown = attributes_read(fields, ARRAY_SIZE(fields), list);
    if (!unknown && profile != OSMESA_COMPAT_PROFILE && profile != OSMESA_CORE_PROFILE)
        unknown = OSMESA_PROFILE;
    const struct context_wish wish = {.major = major,
                                      .minor = minor,
                                      .core_profile = profile == OSMESA_CORE_PROFILE,
                                      .bad_attribute = unknown};
    struct context_options options;
    if (unknown || wish_grant(&wish, &options) != VERSION_SUPPORTED) {
        WINSYS_LOCK_SCOPE();
        refusal_report_context("OSMesaCreateContextAttribs", &wish);
        return NULL;
    }
    return create_context(format, depth_bits, stencil_bits, accum_bits, share, options);
}

EXPORT void OSMesaDestroyContext(OSMesaContext context)
{
    WINSYS_LOCK_SCOPE();
    if (!handle_find(contexts, context))
        return;
    /* The application may have freed its memory already, so what is still to be drawn must not load it. */
    context->memory.pixels = NULL;
    if (context == OSMesaGetCurrentContext())
        client_release(SYSTEM_OSMESA);
    drawable_release(context->drawable);
    client_destroy(&contexts, &context->client);
}

/* An address alone does not tell, since a new allocation can have that of the last. */
static bool has_memory(const struct osmesa_context *context, const void *pixels, GLenum type, int width,
                       int height)
{
    const struct surface *surface = &context->drawable->surface;
    return context->memory.pixels == pixels && context->memory.type == type && surface->width == width &&
           surface->height == height;
}

/*
 * Leaving a context implies a flush, as in Mesa. Giving the current one other memory does not: programs free
 * the old memory first, so from here on it is neither read nor written.
 */
static void leave_memory(struct osmesa_context *current, const struct osmesa_context *next, bool same_memory)
{
    if (current != next) {
        client_finish(&current->client);
    } else if (!same_memory) {
        /* It is put back, since the new binding may yet be refused. */
        void *pixels = current->memory.pixels;
        current->memory.pixels = NULL;
        client_flush();
        current->memory.pixels = pixels;
    } else {
        client_flush();
    }
}

EXPORT GLboolean OSMesaMakeCurrent(OSMesaContext context, void *pixels, GLenum type, GLsizei width,
                                   GLsizei height)
{
    struct osmesa_context *current = OSMesaGetCurrentContext();
    if (current)
        leave_memory(current, context, has_memory(current, pixels, type, width, height));
    else
        client_prepare_binding(false);
    WINSYS_LOCK_SCOPE();
    if (!context && !pixels) {
        client_release(SYSTEM_OSMESA);
        return GL_TRUE;
    }
    if (!context || !handle_find(contexts, context) || client_current_elsewhere(&context->client) || !pixels)
        return GL_FALSE;
    struct format_info layout;
    if (width < 1 || height < 1 || MAX(width, height) > MAX_IMAGE_SIZE ||
        !osmesa_find_layout(context->format, type, &layout)) {
        struct phrase asked = {0}, offered = {0};
        phrase_add(&asked, "", "%d x %d pixels of type 0x%04x", width, height, type);
        phrase_add(&offered, "", "sides from 1 to %d, and for this format %s", MAX_IMAGE_SIZE,
                   context->format == OSMESA_RGB_565 ? "GL_UNSIGNED_SHORT_5_6_5"
                                                     : "GL_UNSIGNED_BYTE, GL_UNSIGNED_SHORT and GL_FLOAT");
        refusal_report(REFUSED_CONFIG, "OSMesaMakeCurrent", asked.text, offered.text);
        return GL_FALSE;
    }

    context->memory.pixels = pixels;
    context->memory.type = type;
    context->memory.layout = layout;
    osmesa_buffer_reset(context->drawable, width, height);
    client_bind(&context->client, context->drawable, context->drawable);
    return GL_TRUE;
}

EXPORT OSMesaContext OSMesaGetCurrentContext(void)
{
    return client_current(SYSTEM_OSMESA);
}

EXPORT void OSMesaPixelStore(GLint name, GLint value)
{
    struct osmesa_context *context = OSMesaGetCurrentContext();
    if (!context)
        return;
    if (name == OSMESA_ROW_LENGTH && value >= 0)
        context->memory.row_length = value;
    else if (name == OSMESA_Y_UP)
        context->memory.y_up = value != 0;
    else
        LOG_ONCE("OSMesaPixelStore: cannot set 0x%x to %d", name, value);
}

EXPORT void OSMesaGetIntegerv(GLint name, GLint *value)
{
    if (name == OSMESA_MAX_WIDTH || name == OSMESA_MAX_HEIGHT) {
        *value = MAX_IMAGE_SIZE;
        return;
    }
    const struct osmesa_context *context = OSMesaGetCurrentContext();
    if (!context)
        return;
    const struct attribute_value values[] = {
        {OSMESA_WIDTH, context->drawable->surface.width},
        {OSMESA_HEIGHT, context->drawable->surface.height},
        {OSMESA_FORMAT, (int)context->format},
        {OSMESA_TYPE, (int)context->memory.type},
        {OSMESA_ROW_LENGTH, context->memory.row_length},
        {OSMESA_Y_UP, context->memory.y_up},
    };
    if (!attribute_look_up(values, ARRAY_SIZE(values), name, value))
        LOG_ONCE("OSMesaGetIntegerv: 0x%x is no parameter", name);
}

static void finish_if_current(const struct osmesa_context *context)
{
    if (context && context == OSMesaGetCurrentContext())
        client_finish(&context->client);
}

static GLboolean hand_out(const struct osmesa_context *context, void *pixels, GLint *width, GLint *height,
                          void **buffer)
{
    *width = pixels ? context->drawable->surface.width : 0;
    *height = pixels ? context->drawable->surface.height : 0;
    *buffer = pixels;
    return pixels != NULL;
}

EXPORT GLboolean OSMesaGetColorBuffer(OSMesaContext context, GLint *width, GLint *height, GLint *format,
                                      void **buffer)
{
    finish_if_current(context);
    WINSYS_LOCK_SCOPE();
    void *pixels = handle_find(contexts, context) ? context->memory.pixels : NULL;
    *format = pixels ? (GLint)context->format : 0;
    return hand_out(context, pixels, width, height, buffer);
}

EXPORT GLboolean OSMesaGetDepthBuffer(OSMesaContext context, GLint *width, GLint *height, GLint *value_size,
                                      void **buffer)
{
    finish_if_current(context);
    WINSYS_LOCK_SCOPE();
    *value_size = 0;
    void *values =
        handle_find(contexts, context) ? osmesa_buffer_read_depth(context->drawable, value_size) : NULL;
    return hand_out(context, values, width, height, buffer);
}

EXPORT void OSMesaPostprocess(OSMesaContext context UNUSED, const char *filter UNUSED, unsigned enable)
{
    if (enable)
        LOG_ONCE("OSMesaPostprocess: there are no filters");
}
