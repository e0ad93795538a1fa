/* A GL context: each subfolder's state, and what they share. */
#pragma once

#include "api/commands.h"
#include "api/dirty.h"
#include "api/error.h"
#include "api/lifecycle.h"
#include "api/objects.h"
#include "api/pixel/state.h"
#include "api/program/state.h"
#include "api/state/state.h"
#include "api/texture/state.h"
#include "api/vertex/state.h"
#include "core/device.h"

struct context {
    enum api api;
    const char *command;  /* the GL call in progress, for messages */
    uint32_t dirty;       /* enum dirty */
    uint32_t stale_banks; /* a bit for each uniform bank that no longer matches the state */

    struct general_state state;
    struct vertex_state vertex;
    struct texture_state texture;
    struct pixel_state pixel;
    struct program_state program;
    struct share_group *shared;

    /* Derived from the state above by validate.c. */
    struct pipeline pipeline;
    struct device *device;
};
