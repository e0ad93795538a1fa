/*
 * The back buffer keeps its contents across a swap, as programs that never clear expect. So a frame that
 * builds on the last waits until the server has read that picture. A frame that starts by overwriting
 * everything moves to a second picture instead, and is drawn while the server copies the first.
 */
#include "winsys/x11/drawable.h"

#include <stdlib.h>

#include "api/formats/picture.h"
#include "winsys/screenshot.h"
#include "winsys/x11/picture.h"
#include "winsys/x11/resize.h"

struct x11_drawable {
    struct drawable drawable;
    struct x11_watcher watcher;
    struct x11_target target;
    enum x11_kind kind;
    struct resize_watch resize;
    struct drawable_size size; /* as the server last gave it */

    struct x11_picture front, backs[2];
    unsigned back;                   /* the one that is the back buffer now */
    const struct x11_picture *shown; /* the one that still holds the last frame, or NULL */
};

static struct x11_drawable *from_surface(struct surface *surface)
{
    return CONTAINER_OF(surface, struct x11_drawable, drawable.surface);
}

/* Each hook starts and ends with these. */
static struct x11_drawable *enter(struct surface *surface)
{
    struct x11_drawable *x11 = from_surface(surface);
    pthread_mutex_lock(&x11->drawable.mutex);
    if (x11->target.connection)
        resize_watch_pause(&x11->resize, x11->target.connection->xcb);
    return x11;
}

static void leave(struct x11_drawable *x11)
{
    if (x11->target.connection)
        resize_watch_resume(&x11->resize, x11->target.connection->xcb);
    pthread_mutex_unlock(&x11->drawable.mutex);
}

static void destroy_pictures(struct x11_drawable *x11)
{
    x11_picture_destroy(&x11->front, &x11->target);
    x11_picture_destroy(&x11->backs[0], &x11->target);
    x11_picture_destroy(&x11->backs[1], &x11->target);
    x11->shown = NULL;
}

static struct drawable_size size_of(const struct x11_geometry *geometry)
{
    return (struct drawable_size){MIN(geometry->width, MAX_IMAGE_SIZE),
                                  MIN(geometry->height, MAX_IMAGE_SIZE)};
}

static void follow_size(struct x11_drawable *x11)
{
    const struct x11_connection *connection = x11->target.connection;
    if (!connection || x11->kind != X11_WINDOW || !resize_watch_take_news(&x11->resize, connection->xcb))
        return;
    struct x11_geometry geometry;
    if (x11_get_geometry(connection->xcb, x11->target.drawable, &geometry))
        x11->size = size_of(&geometry);
    else
        x11->target.gone = true;
}

static struct drawable_size measure(struct drawable *drawable)
{
    struct x11_drawable *x11 = enter(&drawable->surface);
    follow_size(x11);
    struct drawable_size size = x11->size;
    leave(x11);
    return size;
}

static void update(struct surface *surface)
{
    struct x11_drawable *x11 = enter(surface);
    follow_size(x11);
    if (x11->size.width != surface->width || x11->size.height != surface->height) {
        destroy_pictures(x11);
        surface_resize(surface, x11->size.width, x11->size.height);
    }
    leave(x11);
}

static bool create_picture(struct x11_drawable *x11, struct x11_picture *picture)
{
    const struct surface *surface = &x11->drawable.surface;
    return x11_picture_create(picture, &x11->target, surface->width, surface->height);
}

static const struct image *front_image(struct x11_drawable *x11)
{
    struct image *image = &x11->front.image;
    if (image->storage)
        return image;
    if (!create_picture(x11, &x11->front))
        return NULL;
    if (x11->shown)
        image_copy(&x11->shown->image, image);
    else if (x11->target.connection)
        x11_target_get(&x11->target, image);
    return image;
}

static const struct image *back_image(struct x11_drawable *x11)
{
    struct x11_picture *picture = &x11->backs[x11->back];
    if (!picture->image.storage && !create_picture(x11, picture))
        return NULL;
    x11_picture_wait(picture, &x11->target);
    if (x11->shown == picture)
        x11->shown = NULL;
    return &picture->image;
}

static const struct image *color(struct surface *surface, enum surface_buffer buffer)
{
    struct x11_drawable *x11 = enter(surface);
    const struct image *image = buffer == SURFACE_FRONT ? front_image(x11) : back_image(x11);
    leave(x11);
    return image;
}

static void discard(struct surface *surface, enum surface_buffer buffer)
{
    struct x11_drawable *x11 = from_surface(surface);
    pthread_mutex_lock(&x11->drawable.mutex);
    if (buffer == SURFACE_BACK && x11->backs[x11->back].in_flight) {
        x11->back ^= 1;
        surface->stamp++;
    }
    pthread_mutex_unlock(&x11->drawable.mutex);
}

