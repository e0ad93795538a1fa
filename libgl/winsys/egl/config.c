/* EGL's view of configs (EGL 1.5, section 3.4). */
#include "winsys/egl/display.h"
#include "winsys/refusal.h"
#include "winsys/x11/connection.h"
#include "winsys/x11/visual.h"

/* For a run of formats. `screen` is NULL if they cannot be shown. */
static void add_configs(struct egl_display *display, unsigned first, unsigned end, int visual_depth,
                        const xcb_screen_t *screen)
{
    xcb_visualid_t visual = 0;
    if (screen && !x11_list_visuals(screen, visual_depth, &visual, 1) && visual_depth == TRANSLUCENT_DEPTH)
        return;
    for (unsigned i = first; i < end; i++) {
        struct surface_format format = config_format(i);
        if (!format.double_buffered || (visual_depth == TRANSLUCENT_DEPTH && !format.alpha))
            continue;
        /* EGL cannot ask for it, and it costs nothing until it is used. */
        format.accum = !config_is_deep(&format);
        display->configs[display->config_count] = (struct config){
            .format = format,
            .id = (int)display->config_count + 1,
            .visual = visual,
            .visual_depth = visual_depth,
        };
        display->config_count++;
    }
}

void egl_make_configs(struct egl_display *display, int screen_index)
{
    const xcb_screen_t *screen =
        display->connection ? x11_screen(display->connection->xcb, screen_index) : NULL;
    int depth = screen ? x11_opaque_depth(screen) : 0;
    display->config_count = 0;
    add_configs(display, 0, 2 * PLAIN_FORMATS, depth, screen);
    if (screen && depth != TRANSLUCENT_DEPTH)
        add_configs(display, 0, PLAIN_FORMATS, TRANSLUCENT_DEPTH, screen);
    add_configs(display, RARE_SAMPLE_FORMATS, RARE_SAMPLE_FORMATS + 2 * PLAIN_FORMATS, depth, screen);
    add_configs(display, WINDOW_FORMATS, ALL_FORMATS, 0, NULL);
}

static bool get_attribute(const struct config *config, int attribute, int *value)
{
    const struct surface_format *format = &config->format;
    bool multisampled = format->samples > 1, deep = config_is_deep(format),
         floats = format->precision == SURFACE_HALF_FLOAT;
    int color_bits = config_color_bits(format), alpha_bits = config_alpha_bits(format);
    const EGLint apis = EGL_OPENGL_BIT | EGL_OPENGL_ES2_BIT | EGL_OPENGL_ES3_BIT;
    const EGLint native_surfaces = config->visual ? EGL_WINDOW_BIT | EGL_PIXMAP_BIT : 0;

    const struct attribute_value values[] = {
        {EGL_CONFIG_ID, config->id},
        {EGL_BUFFER_SIZE, 3 * color_bits + alpha_bits},
        {EGL_RED_SIZE, color_bits},
        {EGL_GREEN_SIZE, color_bits},
        {EGL_BLUE_SIZE, color_bits},
        {EGL_ALPHA_SIZE, alpha_bits},
        {EGL_DEPTH_SIZE, config_depth_bits(format)},
        {EGL_STENCIL_SIZE, format->stencil * STENCIL_BITS},
        {EGL_SAMPLE_BUFFERS, multisampled},
        {EGL_SAMPLES, multisampled ? (int)format->samples : 0},
        {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT | EGL_SWAP_BEHAVIOR_PRESERVED_BIT |
                               EGL_MULTISAMPLE_RESOLVE_BOX_BIT | native_surfaces},
        {EGL_RENDERABLE_TYPE, apis | EGL_OPENGL_ES_BIT},
        {EGL_CONFORMANT, apis},
        {EGL_CONFIG_CAVEAT, deep ? EGL_SLOW_CONFIG : EGL_NONE},
        {EGL_COLOR_BUFFER_TYPE, EGL_RGB_BUFFER},
        {EGL_COLOR_COMPONENT_TYPE_EXT,
         floats ? EGL_COLOR_COMPONENT_TYPE_FLOAT_EXT : EGL_COLOR_COMPONENT_TYPE_FIXED_EXT},
        {EGL_NATIVE_RENDERABLE, config->visual != 0},
        {EGL_NATIVE_VISUAL_ID, (int)config->visual},
        {EGL_NATIVE_VISUAL_TYPE, config->visual ? XCB_VISUAL_CLASS_TRUE_COLOR : EGL_NONE},
        {EGL_BIND_TO_TEXTURE_RGB, !deep},
        {EGL_BIND_TO_TEXTURE_RGBA, !deep},
        {EGL_MAX_PBUFFER_WIDTH, MAX_IMAGE_SIZE},
        {EGL_MAX_PBUFFER_HEIGHT, MAX_IMAGE_SIZE},
        {EGL_MAX_PBUFFER_PIXELS, MAX_IMAGE_SIZE * MAX_IMAGE_SIZE},
        {EGL_MIN_SWAP_INTERVAL, 0},
        {EGL_MAX_SWAP_INTERVAL, 1},
        {EGL_TRANSPARENT_TYPE, EGL_NONE},
        {EGL_TRANSPARENT_RED_VALUE, 0},
        {EGL_TRANSPARENT_GREEN_VALUE, 0},
        {EGL_TRANSPARENT_BLUE_VALUE, 0},
        {EGL_LUMINANCE_SIZE, 0},
        {EGL_ALPHA_MASK_SIZE, 0},
        {EGL_LEVEL, 0},
    };
    return attribute_look_up(values, ARRAY_SIZE(values), attribute, value);
}

