/* What a call has selected for its own length, and must put back (api/commands/detour/). */
#pragma once

#include "api/base/names.h"

/* The state that tells other commands which unit or matrix they mean. */
struct selectors {
    unsigned active_unit, client_unit;
    GLenum matrix_mode;
};

struct borrowed_binding {
    struct object **place;
    struct object *object; /* with a reference */
};

enum { MAX_BORROWED_BINDINGS = 2 };

struct detour_state {
    bool active;
    struct selectors selectors;
    unsigned dirty; /* enum dirty */
    unsigned borrowed_count;
    struct borrowed_binding borrowed[MAX_BORROWED_BINDINGS];
};
