#include "screenshot.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include "files.h"
#include "picture.h"
#include "winsys/screenshot_protocol.h"

static bool receive(int fd, void *data, size_t size)
{
    return recv(fd, data, size, MSG_WAITALL) == (ssize_t)size;
}

static bool receive_picture(int fd, const struct picture *picture)
{
    uint8_t *row = allocate(picture->width, 4), *pixel = picture->pixels;
    unsigned y = 0;
    for (; y < picture->height && receive(fd, row, (size_t)picture->width * 4); y++) {
        for (unsigned x = 0; x < picture->width; x++) {
            for (unsigned channel = 0; channel < 3; channel++)
                *pixel++ = row[4 * x + 2 - channel];
        }
    }
    free(row);
    return y == picture->height;
}

static void save_frame(const struct screenshots *screenshots, int fd, struct screenshot_header header)
{
    struct picture picture = picture_make(header.width, header.height);
    const char answer = SCREENSHOT_SEND;
    if (send(fd, &answer, 1, MSG_NOSIGNAL) == 1 && receive_picture(fd, &picture)) {
        const char *path = text("%s/frame-%04u.png", screenshots->folder, screenshots->seen);
        picture_save_png(&picture, path);
        say("saved %s", path);
    }
    free(picture.pixels);
}

static void stop_sender(struct process *process, int fd)
{
    struct ucred sender = {0};
    getsockopt(fd, SOL_SOCKET, SO_PEERCRED, &sender, &(socklen_t){sizeof(sender)});
    /* A script that has started the sender is stopped too, but apitrace has to see its program end. */
    if (!process->log && sender.pid != process->pid)
        process_stop(process, process->pid);
    process_stop(process, sender.pid > 0 ? sender.pid : process->pid);
}

static void take_frame(struct process *process)
{
    struct screenshots *screenshots = CONTAINER_OF(process, struct screenshots, process);
    int fd = accept4(process->watched, NULL, NULL, SOCK_CLOEXEC);
    if (fd < 0)
        return;
    struct screenshot_header header;
    if (receive(fd, &header, sizeof(header)) && MIN(header.width, header.height) > 0 &&
        MAX(header.width, header.height) <= MAX_PICTURE_SIZE) {
        screenshots->seen++;
        if (screenshots->folder && frame_set_has(screenshots->frames, screenshots->seen))
            save_frame(screenshots, fd, header);
        if (screenshots->seen == screenshots->stop_after)
            stop_sender(process, fd);
    }
    close(fd);

    /* The driver takes a refused connection as the sign to stop offering frames. */
    if (screenshots->seen >= MAX(screenshots->frames->last, screenshots->stop_after)) {
        close(process->watched);
        process->on_ready = NULL;
    }
}

int screenshots_take(struct screenshots *screenshots)
{
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    snprintf(address.sun_path, sizeof(address.sun_path), "%s", scratch_path("frames"));
    unlink(address.sun_path);
    int listener = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
    if (listener < 0 || bind(listener, (struct sockaddr *)&address, sizeof(address)) != 0 ||
        listen(listener, SOMAXCONN) != 0)
        fail("cannot listen for frames at %s: %s. Set TMPDIR to another folder.", address.sun_path,
             strerror(errno));

    struct process *process = &screenshots->process;
    process->watched = listener;
    process->on_ready = take_frame;
    setenv(SCREENSHOT_VARIABLE, address.sun_path, true);
    process_start(process);
    unsetenv(SCREENSHOT_VARIABLE);

    int status = process_wait(process);
    if (process->on_ready)
        close(listener);
    return status;
}
