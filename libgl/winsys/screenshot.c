#include "winsys/screenshot.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include "base/retry.h"
#include "core/queue/fence.h"
#include "winsys/screenshot_protocol.h"

/* Set once it is known that nobody listens. */
static atomic_bool unwanted;

bool screenshots_wanted(void)
{
    return !unwanted && secure_getenv(SCREENSHOT_VARIABLE);
}

static int connect_to_command(void)
{
    const char *path = secure_getenv(SCREENSHOT_VARIABLE);
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    if (!path || strlen(path) >= sizeof(address.sun_path))
        return -1;
    memcpy(address.sun_path, path, strlen(path) + 1);

    int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
    if (fd >= 0 && TEMP_FAILURE_RETRY(connect(fd, (struct sockaddr *)&address, sizeof(address))) != 0) {
        close(fd);
        return -1;
    }
    return fd;
}

static bool send_all(int fd, const void *data, size_t size)
{
    for (size_t done = 0; done < size;) {
        ssize_t sent = TEMP_FAILURE_RETRY(send(fd, (const char *)data + done, size - done, MSG_NOSIGNAL));
        if (sent < 0)
            return false;
        done += sent;
    }
    return true;
}

/* 0 if the command has hung up. */
static char receive_answer(int fd)
{
    char answer = 0;
    return TEMP_FAILURE_RETRY(recv(fd, &answer, 1, 0)) == 1 ? answer : 0;
}

void screenshot_offer(const struct image *image)
{
    if (atomic_load_explicit(&unwanted, memory_order_relaxed) || !image || image->format != FORMAT_BGRA8)
        return;
    int fd = connect_to_command();
    if (fd < 0) {
        atomic_store(&unwanted, true);
        return;
    }

    struct screenshot_header header = {image->width, image->height};
    if (send_all(fd, &header, sizeof(header)) && receive_answer(fd) == SCREENSHOT_SEND) {
        resource_wait(&image->storage->resource, ACCESS_READ);
        int y = image->height - 1;
        while (y >= 0 && send_all(fd, image_pixel(image, 0, y, 0), (size_t)image->width * 4))
            y--;
        receive_answer(fd);
    }
    close(fd);
}
