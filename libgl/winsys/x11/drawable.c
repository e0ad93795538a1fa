/*
 * The back buffer keeps its contents across a swap, as programs that never clear expect. So a frame that
 * builds on the last waits until the server has read that picture. A frame that starts by overwriting
 * everything moves to a second picture instead, and is recorded while the first is drawn and copied.
 */
#include "winsys/x11/drawable.h"

#include <stdlib.h>

#include "winsys/screenshot.h"
#include "winsys/x11/courier.h"
#include "winsys/x11/picture.h"
#include "winsys/x11/resize.h"

struct x11_drawable {
    struct drawable drawable;
    struct x11_watcher watcher;
    struct x11_target target;
    enum x11_kind kind;
    struct resize_watch resize;
    struct courier_barrier barrier;
    bool replaced, raises_io_errors;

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
        resize_watch_pause(&x11->resize, x11->target.connection);
    return x11;
}

static void leave(struct x11_drawable *x11)
{
    if (x11->target.connection)
        resize_watch_resume(&x11->resize, x11->target.connection);
    pthread_mutex_unlock(&x11->drawable.mutex);
}

/*
 * A program that only draws would never learn from Xlib that its server has died, and would draw for ever.
 * The handler usually ends the process, so the caller holds no lock.
 */
static void raise_io_error(struct x11_drawable *x11)
{
    pthread_mutex_lock(&x11->drawable.mutex);
    const struct x11_connection *connection = x11->target.connection;
    bool lost = x11->raises_io_errors && connection && xcb.connection_has_error(connection->xcb);
    Display *display = lost ? connection->xlib : NULL;
    pthread_mutex_unlock(&x11->drawable.mutex);
    if (display)
        xlib.XSync(display, False);
}

static void wait_for_frames(struct x11_drawable *x11)
{
    x11_picture_wait(&x11->backs[0], &x11->target);
    x11_picture_wait(&x11->backs[1], &x11->target);
    x11->barrier.display = NULL;
}

static void destroy_pictures(struct x11_drawable *x11)
{
    x11_picture_destroy(&x11->front, &x11->target);
    x11_picture_destroy(&x11->backs[0], &x11->target);
    x11_picture_destroy(&x11->backs[1], &x11->target);
    x11->shown = NULL;
}

static struct drawable_size size_of(const struct x11_target *target)
{
    return (struct drawable_size){MIN(target->width, MAX_IMAGE_SIZE), MIN(target->height, MAX_IMAGE_SIZE)};
}

static void ask_about_window(struct x11_drawable *x11)
{
    struct x11_target *target = &x11->target;
    struct x11_geometry geometry;
    enum window_fate fate = resize_watch_ask(&x11->resize, target->connection, &geometry);
    if (fate != WINDOW_DESTROYED) {
        /* The other two signs are for a server that has no Present extension. */
        x11->replaced |= fate == WINDOW_REPLACED || target->gone || geometry.depth != target->layout.depth;
        target->width = geometry.width;
        target->height = geometry.height;
    }
    target->changed = fate == WINDOW_DESTROYED;
    if (fate != WINDOW_EXISTS)
        target->gone = true;
}

static void follow_size(struct x11_drawable *x11)
{
    const struct x11_connection *connection = x11->target.connection;
    if (connection && x11->kind == X11_WINDOW &&
        (x11->target.changed || resize_watch_has_news(&x11->resize, connection)))
        ask_about_window(x11);
}

static struct drawable_size measure(struct drawable *drawable)
{
    struct x11_drawable *x11 = enter(&drawable->surface);
    follow_size(x11);
    struct drawable_size size = size_of(&x11->target);
    leave(x11);
    return size;
}

static void update(struct surface *surface)
{
    struct x11_drawable *x11 = enter(surface);
    follow_size(x11);
    struct drawable_size size = size_of(&x11->target);
    if (size.width != surface->width || size.height != surface->height) {
        destroy_pictures(x11);
        surface_resize(surface, size.width, size.height);
    }
    leave(x11);
}

static bool create_picture(struct x11_drawable *x11, struct x11_picture *picture)
{
    const struct surface *surface = &x11->drawable.surface;
    return x11_picture_create(picture, &x11->target, surface->width, surface->height);
}

static void fetch_front(struct x11_drawable *x11)
{
    const struct image *image = &x11->front.image;
    if (!image->storage || !x11->target.connection)
        return;
    wait_for_frames(x11);
    resource_wait(&image->storage->resource, ACCESS_WRITE);
    x11_target_get(&x11->target, image);
}

static const struct image *front_image(struct x11_drawable *x11)
{
    struct image *image = &x11->front.image;
    if (image->storage)
        return image;
    if (!create_picture(x11, &x11->front))
        return NULL;
    if (x11->shown)
        drawable_copy(NULL, &x11->shown->image, image);
    else
        fetch_front(x11);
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
    if (buffer == SURFACE_BACK && x11->backs[x11->back].carrier) {
        x11->back ^= 1;
        surface_note_new_image(surface);
    }
    pthread_mutex_unlock(&x11->drawable.mutex);
}

