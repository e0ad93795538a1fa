/* Making surfaces and asking about them (EGL 1.5, section 3.5). */
#include <stdlib.h>

#include "winsys/egl/display.h"

struct surface_request {
    struct egl_surface surface;
    EGLint width, height;
    enum surface_encoding encoding;
};

static EGLint store_choice(EGLint *field, EGLint value, EGLint first, EGLint second)
{
    *field = value;
    return value == first || value == second ? EGL_SUCCESS : EGL_BAD_ATTRIBUTE;
}

static EGLint parse_pbuffer_attribute(struct surface_request *request, EGLAttrib name, EGLint value)
{
    struct egl_surface *surface = &request->surface;
    switch (name) {
    case EGL_WIDTH:
    case EGL_HEIGHT:
        *(name == EGL_WIDTH ? &request->width : &request->height) = value;
        return value >= 0 ? EGL_SUCCESS : EGL_BAD_PARAMETER;
    case EGL_LARGEST_PBUFFER:
        surface->largest_pbuffer = value != EGL_FALSE;
        return EGL_SUCCESS;
    case EGL_MIPMAP_TEXTURE:
        surface->mipmap_texture = value != EGL_FALSE;
        return EGL_SUCCESS;
    case EGL_TEXTURE_TARGET:
        return store_choice(&surface->texture_target, value, EGL_NO_TEXTURE, EGL_TEXTURE_2D);
    case EGL_TEXTURE_FORMAT:
        surface->texture_format = value;
        return value == EGL_NO_TEXTURE || value == EGL_TEXTURE_RGB || value == EGL_TEXTURE_RGBA
                   ? EGL_SUCCESS
                   : EGL_BAD_ATTRIBUTE;
    default:
        return EGL_BAD_ATTRIBUTE;
    }
}

static EGLint parse_attribute(struct surface_request *request, EGLAttrib name, EGLint value)
{
    struct egl_surface *surface = &request->surface;
    switch (name) {
    case EGL_GL_COLORSPACE:
        request->encoding = value == EGL_GL_COLORSPACE_SRGB ? SURFACE_SRGB : SURFACE_LINEAR;
        return store_choice(&surface->colorspace, value, EGL_GL_COLORSPACE_LINEAR, EGL_GL_COLORSPACE_SRGB);
    case EGL_RENDER_BUFFER:
        if (surface->type != EGL_WINDOW_BIT)
            return EGL_BAD_ATTRIBUTE;
        return store_choice(&surface->render_buffer, value, EGL_BACK_BUFFER, EGL_SINGLE_BUFFER);
    /* No config has the bits for OpenVG's other choices. */
    case EGL_VG_COLORSPACE:
        return value == EGL_VG_COLORSPACE_sRGB ? EGL_SUCCESS : EGL_BAD_MATCH;
    case EGL_VG_ALPHA_FORMAT:
        return value == EGL_VG_ALPHA_FORMAT_NONPRE ? EGL_SUCCESS : EGL_BAD_MATCH;
    default:
        return surface->type == EGL_PBUFFER_BIT ? parse_pbuffer_attribute(request, name, value)
                                                : EGL_BAD_ATTRIBUTE;
    }
}

static EGLint create_pbuffer(struct surface_request *request, const struct surface_format *format)
{
    struct egl_surface *surface = &request->surface;
    if ((surface->texture_format == EGL_NO_TEXTURE) != (surface->texture_target == EGL_NO_TEXTURE))
        return EGL_BAD_MATCH;
    if (config_is_deep(format) && surface->texture_format != EGL_NO_TEXTURE)
        return EGL_BAD_ATTRIBUTE;
    if (config_is_deep(format) && format->encoding == SURFACE_SRGB)
        return EGL_BAD_MATCH;
    if (MAX(request->width, request->height) > MAX_IMAGE_SIZE && !surface->largest_pbuffer)
        return EGL_BAD_ALLOC;
    surface->drawable = pbuffer_create(format, MIN(request->width, MAX_IMAGE_SIZE),
                                       MIN(request->height, MAX_IMAGE_SIZE), true);
    return surface->drawable ? EGL_SUCCESS : EGL_BAD_ALLOC;
}

static EGLint create_native(const struct egl_display *display, struct egl_surface *surface,
                            const struct surface_format *format)
{
    for (const struct handle *handle = display->surfaces; handle && surface->native; handle = handle->next) {
        const struct egl_surface *other = (const struct egl_surface *)handle;
        if (other->native == surface->native && !x11_drawable_replaced(other->drawable))
            return EGL_BAD_ALLOC;
    }
    bool is_window = surface->type == EGL_WINDOW_BIT;
    return egl_error_for(x11_drawable_create(display->connection, surface->native,
                                             is_window ? X11_WINDOW : X11_PIXMAP, format, &surface->drawable),
                         is_window ? EGL_BAD_NATIVE_WINDOW : EGL_BAD_NATIVE_PIXMAP);
}

