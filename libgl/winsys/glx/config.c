/* GLX's view of configs (GLX 1.4, section 3.3.3). */
#include <stdlib.h>

#include "winsys/glx/display.h"
#include "winsys/refusal.h"

static bool get_attribute(const struct config *config, int attribute, int *value)
{
    const struct surface_format *format = &config->format;
    bool multisampled = format->samples > 1, deep = config_is_deep(format),
         floats = format->precision == SURFACE_HALF_FLOAT;
    int color_bits = config_color_bits(format), alpha_bits = config_alpha_bits(format);
    int accum_bits = format->accum * ACCUM_BITS;

    const struct attribute_value values[] = {
        {GLX_FBCONFIG_ID, config->id},
        {GLX_BUFFER_SIZE, 3 * color_bits + alpha_bits},
        {GLX_DOUBLEBUFFER, format->double_buffered},
        {GLX_SAMPLES, multisampled ? (int)format->samples : 0},
        {GLX_DEPTH_SIZE, config_depth_bits(format)},
        {GLX_STENCIL_SIZE, format->stencil * STENCIL_BITS},
        {GLX_SAMPLE_BUFFERS, multisampled},
        {GLX_RED_SIZE, color_bits},
        {GLX_GREEN_SIZE, color_bits},
        {GLX_BLUE_SIZE, color_bits},
        {GLX_ALPHA_SIZE, alpha_bits},
        {GLX_ACCUM_RED_SIZE, accum_bits},
        {GLX_ACCUM_GREEN_SIZE, accum_bits},
        {GLX_ACCUM_BLUE_SIZE, accum_bits},
        {GLX_ACCUM_ALPHA_SIZE, format->alpha * accum_bits},
        {GLX_FRAMEBUFFER_SRGB_CAPABLE_ARB, format->encoding == SURFACE_SRGB},
        {GLX_DRAWABLE_TYPE, GLX_PBUFFER_BIT | (config->visual ? GLX_WINDOW_BIT | GLX_PIXMAP_BIT : 0)},
        {GLX_RENDER_TYPE, floats ? GLX_RGBA_FLOAT_BIT_ARB : GLX_RGBA_BIT},
        {GLX_SCREEN, config->screen},
        {GLX_VISUAL_ID, (int)config->visual},
        {GLX_X_RENDERABLE, config->visual != 0},
        {GLX_X_VISUAL_TYPE, config->visual ? GLX_TRUE_COLOR : GLX_NONE},
        {GLX_CONFIG_CAVEAT, deep ? GLX_SLOW_CONFIG : GLX_NONE},
        {GLX_USE_GL, True},
        {GLX_RGBA, True},
        {GLX_LEVEL, 0},
        {GLX_STEREO, False},
        {GLX_AUX_BUFFERS, 0},
        {GLX_MAX_PBUFFER_WIDTH, MAX_IMAGE_SIZE},
        {GLX_MAX_PBUFFER_HEIGHT, MAX_IMAGE_SIZE},
        {GLX_MAX_PBUFFER_PIXELS, MAX_IMAGE_SIZE * MAX_IMAGE_SIZE},
        {GLX_OPTIMAL_PBUFFER_WIDTH_SGIX, 0},
        {GLX_OPTIMAL_PBUFFER_HEIGHT_SGIX, 0},
        {GLX_TRANSPARENT_TYPE, GLX_NONE},
        {GLX_TRANSPARENT_INDEX_VALUE, 0},
        {GLX_TRANSPARENT_RED_VALUE, 0},
        {GLX_TRANSPARENT_GREEN_VALUE, 0},
        {GLX_TRANSPARENT_BLUE_VALUE, 0},
        {GLX_TRANSPARENT_ALPHA_VALUE, 0},
    };
    return attribute_look_up(values, ARRAY_SIZE(values), attribute, value);
}

