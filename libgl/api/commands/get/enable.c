#include "api/commands/get/enable.h"

#include "api/base/query_value.h"
#include "api/commands/get/by_unit.h"
#include "api/commands/vertex_array/functions.h"
#include "api/state/context.h"
#include "api/state/materials.h"

static ALWAYS_INLINE bool is_available(struct context *ctx, GLenum cap, unsigned flags, unsigned unit)
{
    bool fits = query_is_offered(&ctx->offer, flags) && (!(flags & PER_UNIT) || unit < MAX_TEXTURE_COORDS);
    return LIKELY(fits) || query_available(ctx, "cap", cap, flags);
}

/* EXT_vertex_array switches arrays with glEnable, and programs still do. False if `cap` is no array. */
static bool switch_array(struct context *ctx, GLenum cap, bool enabled)
{
    switch (cap) {
#define IS_ENABLED(name, ...) case name:
#include "api/commands/get/queries.def"
        if (query_available(ctx, "cap", cap, FIXED_FUNCTION))
            vao_switch_named(ctx, ctx->vertex.vao, enabled, cap);
        return true;
    default:
        return false;
    }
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
#include "api/commands/get/queries.def"
    default:
        if (!switch_array(ctx, cap, enabled))
            api_bad_enum(ctx, "cap", cap);
        return false;
    }
}

static void set_enabled(struct context *ctx, GLenum cap, unsigned unit, bool enabled)
{
    if (cap == GL_BLEND) {
        SET_STATE(ctx->state.color.blend_enables, enabled ? ALL_DRAW_BUFFERS : 0, DIRTY_BLEND);
        return;
    }
    if (cap == GL_SCISSOR_TEST) {
        SET_STATE(ctx->state.scissor.tests, enabled ? ALL_VIEWPORTS : 0, DIRTY_VIEWPORT);
        return;
    }
    if (!store(ctx, cap, unit, enabled))
        return;
    if (cap == GL_COLOR_MATERIAL)
        materials_take_color(ctx);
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

/* The index's bit among those of the capability, or 0 after an error. */
static unsigned indexed_bit(struct context *ctx, GLenum target, GLuint index)
{
    bool scissors = target == GL_SCISSOR_TEST && offer_has_viewport_arrays(&ctx->offer);
    unsigned count = scissors ? MAX_VIEWPORTS : MAX_COLOR_BUFFERS;
    REQUIRE_ENUM_OR(0, scissors || target == GL_BLEND, target);
    REQUIRE_OR(0, index < count, GL_INVALID_VALUE, "index %u is not below %u", index, count);
    return BIT(index);
}

static void set_enabled_at(struct context *ctx, GLenum target, GLuint index, bool enabled)
{
    if (unit_state_name(ctx, target)) {
        FOR_UNIT(target, index, set_enabled(ctx, target, index, enabled));
        return;
    }
    struct general_state *state = &ctx->state;
    unsigned bit = indexed_bit(ctx, target, index), set = enabled ? bit : 0;
    if (target == GL_BLEND)
        SET_STATE(state->color.blend_enables, (state->color.blend_enables & ~bit) | set, DIRTY_BLEND);
    else
        SET_STATE(state->scissor.tests, (state->scissor.tests & ~bit) | set, DIRTY_VIEWPORT);
}

void api_Enablei(struct context *ctx, GLenum target, GLuint index)
{
    set_enabled_at(ctx, target, index, true);
}

void api_Disablei(struct context *ctx, GLenum target, GLuint index)
{
    set_enabled_at(ctx, target, index, false);
}

GLboolean api_IsEnabledi(struct context *ctx, GLenum target, GLuint index)
{
    if (unit_state_name(ctx, target)) {
        GLboolean enabled = GL_FALSE;
        FOR_UNIT(target, index, enabled = api_IsEnabled(ctx, target));
        return enabled;
    }
    unsigned enables = target == GL_BLEND ? ctx->state.color.blend_enables : ctx->state.scissor.tests;
    return (enables & indexed_bit(ctx, target, index)) != 0;
}

/* Arrays are the client's state, which lists do not hold. */
void save_Enable(struct context *ctx, GLenum cap)
{
    if (!switch_array(ctx, cap, true))
        record_Enable(ctx, cap);
}

void save_Disable(struct context *ctx, GLenum cap)
{
    if (!switch_array(ctx, cap, false))
        record_Disable(ctx, cap);
}

/* How many units of a capability the groups in `mask` save. All but `mask` are constants. */
static ALWAYS_INLINE unsigned saved_units(unsigned flags, GLbitfield groups, GLbitfield mask)
{
    return !(groups & mask) ? 0 : flags & PER_UNIT ? MAX_TEXTURE_COORDS : 1;
}

void enables_save(struct context *ctx, struct saved_enables *saved, GLbitfield mask)
{
    *saved =
        (struct saved_enables){.blend = ctx->state.color.blend_enables, .scissor = ctx->state.scissor.tests};
#define ENABLE_BIT(cap, flags, groups, dirty, field, bit)                    \
    for (unsigned unit = 0; unit < saved_units(flags, groups, mask); unit++) \
        saved->units[CAPABILITY_##cap] |= (bool)((field) & (bit)) << unit;
#include "api/commands/get/queries.def"
}

void enables_restore(struct context *ctx, const struct saved_enables *saved, GLbitfield mask)
{
    static const GLenum caps[] = {
#define ENABLE_BIT(cap, ...) cap,
#include "api/commands/get/queries.def"
    };
    struct saved_enables now;
    enables_save(ctx, &now, mask);
    for (size_t i = 0; i < CAPABILITY_COUNT; i++) {
        FOR_EACH_BIT(unit, saved->units[i] ^ now.units[i])
            set_enabled(ctx, caps[i], unit, saved->units[i] & BIT(unit));
    }
    if (mask & (GL_COLOR_BUFFER_BIT | GL_ENABLE_BIT))
        SET_STATE(ctx->state.color.blend_enables, saved->blend, DIRTY_BLEND);
    if (mask & GL_ENABLE_BIT)
        SET_STATE(ctx->state.scissor.tests, saved->scissor, DIRTY_VIEWPORT);
}
