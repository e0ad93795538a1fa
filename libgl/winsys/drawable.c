#include "winsys/drawable.h"

#include "api/lifecycle.h"
#include "winsys/screenshot.h"

void drawable_init(struct drawable *drawable, const struct drawable_class *class,
                   const struct surface_format *format, int width, int height)
{
    *drawable = (struct drawable){
        .surface = {.hooks = &class->hooks, .format = *format},
        .class = class,
        .mutex = PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP,
        .references = 1,
    };
    surface_resize(&drawable->surface, width, height);
}

struct drawable *drawable_retain(struct drawable *drawable)
{
    if (drawable)
        drawable->references++;
    return drawable;
}

void drawable_release(struct drawable *drawable)
{
    if (!drawable || --drawable->references > 0)
        return;
    surface_destroy_buffers(&drawable->surface);
    drawable->class->destroy(drawable);
}

struct drawable_size drawable_current_size(struct drawable *drawable)
{
    if (drawable->class->measure)
        return drawable->class->measure(drawable);
    return (struct drawable_size){drawable->surface.width, drawable->surface.height};
}

const struct image *drawable_complete(struct drawable *drawable, enum surface_buffer buffer)
{
    surface_complete(&drawable->surface, context_current(), buffer);
    return drawable->class->hooks.color(&drawable->surface, buffer);
}

void drawable_swap(struct drawable *drawable)
{
    if (!drawable->surface.format.double_buffered) {
        if (context_current())
            context_finish(context_current());
        return;
    }
    const struct image *back = drawable_complete(drawable, SURFACE_BACK);
    if (back) {
        drawable->class->swap(drawable);
        screenshot_offer(back);
    }
}

void drawable_wait_until_shown(struct drawable *drawable)
{
    if (drawable && drawable->class->wait_until_shown)
        drawable->class->wait_until_shown(drawable);
}

void drawable_finish(struct drawable *drawable)
{
    if (drawable->class->hooks.flushed)
        drawable->class->hooks.flushed(&drawable->surface, true);
}
