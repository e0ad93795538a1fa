/*
 * How `tessera run` gets frames out of a program. It listens on a Unix socket whose path is in the variable
 * below. For each frame the driver connects, sends a header and reads a one-byte answer. If that is
 * SCREENSHOT_SEND, it sends BGRA rows from the top down. It goes on when the command hangs up.
 */
#pragma once

#include <stdint.h>

#define SCREENSHOT_VARIABLE "TESSERA_CAPTURE_SOCKET"

struct screenshot_header {
    uint32_t width, height;
};

enum { SCREENSHOT_SEND = 'y' };