static const struct config_rule rules[] = {
    CONFIG_RULE(EGL_CONFIG_ID, EGL_DONT_CARE, MATCH_EXACT, ORDER_NONE),
    CONFIG_RULE(EGL_CONFIG_CAVEAT, EGL_DONT_CARE, MATCH_EXACT, ORDER_SMALLER),
    CONFIG_RULE(EGL_COLOR_COMPONENT_TYPE_EXT, EGL_COLOR_COMPONENT_TYPE_FIXED_EXT, MATCH_EXACT, ORDER_SMALLER),
    CONFIG_RULE(EGL_RED_SIZE, 0, MATCH_AT_LEAST, ORDER_LARGER_IF_WANTED),
    CONFIG_RULE(EGL_GREEN_SIZE, 0, MATCH_AT_LEAST, ORDER_LARGER_IF_WANTED),
    CONFIG_RULE(EGL_BLUE_SIZE, 0, MATCH_AT_LEAST, ORDER_LARGER_IF_WANTED),
    CONFIG_RULE(EGL_ALPHA_SIZE, 0, MATCH_AT_LEAST, ORDER_LARGER_IF_WANTED),
    CONFIG_RULE(EGL_BUFFER_SIZE, 0, MATCH_AT_LEAST, ORDER_SMALLER),
    CONFIG_RULE(EGL_SAMPLES, 0, MATCH_AT_LEAST, ORDER_SMALLER),
    CONFIG_RULE(EGL_DEPTH_SIZE, 0, MATCH_AT_LEAST, ORDER_SMALLER),
    CONFIG_RULE(EGL_STENCIL_SIZE, 0, MATCH_AT_LEAST, ORDER_SMALLER),
    CONFIG_RULE(EGL_SAMPLE_BUFFERS, 0, MATCH_AT_LEAST, ORDER_NONE),
    CONFIG_RULE(EGL_LUMINANCE_SIZE, 0, MATCH_AT_LEAST, ORDER_NONE),
    CONFIG_RULE(EGL_ALPHA_MASK_SIZE, 0, MATCH_AT_LEAST, ORDER_NONE),
    CONFIG_RULE(EGL_SURFACE_TYPE, EGL_WINDOW_BIT, MATCH_MASK, ORDER_NONE),
    CONFIG_RULE(EGL_RENDERABLE_TYPE, EGL_OPENGL_ES_BIT, MATCH_MASK, ORDER_NONE),
    CONFIG_RULE(EGL_CONFORMANT, 0, MATCH_MASK, ORDER_NONE),
    CONFIG_RULE(EGL_COLOR_BUFFER_TYPE, EGL_RGB_BUFFER, MATCH_EXACT, ORDER_NONE),
    CONFIG_RULE(EGL_LEVEL, 0, MATCH_EXACT, ORDER_NONE),
    CONFIG_RULE(EGL_BIND_TO_TEXTURE_RGB, EGL_DONT_CARE, MATCH_EXACT, ORDER_NONE),
    CONFIG_RULE(EGL_BIND_TO_TEXTURE_RGBA, EGL_DONT_CARE, MATCH_EXACT, ORDER_NONE),
    CONFIG_RULE(EGL_MIN_SWAP_INTERVAL, EGL_DONT_CARE, MATCH_EXACT, ORDER_NONE),
    CONFIG_RULE(EGL_MAX_SWAP_INTERVAL, EGL_DONT_CARE, MATCH_EXACT, ORDER_NONE),
    CONFIG_RULE(EGL_NATIVE_RENDERABLE, EGL_DONT_CARE, MATCH_EXACT, ORDER_NONE),
    CONFIG_RULE(EGL_NATIVE_VISUAL_TYPE, EGL_DONT_CARE, MATCH_EXACT, ORDER_NONE),
    CONFIG_RULE(EGL_TRANSPARENT_TYPE, EGL_NONE, MATCH_EXACT, ORDER_NONE),
    CONFIG_RULE(EGL_TRANSPARENT_RED_VALUE, EGL_DONT_CARE, MATCH_IGNORED, ORDER_NONE),
    CONFIG_RULE(EGL_TRANSPARENT_GREEN_VALUE, EGL_DONT_CARE, MATCH_IGNORED, ORDER_NONE),
    CONFIG_RULE(EGL_TRANSPARENT_BLUE_VALUE, EGL_DONT_CARE, MATCH_IGNORED, ORDER_NONE),
    CONFIG_RULE(EGL_MAX_PBUFFER_WIDTH, EGL_DONT_CARE, MATCH_IGNORED, ORDER_NONE),
    CONFIG_RULE(EGL_MAX_PBUFFER_HEIGHT, EGL_DONT_CARE, MATCH_IGNORED, ORDER_NONE),
    CONFIG_RULE(EGL_MAX_PBUFFER_PIXELS, EGL_DONT_CARE, MATCH_IGNORED, ORDER_NONE),
    CONFIG_RULE(EGL_NATIVE_VISUAL_ID, EGL_DONT_CARE, MATCH_IGNORED, ORDER_NONE),
    CONFIG_RULE(EGL_MATCH_NATIVE_PIXMAP, EGL_NONE, MATCH_IGNORED, ORDER_NONE),
};

