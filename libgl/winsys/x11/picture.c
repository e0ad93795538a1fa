#include "winsys/x11/picture.h"

#include <X11/Xproto.h>
#include <X11/extensions/shmproto.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#include "base/file.h"

/* Every server takes requests of this size, and it holds the widest row. */
enum { PUT_CHUNK_SIZE = 240 * 1024 };

bool x11_target_init(struct x11_target *target, struct x11_connection *connection, xcb_drawable_t drawable,
                     const struct x11_geometry *geometry)
{
    xcb_connection_t *server = connection->xcb;
    *target = (struct x11_target){
        .connection = connection, .drawable = drawable, .width = geometry->width, .height = geometry->height};
    if (!x11_find_layout(server, x11_screen_of_root(server, geometry->root), geometry->depth,
                         &target->layout))
        return false;

    const uint32_t exposures = false;
    target->gc = xcb.generate_id(server);
    x11_ignore(server,
               xcb.create_gc_checked(server, target->gc, drawable, XCB_GC_GRAPHICS_EXPOSURES, &exposures));
    return true;
}

void x11_target_finish(struct x11_target *target)
{
    xcb_connection_t *server = target->connection->xcb;
    x11_ignore(server, xcb.free_gc_checked(server, target->gc));
    xcb.flush(server);
}

void x11_target_put(const struct x11_target *target, const struct image *image)
{
    xcb_connection_t *server = target->connection->xcb;
    uint8_t *chunk = image->width > 0 ? calloc(1, PUT_CHUNK_SIZE) : NULL;
    if (!chunk)
        return;
    size_t row_size = x11_row_size(&target->layout, image->width);
    int chunk_rows = PUT_CHUNK_SIZE / row_size;

    for (int top = 0; top < image->height; top += chunk_rows) {
        int rows = MIN(chunk_rows, image->height - top);
        for (int i = 0; i < rows; i++) {
            const uint8_t *row = image_pixel(image, 0, image->height - 1 - top - i, 0);
            x11_pack_row(&target->layout, chunk + i * row_size, row, image->width);
        }
        x11_ignore(server, xcb.put_image_checked(server, XCB_IMAGE_FORMAT_Z_PIXMAP, target->drawable,
                                                 target->gc, image->width, rows, 0, top, 0,
                                                 target->layout.depth, rows * row_size, chunk));
    }
    xcb.flush(server);
    free(chunk);
}

void x11_target_get(const struct x11_target *target, const struct image *image)
{
    xcb_connection_t *server = target->connection->xcb;
    xcb_get_image_cookie_t cookie = xcb.get_image(server, XCB_IMAGE_FORMAT_Z_PIXMAP, target->drawable, 0, 0,
                                                  image->width, image->height, UINT32_MAX);
    xcb_get_image_reply_t *reply = x11_wait_for_reply(server, cookie.sequence);
    size_t row_size = x11_row_size(&target->layout, image->width);
    if (reply && (size_t)xcb.get_image_data_length(reply) >= row_size * image->height) {
        const uint8_t *row = xcb.get_image_data(reply);
        for (int y = image->height - 1; y >= 0; y--, row += row_size)
            x11_unpack_row(&target->layout, image_pixel(image, 0, y, 0), row, image->width);
    }
    free(reply);
}

/* The server has a mapping of its own, so this may come before or after it detaches. */
static void unmap_storage(struct resource *resource)
{
    struct storage *storage = CONTAINER_OF(resource, struct storage, resource);
    munmap(storage->data, storage->size + STORAGE_PADDING);
    free(storage);
}