EGLint egl_error_for(enum x11_result result, EGLint missing)
{
    const EGLint errors[] = {
        [X11_SUCCESS] = EGL_SUCCESS,
        [X11_NO_SUCH_DRAWABLE] = missing,
        [X11_WRONG_DEPTH] = EGL_BAD_MATCH,
        [X11_OUT_OF_MEMORY] = EGL_BAD_ALLOC,
    };
    return errors[result];
}

static EGLSurface create_surface(struct egl_display *display, EGLConfig config_handle, EGLint type,
                                 uint32_t native, struct egl_attributes attributes)
{
    /* EGL_MESA_platform_surfaceless puts this error before all others. */
    EGL_REQUIRE(type == EGL_PBUFFER_BIT || display->connection,
                type == EGL_WINDOW_BIT ? EGL_BAD_NATIVE_WINDOW : EGL_BAD_NATIVE_PIXMAP);
    const struct config *config = config_find(display->configs, display->config_count, config_handle);
    EGL_REQUIRE(config, EGL_BAD_CONFIG);

    struct surface_request request = {
        .surface.config = config,
        .surface.type = type,
        .surface.native = native,
        .surface.render_buffer = type == EGL_PIXMAP_BIT ? EGL_SINGLE_BUFFER : EGL_BACK_BUFFER,
        .surface.colorspace = EGL_GL_COLORSPACE_LINEAR,
        .surface.swap_behavior = EGL_BUFFER_PRESERVED,
        .surface.multisample_resolve = EGL_MULTISAMPLE_RESOLVE_DEFAULT,
        .surface.texture_format = EGL_NO_TEXTURE,
        .surface.texture_target = EGL_NO_TEXTURE,
        .encoding = config->format.encoding,
    };
    while (egl_next_attribute(&attributes))
        EGL_TRY(parse_attribute(&request, attributes.name, (EGLint)attributes.value));

    /* For a window, EGL_SINGLE_BUFFER is a wish that OpenGL ES cannot be granted, so none is. */
    struct surface_format format = config->format;
    format.double_buffered = type != EGL_PIXMAP_BIT;
    format.encoding = request.encoding;
    EGL_TRY(type == EGL_PBUFFER_BIT ? create_pbuffer(&request, &format)
                                    : create_native(display, &request.surface, &format));

    struct egl_surface *surface = malloc(sizeof(*surface));
    if (!surface)
        drawable_release(request.surface.drawable);
    EGL_REQUIRE(surface, EGL_BAD_ALLOC);
    *surface = request.surface;
    handle_add(&display->surfaces, &surface->handle);
    return surface;
}

static EGLSurface create_classic_surface(EGLDisplay handle, EGLConfig config, EGLint type, uintptr_t native,
                                         const EGLint *attributes)
{
    EGL_ENTER_DISPLAY(handle);
    return create_surface(display, config, type, native, (struct egl_attributes){.narrow = attributes});
}

/* `native` points to an xcb_window_t or to Xlib's wider XID, according to the platform. */
static EGLSurface create_platform_surface(EGLDisplay handle, EGLConfig config, EGLint type,
                                          const void *native, struct egl_attributes attributes)
{
    EGL_ENTER_DISPLAY(handle);
    uint32_t id = 0;
    if (native && display->connection)
        id = display->platform == EGL_PLATFORM_XCB_EXT ? *(const uint32_t *)native : *(const XID *)native;
    return create_surface(display, config, type, id, attributes);
}

EXPORT EGLSurface eglCreateWindowSurface(EGLDisplay display, EGLConfig config, EGLNativeWindowType window,
                                         const EGLint *attributes)
{
    return create_classic_surface(display, config, EGL_WINDOW_BIT, window, attributes);
}

EXPORT EGLSurface eglCreatePixmapSurface(EGLDisplay display, EGLConfig config, EGLNativePixmapType pixmap,
                                         const EGLint *attributes)
{
    return create_classic_surface(display, config, EGL_PIXMAP_BIT, pixmap, attributes);
}

EXPORT EGLSurface eglCreatePbufferSurface(EGLDisplay display, EGLConfig config, const EGLint *attributes)
{
    return create_classic_surface(display, config, EGL_PBUFFER_BIT, 0, attributes);
}

EXPORT EGLSurface eglCreatePlatformWindowSurface(EGLDisplay display, EGLConfig config, void *window,
                                                 const EGLAttrib *list)
{
    return create_platform_surface(display, config, EGL_WINDOW_BIT, window,
                                   (struct egl_attributes){.wide = list});
}

EXPORT EGLSurface eglCreatePlatformWindowSurfaceEXT(EGLDisplay display, EGLConfig config, void *window,
                                                    const EGLint *list)
{
    return create_platform_surface(display, config, EGL_WINDOW_BIT, window,
                                   (struct egl_attributes){.narrow = list});
}

EXPORT EGLSurface eglCreatePlatformPixmapSurface(EGLDisplay display, EGLConfig config, void *pixmap,
                                                 const EGLAttrib *list)
{
    return create_platform_surface(display, config, EGL_PIXMAP_BIT, pixmap,
                                   (struct egl_attributes){.wide = list});
}