static void show_front(struct surface *surface)
{
    struct x11_drawable *x11 = enter(surface);
    if (x11->front.image.storage) {
        x11_picture_show(&x11->front, &x11->target);
        x11_picture_wait(&x11->front, &x11->target);
        if (!surface->format.double_buffered)
            screenshot_offer(&x11->front.image);
    }
    /* Without swaps, this is the moment to have the size looked at again. */
    surface->stamp++;
    leave(x11);
}

static void swap(struct drawable *drawable)
{
    struct x11_drawable *x11 = enter(&drawable->surface);
    struct x11_picture *picture = &x11->backs[x11->back];
    /* GLX 1.4, section 3.3.10: swapping a pixmap does nothing. */
    if (x11->kind == X11_WINDOW && picture->image.storage) {
        x11_picture_show(picture, &x11->target);
        if (x11->front.image.storage)
            image_copy(&picture->image, &x11->front.image);
        x11->shown = picture;
        drawable->surface.stamp++;
    }
    if (!picture->in_flight) {
        leave(x11);
        return;
    }
    /* One more request after the flush would cost a write of its own, and wake the server again. */
    resize_watch_resume_after(&x11->resize, picture->fence);
    pthread_mutex_unlock(&drawable->mutex);
}

static void reload_front(struct drawable *drawable)
{
    struct x11_drawable *x11 = enter(&drawable->surface);
    x11->shown = NULL;
    if (x11->front.image.storage && x11->target.connection)
        x11_target_get(&x11->target, &x11->front.image);
    leave(x11);
}

/* A drawable that is current outlives its Display, and is then drawn to without being shown. */
static void disconnect(struct x11_watcher *watcher)
{
    struct x11_drawable *x11 = CONTAINER_OF(watcher, struct x11_drawable, watcher);
    struct x11_connection *connection = x11->target.connection;
    pthread_mutex_lock(&x11->drawable.mutex);
    resize_watch_stop(&x11->resize, connection->xcb, x11->target.drawable);
    x11_target_finish(&x11->target);
    x11->target.connection = NULL;
    x11->target.gone = true;
    pthread_mutex_unlock(&x11->drawable.mutex);

    handle_remove(&connection->watchers, &watcher->handle);
    x11_connection_release(connection);
}

static void destroy(struct drawable *drawable)
{
    struct x11_drawable *x11 = from_surface(&drawable->surface);
    destroy_pictures(x11);
    if (x11->target.connection)
        disconnect(&x11->watcher);
    free(x11);
}

static const struct drawable_class x11_class = {
    .hooks = {.update = update, .color = color, .discard = discard, .show_front = show_front},
    .measure = measure,
    .swap = swap,
    .reload_front = reload_front,
    .destroy = destroy,
};

static enum x11_result open_target(struct x11_target *target, struct x11_connection *connection,
                                   xcb_drawable_t id, enum x11_kind kind, struct x11_geometry *geometry)
{
    if (!connection || !connection->xcb || !x11_get_geometry(connection->xcb, id, geometry) ||
        (x11_window_visual(connection->xcb, id) != 0) != (kind == X11_WINDOW))
        return X11_NO_SUCH_DRAWABLE;
    return x11_target_init(target, connection, id, geometry) ? X11_SUCCESS : X11_WRONG_DEPTH;
}

enum x11_result x11_drawable_create(struct x11_connection *connection, xcb_drawable_t id, enum x11_kind kind,
                                    const struct surface_format *format, struct drawable **created)
{
    struct x11_drawable *x11 = calloc(1, sizeof(*x11));
    if (!x11)
        return X11_OUT_OF_MEMORY;
    struct x11_geometry geometry;
    enum x11_result result = open_target(&x11->target, connection, id, kind, &geometry);
    if (result != X11_SUCCESS) {
        free(x11);
        return result;
    }

    x11->size = size_of(&geometry);
    drawable_init(&x11->drawable, &x11_class, format, x11->size.width, x11->size.height);
    x11->kind = kind;
    if (kind == X11_WINDOW)
        resize_watch_start(&x11->resize, connection, id);
    x11->watcher.closing = disconnect;
    handle_add(&connection->watchers, &x11->watcher.handle);
    connection->references++;
    *created = &x11->drawable;
    return X11_SUCCESS;
}

bool x11_drawable_gone(const struct drawable *drawable)
{
    return drawable->class == &x11_class &&
           CONTAINER_OF(drawable, struct x11_drawable, drawable)->target.gone;
}

enum x11_result x11_copy_to_pixmap(struct x11_connection *connection, xcb_pixmap_t pixmap,
                                   const struct image *image)
{
    struct x11_target target;
    struct x11_geometry geometry;
    enum x11_result result = open_target(&target, connection, pixmap, X11_PIXMAP, &geometry);
    if (result == X11_SUCCESS) {
        x11_target_put(&target, image);
        x11_target_finish(&target);
    }
    return result;
}