static const struct config_rule rules[] = {
    CONFIG_RULE(GLX_FBCONFIG_ID, CONFIG_DONT_CARE, MATCH_EXACT, ORDER_NONE),
    CONFIG_RULE(GLX_CONFIG_CAVEAT, CONFIG_DONT_CARE, MATCH_EXACT, ORDER_SMALLER),
    CONFIG_RULE(GLX_RED_SIZE, 0, MATCH_AT_LEAST, ORDER_LARGER_IF_WANTED),
    CONFIG_RULE(GLX_GREEN_SIZE, 0, MATCH_AT_LEAST, ORDER_LARGER_IF_WANTED),
    CONFIG_RULE(GLX_BLUE_SIZE, 0, MATCH_AT_LEAST, ORDER_LARGER_IF_WANTED),
    CONFIG_RULE(GLX_ALPHA_SIZE, 0, MATCH_AT_LEAST, ORDER_LARGER_IF_WANTED),
    CONFIG_RULE(GLX_BUFFER_SIZE, 0, MATCH_AT_LEAST, ORDER_SMALLER),
    CONFIG_RULE(GLX_DOUBLEBUFFER, CONFIG_DONT_CARE, MATCH_EXACT, ORDER_SMALLER),
    CONFIG_RULE(GLX_SAMPLES, 0, MATCH_AT_LEAST, ORDER_SMALLER),
    CONFIG_RULE(GLX_DEPTH_SIZE, 0, MATCH_AT_LEAST, ORDER_LARGER_UNLESS_UNWANTED),
    CONFIG_RULE(GLX_STENCIL_SIZE, 0, MATCH_AT_LEAST, ORDER_SMALLER),
    CONFIG_RULE(GLX_SAMPLE_BUFFERS, 0, MATCH_AT_LEAST, ORDER_NONE),
    CONFIG_RULE(GLX_ACCUM_RED_SIZE, 0, MATCH_AT_LEAST, ORDER_NONE),
    CONFIG_RULE(GLX_ACCUM_GREEN_SIZE, 0, MATCH_AT_LEAST, ORDER_NONE),
    CONFIG_RULE(GLX_ACCUM_BLUE_SIZE, 0, MATCH_AT_LEAST, ORDER_NONE),
    CONFIG_RULE(GLX_ACCUM_ALPHA_SIZE, 0, MATCH_AT_LEAST, ORDER_NONE),
    CONFIG_RULE(GLX_AUX_BUFFERS, 0, MATCH_AT_LEAST, ORDER_NONE),
    CONFIG_RULE(GLX_FRAMEBUFFER_SRGB_CAPABLE_ARB, False, MATCH_AT_LEAST, ORDER_NONE),
    CONFIG_RULE(GLX_DRAWABLE_TYPE, GLX_WINDOW_BIT, MATCH_MASK, ORDER_NONE),
    CONFIG_RULE(GLX_RENDER_TYPE, GLX_RGBA_BIT, MATCH_MASK, ORDER_NONE),
    CONFIG_RULE(GLX_LEVEL, 0, MATCH_EXACT, ORDER_NONE),
    CONFIG_RULE(GLX_STEREO, False, MATCH_EXACT, ORDER_NONE),
    CONFIG_RULE(GLX_X_RENDERABLE, CONFIG_DONT_CARE, MATCH_EXACT, ORDER_NONE),
    CONFIG_RULE(GLX_X_VISUAL_TYPE, CONFIG_DONT_CARE, MATCH_EXACT, ORDER_NONE),
    CONFIG_RULE(GLX_TRANSPARENT_TYPE, GLX_NONE, MATCH_EXACT, ORDER_NONE),
};

_Static_assert(ARRAY_SIZE(rules) <= MAX_CONFIG_RULES, "a request has a value for each rule");

static const struct config_language language = {rules, ARRAY_SIZE(rules), get_attribute};

/* glXChooseVisual's list differs: some attributes have no value, and leaving one of those out means False. */
static bool parse_request(struct config_request *request, const int *list, bool for_visual)
{
    config_request_init(request, &language);
    bool rgba = !for_visual;
    if (for_visual)
        *config_request_value(request, GLX_DOUBLEBUFFER) = False;

    while (list && *list != None) {
        int attribute = *list++;
        bool bare = for_visual && (attribute == GLX_USE_GL || attribute == GLX_RGBA ||
                                   attribute == GLX_DOUBLEBUFFER || attribute == GLX_STEREO);
        int value = bare ? True : *list++;
        /* Like Mesa, pass over what is unknown: programs send extensions' attributes without looking. */
        int *wanted = config_request_value(request, attribute);
        if (wanted)
            *wanted = value;
        rgba |= attribute == GLX_RGBA;
    }

    if (for_visual)
        *config_request_value(request, GLX_BUFFER_SIZE) = 0;
    if (!(*config_request_value(request, GLX_DRAWABLE_TYPE) & GLX_WINDOW_BIT))
        *config_request_value(request, GLX_X_VISUAL_TYPE) = CONFIG_DONT_CARE;
    return rgba;
}