EXPORT EGLSurface eglCreatePlatformPixmapSurfaceEXT(EGLDisplay display, EGLConfig config, void *pixmap,
                                                    const EGLint *list)
{
    return create_platform_surface(display, config, EGL_PIXMAP_BIT, pixmap,
                                   (struct egl_attributes){.narrow = list});
}

EXPORT EGLSurface eglCreatePbufferFromClientBuffer(EGLDisplay handle, EGLenum type UNUSED,
                                                   EGLClientBuffer buffer UNUSED, EGLConfig config,
                                                   const EGLint *attributes UNUSED)
{
    EGL_ENTER_DISPLAY(handle);
    EGL_REQUIRE(config_find(display->configs, display->config_count, config), EGL_BAD_CONFIG);
    /* The only client buffers are OpenVG's. */
    EGL_FAIL(EGL_BAD_PARAMETER);
}

static void destroy_surface(struct egl_display *display, struct egl_surface *surface)
{
    handle_remove(&display->surfaces, &surface->handle);
    egl_release_texture(surface);
    drawable_release(surface->drawable);
    free(surface);
}

EXPORT EGLBoolean eglDestroySurface(EGLDisplay handle, EGLSurface surface_handle)
{
    EGL_ENTER_SURFACE(handle, surface_handle);
    destroy_surface(display, surface);
    return EGL_TRUE;
}

void egl_destroy_surfaces(struct egl_display *display)
{
    while (display->surfaces)
        destroy_surface(display, (struct egl_surface *)display->surfaces);
}

EXPORT EGLBoolean eglQuerySurface(EGLDisplay handle, EGLSurface surface_handle, EGLint attribute,
                                  EGLint *value)
{
    EGL_ENTER_SURFACE(handle, surface_handle);
    EGL_REQUIRE(value, EGL_BAD_PARAMETER);
    if (attribute == EGL_WIDTH || attribute == EGL_HEIGHT) {
        struct drawable_size size = drawable_current_size(surface->drawable);
        *value = attribute == EGL_WIDTH ? size.width : size.height;
        return EGL_TRUE;
    }

    const struct attribute_value for_all[] = {
        {EGL_CONFIG_ID, surface->config->id},
        {EGL_GL_COLORSPACE, surface->colorspace},
        {EGL_RENDER_BUFFER, surface->render_buffer},
        {EGL_SWAP_BEHAVIOR, surface->swap_behavior},
        {EGL_MULTISAMPLE_RESOLVE, surface->multisample_resolve},
        {EGL_HORIZONTAL_RESOLUTION, EGL_UNKNOWN},
        {EGL_VERTICAL_RESOLUTION, EGL_UNKNOWN},
        {EGL_PIXEL_ASPECT_RATIO, EGL_UNKNOWN},
        {EGL_VG_COLORSPACE, EGL_VG_COLORSPACE_sRGB},
        {EGL_VG_ALPHA_FORMAT, EGL_VG_ALPHA_FORMAT_NONPRE},
    };
    if (attribute_look_up(for_all, ARRAY_SIZE(for_all), attribute, value))
        return EGL_TRUE;

    /* Asking another kind of surface for these is no error, but leaves the value alone. */
    const struct attribute_value for_pbuffers[] = {
        {EGL_LARGEST_PBUFFER, surface->largest_pbuffer}, {EGL_TEXTURE_FORMAT, surface->texture_format},
        {EGL_TEXTURE_TARGET, surface->texture_target},   {EGL_MIPMAP_TEXTURE, surface->mipmap_texture},
        {EGL_MIPMAP_LEVEL, surface->mipmap_level},
    };
    EGLint unused;
    EGLint *answer = surface->type == EGL_PBUFFER_BIT ? value : &unused;
    EGL_REQUIRE(attribute_look_up(for_pbuffers, ARRAY_SIZE(for_pbuffers), attribute, answer),
                EGL_BAD_ATTRIBUTE);
    return EGL_TRUE;
}

/* Swapping always preserves the buffer and always resolves with a box, which either choice allows. */
EXPORT EGLBoolean eglSurfaceAttrib(EGLDisplay handle, EGLSurface surface_handle, EGLint attribute,
                                   EGLint value)
{
    EGL_ENTER_SURFACE(handle, surface_handle);
    switch (attribute) {
    case EGL_MIPMAP_LEVEL:
        surface->mipmap_level = value;
        return EGL_TRUE;
    case EGL_MULTISAMPLE_RESOLVE:
        EGL_REQUIRE(value == EGL_MULTISAMPLE_RESOLVE_DEFAULT || value == EGL_MULTISAMPLE_RESOLVE_BOX,
                    EGL_BAD_PARAMETER);
        surface->multisample_resolve = value;
        return EGL_TRUE;
    case EGL_SWAP_BEHAVIOR:
        EGL_REQUIRE(value == EGL_BUFFER_PRESERVED || value == EGL_BUFFER_DESTROYED, EGL_BAD_PARAMETER);
        surface->swap_behavior = value;
        return EGL_TRUE;
    default:
        EGL_FAIL(EGL_BAD_ATTRIBUTE);
    }
}