_Static_assert(ARRAY_SIZE(rules) <= MAX_CONFIG_RULES, "a request has a value for each rule");

static const struct config_language language = {rules, ARRAY_SIZE(rules), get_attribute};

static bool value_is_legal(EGLint attribute, EGLint value)
{
    if (value == EGL_DONT_CARE)
        return attribute != EGL_LEVEL && attribute != EGL_MATCH_NATIVE_PIXMAP;
    switch (attribute) {
    case EGL_BIND_TO_TEXTURE_RGB:
    case EGL_BIND_TO_TEXTURE_RGBA:
    case EGL_NATIVE_RENDERABLE:
        return value == EGL_TRUE || value == EGL_FALSE;
    case EGL_COLOR_BUFFER_TYPE:
        return value == EGL_RGB_BUFFER || value == EGL_LUMINANCE_BUFFER;
    case EGL_COLOR_COMPONENT_TYPE_EXT:
        return value == EGL_COLOR_COMPONENT_TYPE_FIXED_EXT || value == EGL_COLOR_COMPONENT_TYPE_FLOAT_EXT;
    case EGL_CONFIG_CAVEAT:
        return value == EGL_NONE || value == EGL_SLOW_CONFIG || value == EGL_NON_CONFORMANT_CONFIG;
    case EGL_TRANSPARENT_TYPE:
        return value == EGL_NONE || value == EGL_TRANSPARENT_RGB;
    default:
        return value >= 0 || attribute == EGL_LEVEL;
    }
}