static size_t choose(const struct glx_display *display, int screen, const int *attributes, bool for_visual,
                     const struct config **chosen)
{
    if (screen < 0 || screen >= display->screen_count)
        return 0;
    const char *call = for_visual ? "glXChooseVisual" : "glXChooseFBConfig";
    struct config_request request;
    if (!parse_request(&request, attributes, for_visual)) {
        refusal_report(REFUSED_CONFIG, call, "colour index, by leaving out GLX_RGBA", "only RGBA visuals");
        return 0;
    }
    const struct glx_screen *own = &display->screens[screen];
    size_t found = config_choose(&request, own->configs, own->config_count, chosen);
    if (!found)
        config_report_refusal(call, &request, own->configs, own->config_count);
    return found;
}

/* The application frees the list with XFree(), which is free(). */
static GLXFBConfig *hand_out(const struct config **configs, size_t found, int *count)
{
    GLXFBConfig *list = found ? calloc(found, sizeof(GLXFBConfig)) : NULL;
    for (size_t i = 0; list && i < found; i++)
        list[i] = (GLXFBConfig)configs[i];
    if (count)
        *count = list ? (int)found : 0;
    return list;
}

EXPORT GLXFBConfig *glXChooseFBConfig(Display *dpy, int screen, const int *attributes, int *count)
{
    GLX_ENTER(dpy, X_GLXGetFBConfigs, hand_out(NULL, 0, count));
    const struct config *chosen[MAX_CONFIGS];
    return hand_out(chosen, choose(call.display, screen, attributes, false, chosen), count);
}

EXPORT GLXFBConfig *glXGetFBConfigs(Display *dpy, int screen, int *count)
{
    GLX_ENTER(dpy, X_GLXGetFBConfigs, hand_out(NULL, 0, count));
    const struct config *all[MAX_CONFIGS];
    size_t found =
        screen >= 0 && screen < call.display->screen_count ? call.display->screens[screen].config_count : 0;
    for (size_t i = 0; i < found; i++)
        all[i] = &call.display->screens[screen].configs[i];
    return hand_out(all, found, count);
}

EXPORT XVisualInfo *glXChooseVisual(Display *dpy, int screen, int *attributes)
{
    GLX_ENTER(dpy, X_GLXGetVisualConfigs, NULL);
    const struct config *chosen[MAX_CONFIGS];
    return choose(call.display, screen, attributes, true, chosen)
               ? glx_visual_of_config(call.display, chosen[0])
               : NULL;
}

EXPORT XVisualInfo *glXGetVisualFromFBConfig(Display *dpy, GLXFBConfig handle)
{
    GLX_ENTER(dpy, X_GLXGetFBConfigs, NULL);
    const struct config *config = glx_find_config(call.display, handle);
    return config ? glx_visual_of_config(call.display, config) : NULL;
}

EXPORT GLXFBConfigSGIX glXGetFBConfigFromVisualSGIX(Display *dpy, XVisualInfo *visual)
{
    GLX_ENTER(dpy, X_GLXGetFBConfigs, NULL);
    return (GLXFBConfig)glx_config_of_visual(call.display, visual);
}

EXPORT int glXGetFBConfigAttrib(Display *dpy, GLXFBConfig handle, int attribute, int *value)
{
    GLX_ENTER(dpy, X_GLXGetFBConfigs, GLX_NO_EXTENSION);
    const struct config *config = glx_find_config(call.display, handle);
    if (!config)
        return GLXBadFBConfig;
    return get_attribute(config, attribute, value) ? Success : GLX_BAD_ATTRIBUTE;
}

EXPORT int glXGetConfig(Display *dpy, XVisualInfo *visual, int attribute, int *value)
{
    GLX_ENTER(dpy, X_GLXGetVisualConfigs, GLX_NO_EXTENSION);
    if (visual && (visual->screen < 0 || visual->screen >= call.display->screen_count))
        return GLX_BAD_SCREEN;
    const struct config *config = glx_config_of_visual(call.display, visual);
    if (!config && attribute == GLX_USE_GL) {
        *value = False;
        return Success;
    }
    if (!config)
        return GLX_BAD_VISUAL;
    return get_attribute(config, attribute, value) ? Success : GLX_BAD_ATTRIBUTE;
}
