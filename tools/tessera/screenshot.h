/* The command's side of winsys/screenshot_protocol.h. */
#pragma once

#include "frames.h"
#include "process.h"

struct screenshots {
    struct process process;
    const struct frame_set *frames;
    const char *folder;  /* where the chosen frames are saved; NULL to only count them */
    unsigned stop_after; /* or 0 */

    unsigned seen;
};

/* Runs the process, which has to be on Tessera, and gives the status of waitpid(). */
int screenshots_take(struct screenshots *screenshots);