static struct storage *map_storage(int fd, size_t size)
{
    if (!file_resize(fd, size + STORAGE_PADDING))
        return NULL;
    struct storage *storage = calloc(1, sizeof(*storage));
    if (!storage)
        return NULL;
    storage->size = size;
    storage->data = mmap(NULL, size + STORAGE_PADDING, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
    if (storage->data == MAP_FAILED) {
        free(storage);
        return NULL;
    }
    resource_init(&storage->resource, unmap_storage);
    return storage;
}

static bool create_shared(struct x11_picture *picture, struct x11_connection *connection, int width,
                          int height)
{
    int fd = memfd_create("tessera", MFD_CLOEXEC);
    if (fd < 0)
        return false;
    size_t row_size = align_up((size_t)width * 4, CACHE_LINE);
    struct storage *storage = map_storage(fd, row_size * height);
    if (!storage) {
        close(fd);
        return false;
    }

    xShmAttachFdReq attach = {.shmseg = xcb.generate_id(connection->xcb), .readOnly = true};
    if (!x11_succeeded(connection->xcb, x11_send(connection->xcb, &x11_shm_extension, X_ShmAttachFd, &attach,
                                                 sizeof(attach), fd))) {
        connection->has_shm = false;
        storage_release(storage);
        return false;
    }

    picture->segment = attach.shmseg;
    picture->image = (struct image){
        .storage = storage,
        .pixels = storage->data + row_size * (height - 1),
        .row_stride = -(ptrdiff_t)row_size,
        .width = width,
        .height = height,
        .samples = 1,
        .format = FORMAT_BGRA8,
    };
    return true;
}

bool x11_picture_create(struct x11_picture *picture, const struct x11_target *target, int width, int height)
{
    struct x11_connection *connection = target->connection;
    if (connection && connection->has_shm && target->layout.is_bgra8 &&
        create_shared(picture, connection, width, height))
        return true;
    return image_create(&picture->image, FORMAT_BGRA8, width, height, 1);
}

void x11_picture_destroy(struct x11_picture *picture, struct x11_target *target)
{
    x11_picture_wait(picture, target);
    if (picture->segment && target->connection) {
        xcb_connection_t *server = target->connection->xcb;
        xShmDetachReq detach = {.shmseg = picture->segment};
        x11_ignore(server, x11_send(server, &x11_shm_extension, X_ShmDetach, &detach, sizeof(detach), -1));
    }
    image_drop(&picture->image);
    *picture = (struct x11_picture){0};
}

/* All that it takes to send a picture. Nobody else touches the picture's receipt until it is sent. */
struct delivery {
    struct x11_picture *picture;
    xcb_connection_t *carrier;
    xShmPutImageReq put; /* without a segment if the pixels have gone through the socket */
};

static struct delivery begin_delivery(struct x11_picture *picture, struct x11_target *target,
                                      xcb_connection_t *carrier)
{
    const struct image *image = &picture->image;
    x11_picture_wait(picture, target);
    picture->carrier = carrier;
    picture->sent = false;
    const xShmPutImageReq put = {
        .drawable = target->drawable,
        .gc = target->gc,
        .totalWidth = -image->row_stride / 4,
        .totalHeight = image->height,
        .srcWidth = image->width,
        .srcHeight = image->height,
        .depth = target->layout.depth,
        .format = XCB_IMAGE_FORMAT_Z_PIXMAP,
        .shmseg = picture->segment,
    };
    return (struct delivery){picture, carrier, put};
}

/* It does not wait for the server, so a stalled one holds up no worker. */
static void deliver(void *data, size_t first UNUSED, size_t end UNUSED)
{
    struct delivery *delivery = data;
    xcb_connection_t *carrier = delivery->carrier;
    xShmPutImageReq *put = &delivery->put;
    if (put->shmseg)
        x11_ignore(carrier, x11_send(carrier, &x11_shm_extension, X_ShmPutImage, put, sizeof(*put), -1));
    /* Requests are carried out in order, so any reply will do. This one also tells how the window is. */
    delivery->picture->receipt = xcb.get_geometry(carrier, put->drawable).sequence;
    delivery->picture->sent = true;
    xcb.flush(carrier);
}

void x11_picture_show(struct x11_picture *picture, struct x11_target *target)
{
    if (!target->connection)
        return;
    struct delivery delivery = begin_delivery(picture, target, target->connection->xcb);
    resource_wait(&picture->image.storage->resource, ACCESS_READ);
    if (!picture->segment)
        x11_target_put(target, &picture->image);
    deliver(&delivery, 0, 1);
}

void x11_picture_queue(struct x11_picture *picture, struct x11_target *target, struct context *ctx,
                       xcb_connection_t *courier, struct resource *frames)
{
    struct delivery delivery = begin_delivery(picture, target, courier);
    const struct task task = {
        .run = deliver,
        .count = 1,
        .data = &delivery,
        .data_size = sizeof(delivery),
        .reads = {&picture->image.storage->resource},
        .writes = {frames},
        .presents = true,
    };
    context_queue_task(ctx, &task);
}

void x11_picture_wait(struct x11_picture *picture, struct x11_target *target)
{
    if (!picture->carrier)
        return;
    resource_wait(&picture->image.storage->resource, ACCESS_WRITE);
    if (picture->sent) {
        xcb_get_geometry_reply_t *reply = x11_wait_for_reply(picture->carrier, picture->receipt);
        if (!reply)
            target->gone = true;
        target->changed |= !reply || reply->width != target->width || reply->height != target->height;
        free(reply);
    }
    picture->carrier = NULL;
}
