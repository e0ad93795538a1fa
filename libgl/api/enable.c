#include "api/enable.h"

#include "api/context.h"
#include "api/get.h"
#include "api/state/lighting.h"

static const struct capability {
    GLenum cap;
    unsigned flags;
    GLbitfield groups;
} capabilities[] = {
#define ENABLE_BIT(cap, flags, groups, ...) {cap, flags, groups},
#include "api/queries.def"
};

_Static_assert(ARRAY_SIZE(capabilities) == CAPABILITY_COUNT, "one row for each capability");

static bool is_enabled(const struct context *ctx, GLenum cap, unsigned unit)
{
    switch (cap) {
#define ENABLE_BIT(name, flags, groups, dirty, field, mask) \
    case name:                                              \
        return (field) & (mask);
#include "api/queries.def"
    default:
        return false;
    }
}

static ALWAYS_INLINE bool is_available(struct context *ctx, GLenum cap, unsigned flags, unsigned unit)
{
    bool fits = flags & BIT(ctx->api) && (!(flags & PER_UNIT) || unit < MAX_TEXTURE_COORDS);
    return LIKELY(fits) || query_available(ctx, "cap", cap, flags);
}

/* True if that changed the capability. */
static bool store(struct context *ctx, GLenum cap, unsigned unit, bool enabled)
{
    switch (cap) {
#define ENABLE_BIT(name, flags, groups, dirty_flags, field, mask)                        \
    case name:                                                                           \
        if (!is_available(ctx, cap, flags, unit) || (bool)((field) & (mask)) == enabled) \
            return false;                                                                \
        (field) ^= (mask);                                                               \
        ctx->dirty |= (dirty_flags);                                                     \
        return true;
#include "api/queries.def"
    default:
        api_bad_enum(ctx, "cap", cap);
        return false;
    }
}

static void set_enabled(struct context *ctx, GLenum cap, unsigned unit, bool enabled)
{
    if (!store(ctx, cap, unit, enabled))
        return;
    if (cap == GL_COLOR_MATERIAL)
        lighting_take_color(ctx);
    else if (cap == GL_STENCIL_TEST_TWO_SIDE_EXT)
        ctx->stale_banks |= BIT(BANK_FRAGMENT_OPS);
}

void api_Enable(struct context *ctx, GLenum cap)
{
    set_enabled(ctx, cap, ctx->texture.active_unit, true);
}

void api_Disable(struct context *ctx, GLenum cap)
{
    set_enabled(ctx, cap, ctx->texture.active_unit, false);
}

/* 0 for a capability outside the mask. */
static unsigned saved_unit_count(const struct context *ctx, const struct capability *capability,
                                 GLbitfield mask)
{
    if (!(capability->groups & mask) || !(capability->flags & BIT(ctx->api)))
        return 0;
    return capability->flags & PER_UNIT ? MAX_TEXTURE_COORDS : 1;
}

void enables_save(struct context *ctx, struct saved_enables *saved, GLbitfield mask)
{
    for (size_t i = 0; i < CAPABILITY_COUNT; i++) {
        saved->units[i] = 0;
        for (unsigned unit = saved_unit_count(ctx, &capabilities[i], mask); unit-- > 0;)
            saved->units[i] |= is_enabled(ctx, capabilities[i].cap, unit) << unit;
    }
}

void enables_restore(struct context *ctx, const struct saved_enables *saved, GLbitfield mask)
{
    for (size_t i = 0; i < CAPABILITY_COUNT; i++) {
        for (unsigned unit = saved_unit_count(ctx, &capabilities[i], mask); unit-- > 0;)
            set_enabled(ctx, capabilities[i].cap, unit, saved->units[i] & BIT(unit));
    }
}
