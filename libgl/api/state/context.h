/* A GL context: what it offers, each part of its state, and what is derived from them. */
#pragma once

#include "api/base/dirty.h"
#include "api/base/error.h"
#include "api/base/names.h"
#include "api/base/vocabulary.h"
#include "api/commands.h"
#include "api/objects/surface.h"
#include "api/state/arb.h"
#include "api/state/attrib.h"
#include "api/state/debug.h"
#include "api/state/detour.h"
#include "api/state/general.h"
#include "api/state/list.h"
#include "api/state/pixel.h"
#include "api/state/program.h"
#include "api/state/texture.h"
#include "api/state/vertex.h"
#include "core/device.h"
#include "offer/offer.h"

/* The answers of glGetString that depend on the offer. */
struct context_strings {
    char version[64], language[32], extensions[EXTENSION_STRING_SIZE];
};

struct context {
    uint32_t gates;       /* enum gate */
    const char *command;  /* the GL call in progress, for messages */
    uint32_t dirty;       /* enum dirty */
    uint64_t stale_banks; /* a bit for each uniform bank that no longer matches the state */

    struct offer offer;
    GLbitfield flags; /* GL_CONTEXT_FLAGS */
    bool reset_notice, release_without_flush;
    bool used_surface; /* It has drawn to or read from a surface since that was bound. */
    bool (*open_egl_image)(const void *handle, struct chain_view *holder); /* as in struct context_options */
    struct general_state state;
    struct vertex_state vertex;
    struct texture_state texture;
    struct pixel_state pixel;
    struct program_state program;
    struct arb_state arb;
    struct list_state lists;
    struct attrib_stack attrib_stack, client_attrib_stack;
    struct debug_state debug;
    struct detour_state detour;
    GLenum error;

    struct share_group *shared;
    struct private_names names;
    struct surface *draw_surface, *read_surface; /* or NULL */
    bool had_surface;
    unsigned seen_shared_stamp, seen_surface_stamps[2];

    /* Derived from the state above by validate.c. */
    enum draw_kind draw_kind;
    enum primitive_class primitive_class;
    struct pipeline pipeline;
    struct device *device;

    /* These follow from the offer. */
    struct vocabulary vocabulary;
    struct context_strings strings;
};

/* Every GLenum parameter of a command has passed this, unless commands.txt calls it unchecked. */
static inline bool enum_exists(const struct context *ctx, GLenum value)
{
    return vocabulary_has_enum(&ctx->vocabulary, value);
}

static inline struct selectors selectors_save(const struct context *ctx)
{
    return (struct selectors){ctx->texture.active_unit, ctx->vertex.client_unit,
                              ctx->state.transform.matrix_mode};
}

static inline void selectors_restore(struct context *ctx, struct selectors saved)
{
    ctx->texture.active_unit = saved.active_unit;
    ctx->vertex.client_unit = saved.client_unit;
    ctx->state.transform.matrix_mode = saved.matrix_mode;
}

/* The core profile binds only the names that it has generated. False after an error. */
static inline bool check_bindable(struct context *ctx, struct name_table *table, GLuint name)
{
    REQUIRE_OR(false, ctx->offer.profile != PROFILE_CORE || !name || names_in_use(table, name),
               GL_INVALID_OPERATION, "name %u has not been generated", name);
    return true;
}

/* The run of binding points that a command of ARB_multi_bind is given. False after an error. */
static inline bool check_binding_run(struct context *ctx, GLuint first, GLsizei count, unsigned limit)
{
    REQUIRE_OR(false, count >= 0, GL_INVALID_VALUE, "count %d is negative", count);
    REQUIRE_OR(false, (uint64_t)first + count <= limit, GL_INVALID_OPERATION,
               "%d binding points from %u on go beyond the %u that exist", count, first, limit);
    return true;
}

/* Call after changing what draws derive from a shared object: the other contexts then get DIRTY_SHARED. */
static inline void share_group_touch(struct context *ctx)
{
    /* This context sets its own dirty bits, so it skips its own stamp unless it has missed another. */
    if (atomic_fetch_add(&ctx->shared->stamp, 1) == ctx->seen_shared_stamp)
        ctx->seen_shared_stamp++;
}
