#include "xvfb.h"

#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <unistd.h>

#include "files.h"
#include "process.h"

enum { START_MILLISECONDS = 30000 };

static struct process server;

static void stop_server(void)
{
    process_stop(&server, server.pid);
    process_wait(&server);
}

void xvfb_start_if_needed(void)
{
    const char *display = getenv("DISPLAY");
    if (display && *display)
        return;
    if (!process_find_program("Xvfb"))
        fail("there is no display, and Xvfb was not found. Set DISPLAY, or install it: apt install xvfb");

    /* The server picks a free number, and writes it to the pipe when it is ready. */
    int ends[2];
    if (pipe(ends) != 0)
        fail("cannot start Xvfb: %s", strerror(errno));
    static const char *arguments[] = {"Xvfb", "-displayfd", NULL, "-noreset",     "-nolisten",
                                      "tcp",  "-screen",    "0",  "1920x1200x24", NULL};
    arguments[2] = text("%d", ends[1]);
    server = (struct process){.arguments = arguments, .log = scratch_path("xvfb.log")};
    process_start(&server);
    atexit(stop_server);
    close(ends[1]);

    char number[16] = "";
    FILE *answer = fdopen(ends[0], "r");
    if (!answer || poll(&(struct pollfd){ends[0], POLLIN, 0}, 1, START_MILLISECONDS) != 1 ||
        !fgets(number, sizeof(number), answer)) {
        show_log(server.log);
        fail("Xvfb did not start. Set DISPLAY to a running X server.");
    }
    fclose(answer);
    number[strcspn(number, "\n")] = '\0';
    setenv("DISPLAY", text(":%s", number), true);
    say("started Xvfb on :%s", number);
}