static void show_front(struct surface *surface)
{
    struct x11_drawable *x11 = enter(surface);
    if (x11->front.image.storage) {
        wait_for_frames(x11);
        x11_picture_show(&x11->front, &x11->target);
        x11_picture_wait(&x11->front, &x11->target);
        if (!surface->format.double_buffered)
            screenshot_offer(&x11->front.image);
    }
    /* Without swaps, this is the moment to have the size looked at again. */
    surface->stamp++;
    leave(x11);
}

static void show_back(struct x11_drawable *x11, struct context *ctx)
{
    struct x11_target *target = &x11->target;
    struct x11_picture *picture = &x11->backs[x11->back], *previous = &x11->backs[x11->back ^ 1];
    if (!target->connection)
        return;
    xcb_connection_t *courier = ctx && picture->segment ? x11_connection_courier(target->connection) : NULL;
    /* The server keeps requests in order only within a connection, and the queue only among its tasks. */
    if (previous->carrier != (courier ? courier : target->connection->xcb))
        x11_picture_wait(previous, target);
    if (!courier) {
        resource_wait(x11->barrier.frames, ACCESS_READ);
        x11_picture_show(picture, target);
        return;
    }

    /* The round trip puts the frame behind what the application has asked for, such as mapping the window. */
    if (x11->resize.doubtful)
        ask_about_window(x11);
    x11_picture_queue(picture, target, ctx, courier, x11->barrier.frames);
    courier_raise_barrier(&x11->barrier, target->connection->xlib, courier);
}

static void swap(struct drawable *drawable, struct context *ctx)
{
    struct x11_drawable *x11 = enter(&drawable->surface);
    const struct x11_picture *picture = &x11->backs[x11->back];
    /* GLX 1.4, section 3.3.10: swapping a pixmap does nothing. */
    if (x11->kind == X11_WINDOW && picture->image.storage) {
        show_back(x11, ctx);
        if (x11->front.image.storage)
            drawable_copy(ctx, &picture->image, &x11->front.image);
        x11->shown = picture;
        drawable->surface.stamp++;
    }
    leave(x11);
    raise_io_error(x11);
}

static void wait_until_shown(struct drawable *drawable)
{
    struct x11_drawable *x11 = from_surface(&drawable->surface);
    pthread_mutex_lock(&drawable->mutex);
    wait_for_frames(x11);
    pthread_mutex_unlock(&drawable->mutex);
    courier_forget_barrier(&x11->barrier);
}

static void flushed(struct surface *surface, bool finished)
{
    struct x11_drawable *x11 = from_surface(surface);
    if (finished)
        wait_until_shown(&x11->drawable);
    raise_io_error(x11);
}

static void reload_front(struct drawable *drawable)
{
    struct x11_drawable *x11 = enter(&drawable->surface);
    x11->shown = NULL;
    fetch_front(x11);
    leave(x11);
}

/* A drawable that is current outlives its Display, and is then drawn to without being shown. */
static void disconnect(struct x11_watcher *watcher)
{
    struct x11_drawable *x11 = CONTAINER_OF(watcher, struct x11_drawable, watcher);
    struct x11_connection *connection = x11->target.connection;
    pthread_mutex_lock(&x11->drawable.mutex);
    wait_for_frames(x11);
    resize_watch_stop(&x11->resize, connection);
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
    resource_release(x11->barrier.frames);
    free(x11);
}

static const struct drawable_class x11_class = {
    .hooks =
        {.update = update, .color = color, .discard = discard, .show_front = show_front, .flushed = flushed},
    .measure = measure,
    .swap = swap,
    .wait_until_shown = wait_until_shown,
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

static void free_resource(struct resource *resource)
{
    free(resource);
}

enum x11_result x11_drawable_create(struct x11_connection *connection, xcb_drawable_t id, enum x11_kind kind,
                                    const struct surface_format *format, struct drawable **created)
{
    struct x11_drawable *x11 = calloc(1, sizeof(*x11));
    /* Work that is done keeps this for a while, so it can outlive the drawable. */
    struct resource *frames = calloc(1, sizeof(*frames));
    struct x11_geometry geometry;
    enum x11_result result =
        x11 && frames ? open_target(&x11->target, connection, id, kind, &geometry) : X11_OUT_OF_MEMORY;
    if (result != X11_SUCCESS) {
        free(frames);
        free(x11);
        return result;
    }

    resource_init(frames, free_resource);
    x11->barrier.frames = frames;
    struct drawable_size size = size_of(&x11->target);
    drawable_init(&x11->drawable, &x11_class, format, size.width, size.height);
    x11->kind = kind;
    if (kind == X11_WINDOW)
        resize_watch_start(&x11->resize, connection, id, geometry.root);
    x11->watcher.closing = disconnect;
    handle_add(&connection->watchers, &x11->watcher.handle);
    connection->references++;
    *created = &x11->drawable;
    return X11_SUCCESS;
}

void x11_drawable_raise_io_errors(struct drawable *drawable)
{
    from_surface(&drawable->surface)->raises_io_errors = true;
}

bool x11_drawable_replaced(struct drawable *drawable)
{
    struct x11_drawable *x11 = enter(&drawable->surface);
    struct x11_target *target = &x11->target;
    /* An ID of the application's own cannot be used again without a request, which the watch notices. */
    if (target->connection && !x11_owns_id(target->connection->xcb, target->drawable))
        target->changed = true;
    follow_size(x11);
    bool replaced = x11->replaced;
    leave(x11);
    return replaced;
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
