/*
 * Pairing configs with X visuals. Before GLX 1.3 a visual was all that named a config, so each config gets a
 * visual of its own where the server has enough, as one with GLX does. Elsewhere configs share, and a visual
 * stands for the config that it was last handed out for.
 */
#include <stdlib.h>

#include "winsys/glx/display.h"
#include "winsys/x11/visual.h"

enum { MAX_VISUALS = 1024 };

static void add_depth(struct glx_screen *screen, int index, const xcb_screen_t *x_screen, int depth,
                      bool translucent)
{
    xcb_visualid_t visuals[MAX_VISUALS];
    size_t visual_count = x11_list_visuals(x_screen, depth, visuals, MAX_VISUALS);
    if (translucent && visual_count == 0)
        return;

    struct config *configs = screen->configs + screen->config_count;
    size_t count = 0;
    for (unsigned i = 0; i < ALL_FORMATS; i++) {
        struct surface_format format = config_format(i);
        bool deep = config_is_deep(&format);
        if (translucent && (!format.alpha || deep))
            continue;
        configs[count] = (struct config){
            .format = format,
            .id = index * MAX_CONFIGS + (int)++screen->config_count,
            .screen = index,
            .visual = visual_count && !deep ? visuals[count % visual_count] : 0,
            .visual_depth = depth,
        };
        count++;
    }
    for (size_t i = 0; i < visual_count; i++)
        screen->visuals[screen->visual_count++] =
            (struct glx_visual){visuals[i], &configs[i < count && configs[i].visual ? i : 0]};
}

bool glx_screen_init(struct glx_screen *screen, xcb_connection_t *server, int index)
{
    screen->visuals = calloc(2 * MAX_VISUALS, sizeof(*screen->visuals));
    if (!screen->visuals)
        return false;
    const xcb_screen_t *x_screen = x11_screen(server, index);
    int depth = x11_opaque_depth(x_screen);
    add_depth(screen, index, x_screen, depth, false);
    if (depth != TRANSLUCENT_DEPTH)
        add_depth(screen, index, x_screen, TRANSLUCENT_DEPTH, true);
    return true;
}

const struct config *glx_find_config(const struct glx_display *display, GLXFBConfig handle)
{
    const struct config *config = NULL;
    for (int i = 0; i < display->screen_count && !config; i++)
        config = config_find(display->screens[i].configs, display->screens[i].config_count, handle);
    return config;
}

static struct glx_visual *find_visual(const struct glx_screen *screen, VisualID id)
{
    for (size_t i = 0; i < screen->visual_count; i++) {
        if (screen->visuals[i].id == id)
            return &screen->visuals[i];
    }
    return NULL;
}

const struct config *glx_config_of_visual(const struct glx_display *display, const XVisualInfo *info)
{
    if (!info || info->screen < 0 || info->screen >= display->screen_count)
        return NULL;
    const struct glx_screen *screen = &display->screens[info->screen];
    for (size_t i = 0; i < screen->config_count; i++) {
        if (screen->handed_out[i] == info && screen->configs[i].visual == info->visualid)
            return &screen->configs[i];
    }
    const struct glx_visual *visual = find_visual(screen, info->visualid);
    return visual ? visual->config : NULL;
}

XVisualInfo *glx_visual_of_config(struct glx_display *display, const struct config *config)
{
    struct glx_screen *screen = &display->screens[config->screen];
    struct glx_visual *visual = find_visual(screen, config->visual);
    if (!visual)
        return NULL;
    int count;
    XVisualInfo wanted = {.visualid = config->visual, .screen = config->screen};
    XVisualInfo *info =
        xlib.XGetVisualInfo(display->connection->xlib, VisualIDMask | VisualScreenMask, &wanted, &count);

    /* The address may be that of one that the application has freed. */
    for (size_t i = 0; i < screen->config_count; i++) {
        if (screen->handed_out[i] == info)
            screen->handed_out[i] = NULL;
    }
    screen->handed_out[config - screen->configs] = info;
    visual->config = config;
    return info;
}
