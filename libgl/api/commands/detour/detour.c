#include "api/commands/detour/detour.h"

#include "api/commands/call.h"
#include "api/state/arrays.h"
#include "base/assert.h"

void detour_borrow(struct context *ctx, void *binding, unsigned dirty)
{
    struct detour_state *state = &ctx->detour;
    struct object **place = binding;
    ASSERT(state->active && state->borrowed_count < MAX_BORROWED_BINDINGS);
    state->borrowed[state->borrowed_count++] = (struct borrowed_binding){place, object_retain(*place)};
    state->dirty |= dirty;
}

static void leave(struct context *ctx)
{
    struct detour_state *state = &ctx->detour;
    if (!state->active)
        return;
    for (unsigned i = 0; i < state->borrowed_count; i++) {
        object_release(*state->borrowed[i].place);
        *state->borrowed[i].place = state->borrowed[i].object;
    }
    selectors_restore(ctx, state->selectors);
    ctx->dirty |= state->dirty;
    if (state->dirty & DIRTY_ARRAYS)
        arrays_changed(&ctx->vertex);
    state->active = false;
}

/* Pending vertices are drawn first, with the state that they were given under. */
static bool enter(struct context *ctx, const struct detour *detour)
{
    if (!call_admit(ctx, GATE_INSIDE_BEGIN | GATE_VERTICES))
        return false;
    ctx->detour = (struct detour_state){.active = true, .selectors = selectors_save(ctx)};
    if (!detour->select(ctx, detour))
        leave(ctx);
    return ctx->detour.active;
}

/* A list holds the command between two entries of these kinds. */
static void replay_begin(struct context *ctx, const void *detour)
{
    if (!enter(ctx, detour))
        ctx->gates |= GATE_SKIP_ENTRY;
}

static void replay_end(struct context *ctx, UNUSED const void *nothing)
{
    leave(ctx);
}

static const struct list_entry_type begin_entry = {"glCallList", 0, replay_begin, NULL};
static const struct list_entry_type end_entry = {"glCallList", 0, replay_end, NULL};

bool detour_begin(struct context *ctx, struct detour detour, bool listed)
{
    const bool compiles = listed && ctx->gates & GATE_COMPILING;
    if ((!compiles || ctx->lists.mode == GL_COMPILE_AND_EXECUTE) && !enter(ctx, &detour))
        return false;
    struct detour *saved = compiles ? list_append(ctx, &begin_entry, sizeof(detour)) : NULL;
    if (saved)
        *saved = detour;
    return true;
}

void detour_end(struct context *ctx, bool listed)
{
    if (listed && ctx->gates & GATE_COMPILING)
        list_append(ctx, &end_entry, 0);
    leave(ctx);
}