static EGLint parse_request(struct config_request *request, const EGLint *list)
{
    config_request_init(request, &language);
    for (struct egl_attributes item = {.narrow = list}; egl_next_attribute(&item);) {
        int *value = config_request_value(request, (int)item.name);
        if (!value || !value_is_legal((EGLint)item.name, (EGLint)item.value)) {
            struct phrase asked = {0};
            phrase_add(&asked, "", "attribute 0x%04x with the value %d", (int)item.name, (int)item.value);
            refusal_report(REFUSED_CONFIG, "eglChooseConfig", asked.text,
                           "the attributes and values of EGL 1.5");
            return EGL_BAD_ATTRIBUTE;
        }
        *value = (int)item.value;
    }
    if (!(*config_request_value(request, EGL_SURFACE_TYPE) & EGL_WINDOW_BIT))
        *config_request_value(request, EGL_NATIVE_VISUAL_TYPE) = EGL_DONT_CARE;
    return EGL_SUCCESS;
}

/* Keeps the configs that suit a pixmap, and returns their number. */
static size_t keep_depth(const struct config **configs, size_t count, int depth)
{
    struct phrase asked = {0}, offered = {0};
    phrase_add(&asked, "", "a match for a pixmap of depth %d", depth);
    phrase_add(&offered, "", "depth %d", configs[0]->visual_depth);

    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        if (configs[i]->visual_depth == depth)
            configs[kept++] = configs[i];
    }
    if (!kept)
        refusal_report(REFUSED_CONFIG, "eglChooseConfig", asked.text, offered.text);
    return kept;
}

EXPORT EGLBoolean eglChooseConfig(EGLDisplay handle, const EGLint *attributes, EGLConfig *configs,
                                  EGLint capacity, EGLint *count)
{
    EGL_ENTER_DISPLAY(handle);
    EGL_REQUIRE(count, EGL_BAD_PARAMETER);
    struct config_request request;
    EGL_TRY(parse_request(&request, attributes));

    struct x11_geometry pixmap = {0};
    int pixmap_id = *config_request_value(&request, EGL_MATCH_NATIVE_PIXMAP);
    if (pixmap_id != EGL_NONE) {
        xcb_connection_t *server = display->connection ? display->connection->xcb : NULL;
        EGL_REQUIRE(server && x11_get_geometry(server, pixmap_id, &pixmap), EGL_BAD_NATIVE_PIXMAP);
    }

    const struct config *chosen[MAX_EGL_CONFIGS];
    size_t found = config_choose(&request, display->configs, display->config_count, chosen);
    if (!found)
        config_report_refusal("eglChooseConfig", &request, display->configs, display->config_count);
    else if (pixmap.depth)
        found = keep_depth(chosen, found, pixmap.depth);

    *count = configs ? CLAMP(capacity, 0, (EGLint)found) : (EGLint)found;
    for (EGLint i = 0; configs && i < *count; i++)
        configs[i] = (EGLConfig)chosen[i];
    return EGL_TRUE;
}

EXPORT EGLBoolean eglGetConfigs(EGLDisplay handle, EGLConfig *configs, EGLint capacity, EGLint *count)
{
    EGL_ENTER_DISPLAY(handle);
    EGL_REQUIRE(count, EGL_BAD_PARAMETER);
    *count = configs ? CLAMP(capacity, 0, (EGLint)display->config_count) : (EGLint)display->config_count;
    for (EGLint i = 0; configs && i < *count; i++)
        configs[i] = &display->configs[i];
    return EGL_TRUE;
}

EXPORT EGLBoolean eglGetConfigAttrib(EGLDisplay handle, EGLConfig config_handle, EGLint attribute,
                                     EGLint *value)
{
    EGL_ENTER_DISPLAY(handle);
    const struct config *config = config_find(display->configs, display->config_count, config_handle);
    EGL_REQUIRE(config, EGL_BAD_CONFIG);
    EGL_REQUIRE(value, EGL_BAD_PARAMETER);
    EGL_REQUIRE(get_attribute(config, attribute, value), EGL_BAD_ATTRIBUTE);
    return EGL_TRUE;
}
