#include "base/file.h"

#include <errno.h>
#include <pthread.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <unistd.h>

#include "base/retry.h"

struct signal_state {
    sigset_t blocked, pending;
};

static void hold_signals(struct signal_state *before)
{
    sigset_t fatal;
    sigemptyset(&fatal);
    sigaddset(&fatal, SIGPIPE);
    sigaddset(&fatal, SIGXFSZ);
    pthread_sigmask(SIG_BLOCK, &fatal, &before->blocked);
    sigpending(&before->pending);
}

/* Takes back the signal that a failed call has raised. One that was pending already is the host's. */
static void restore_signals(const struct signal_state *before, bool failed)
{
    int raised = errno == EPIPE ? SIGPIPE : errno == EFBIG ? SIGXFSZ : 0;
    if (failed && raised && !sigismember(&before->pending, raised)) {
        sigset_t ours;
        sigemptyset(&ours);
        sigaddset(&ours, raised);
        sigtimedwait(&ours, NULL, &(struct timespec){0});
    }
    pthread_sigmask(SIG_SETMASK, &before->blocked, NULL);
}

bool file_print(int fd, const char *format, ...)
{
    char text[2048];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof(text), format, arguments);
    va_end(arguments);

    struct signal_state before;
    hold_signals(&before);
    ssize_t written = TEMP_FAILURE_RETRY(write(fd, text, strlen(text)));
    restore_signals(&before, written < 0);
    return written == (ssize_t)strlen(text);
}

bool file_resize(int fd, size_t size)
{
    struct signal_state before;
    hold_signals(&before);
    bool resized = ftruncate(fd, (off_t)size) == 0;
    restore_signals(&before, !resized);
    return resized;
}
