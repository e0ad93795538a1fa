#include "api/derive/validate.h"

#include "api/state/context.h"
#include "api/state/materials.h"

static ALWAYS_INLINE bool take_stamp(unsigned *seen, const atomic_uint *stamp)
{
    unsigned now = atomic_load_explicit(stamp, memory_order_acquire);
    if (LIKELY(now == *seen))
        return false;
    *seen = now;
    return true;
}

void validate_init(struct context *ctx)
{
    ctx->dirty = DIRTY_ALL;
    ctx->stale_banks = UINT64_MAX;
    ctx->pipeline.changed = UINT32_MAX;

    /* These banks are the state itself. */
    ctx->pipeline.banks[BANK_DRAW] = ctx->vertex.fetch.parameters;
    ctx->pipeline.banks[BANK_TEXGEN] = ctx->texture.fixed.planes;
    ctx->pipeline.banks[BANK_TEXENV] = ctx->texture.environment_colors;
    for (enum stage stage = 0; stage < STAGE_COUNT; stage++) {
        ctx->pipeline.banks[BANK_SAMPLERS + stage] = ctx->texture.samplers[stage];
        ctx->pipeline.banks[BANK_IMAGES + stage] = ctx->texture.images[stage].uniforms;
    }
}

void validate_surfaces(struct context *ctx)
{
    bool changed = ctx->draw_surface && take_stamp(&ctx->seen_surface_stamps[0], &ctx->draw_surface->stamp);
    changed |= ctx->read_surface && take_stamp(&ctx->seen_surface_stamps[1], &ctx->read_surface->stamp);
    if (changed) {
        ctx->dirty |= DIRTY_FRAMEBUFFER;
        pixel_surfaces_changed(ctx);
    }
}

/* What the window system and other contexts have done since the last draw. */
static ALWAYS_INLINE void take_outside_changes(struct context *ctx)
{
    validate_surfaces(ctx);
    if (take_stamp(&ctx->seen_shared_stamp, &ctx->shared->stamp))
        ctx->dirty |= DIRTY_SHARED;
}

static ALWAYS_INLINE bool derive(struct context *ctx, unsigned sources, bool (*part)(struct context *ctx))
{
    return !(ctx->dirty & sources) || part(ctx);
}

/* What the fragment kernel may assume about the vertices. */
static void derive_hints(struct pipeline *pipeline, enum draw_kind kind)
{
    struct fragment_hints hints = {0};
    if (kind != DRAW_PIXELS && !pipeline->optional_stages)
        hints = fragment_hints_from(&pipeline->vertex_key);
    if (update_bytes(&pipeline->fragment_key.hints, &hints, sizeof(hints)))
        pipeline->changed |= CHANGED_FRAGMENT_KEY;
}

bool validate_state(struct context *ctx, enum draw_kind kind, enum primitive_class primitive_class)
{
    take_outside_changes(ctx);
    SET_STATE(ctx->draw_kind, kind, DIRTY_DRAW_KIND);
    SET_STATE(ctx->primitive_class, primitive_class, DIRTY_DRAW_KIND);
    if (!ctx->dirty)
        return true;

    bool valid =
        derive(ctx, PIXEL_DERIVES_FROM, pixel_derive) && derive(ctx, PROGRAM_DERIVES_FROM, program_derive) &&
        derive(ctx, TEXTURE_DERIVES_FROM, texture_derive) && derive(ctx, STATE_DERIVES_FROM, state_derive) &&
        derive(ctx, VERTEX_DERIVES_FROM, vertex_derive) && pixel_check_outputs(ctx);
    if (!valid)
        return false;
    if (ctx->dirty & DIRTY_DRAW_KIND)
        derive_hints(&ctx->pipeline, kind);
    ctx->dirty = ctx->texture.sampling == SAMPLING_SETTLED ? 0 : DIRTY_TEXTURES;
    return true;
}

bool validate_topology(struct context *ctx, enum topology topology)
{
    const struct shader *shader = ctx->pipeline.geometry_key.shader,
                        *evaluation = ctx->pipeline.evaluation_key.shader;
    REQUIRE_OR(false, (topology == TOPOLOGY_PATCHES) == (evaluation != NULL), GL_INVALID_OPERATION,
               "tessellation shaders take patches, and nothing else does");
    if (evaluation)
        topology = tessellated_topology(evaluation->tessellation);
    REQUIRE_OR(false, !shader || geometry_takes(shader->geometry, topology), GL_INVALID_OPERATION,
               "the geometry shader takes another kind of primitive");
    return true;
}

enum primitive_class drawn_class(const struct context *ctx)
{
    const struct pipeline *pipeline = &ctx->pipeline;
    unsigned stages = draw_optional_stages(pipeline, ctx->draw_kind);
    if (stages & BIT(STAGE_GEOMETRY))
        return geometry_output_class(pipeline->geometry_key.shader->geometry);
    if (stages & BIT(STAGE_TESS_EVALUATION))
        return topology_class(tessellated_topology(pipeline->evaluation_key.shader->tessellation));
    return ctx->primitive_class;
}

#define BANK_RANGE(first, last) ((BIT64(last) << 1) - BIT64(first))

static void fill_banks(struct context *ctx, unsigned stages, uint64_t banks)
{
    if (banks & BANK_RANGE(BANK_ARRAYS, BANK_CURRENT))
        vertex_fill_banks(ctx, banks);
    if (banks & BANK_RANGE(BANK_MVP, BANK_POLYGON_STIPPLE))
        state_fill_banks(ctx, banks & BANK_RANGE(BANK_MVP, BANK_POLYGON_STIPPLE));
    if (banks & BANK_RANGE(BANK_TEXGEN, BANK_TEXENV))
        texture_fill_banks(ctx, banks);
    if (banks & BANK_RANGE(BANK_TARGET, BANK_PIXEL_SOURCE))
        pixel_fill_banks(ctx, banks);
    if (banks & (BANK_RANGE(BANK_VERTEX_ENV, BANK_FRAGMENT_ENV) | stage_banks(BANK_UNIFORMS, ALL_STAGES) |
                 stage_banks(BANK_BLOCKS, ALL_STAGES)))
        program_fill_banks(ctx, stages);
    if (banks & BIT(BANK_SUBROUTINES))
        program_fill_subroutines(ctx);
}

/* `banks` has those that the kernels of these stages read. */
static ALWAYS_INLINE void update_banks(struct context *ctx, unsigned stages, uint64_t banks)
{
    program_locate_blocks(ctx, stages, banks);
    banks &= ctx->stale_banks;
    if (banks) {
        fill_banks(ctx, stages, banks);
        ctx->stale_banks &= ~banks;
        ctx->pipeline.changed_banks |= banks;
    }
}

bool validate_kernels(struct context *ctx)
{
    struct pipeline *pipeline = &ctx->pipeline;
    if (pipeline->changed & CHANGED_VERTEX_KEY)
        derive_hints(pipeline, ctx->draw_kind);
    uint64_t banks;
    REQUIRE_MEMORY_OR(false, device_prepare(ctx->device, pipeline, ctx->draw_kind, &banks));

    /* Fixed-function lighting takes the colour from each vertex, but shaders see it in the materials. */
    if (ctx->state.lighting.color_material &&
        (pipeline->vertex_key.shader.id || pipeline->optional_stages || pipeline->fragment_key.shader.id))
        materials_take_color(ctx);

    ctx->vertex.fetch.reads_parameters = banks & BIT(BANK_DRAW);
    update_banks(ctx, pipeline_stages(pipeline), banks);
    return true;
}

bool validate_dispatch(struct context *ctx)
{
    if (!program_derive_compute(ctx) || !texture_derive_compute(ctx))
        return false;
    uint64_t banks;
    REQUIRE_MEMORY_OR(false, device_prepare_dispatch(ctx->device, &ctx->pipeline, &banks));
    update_banks(ctx, BIT(STAGE_COMPUTE), banks);
    return true;
}

bool validate_draw(struct context *ctx, enum draw_kind kind, enum primitive_class primitive_class)
{
    return validate_state(ctx, kind, primitive_class) && validate_kernels(ctx);
}

/* The dirty bits stay, since the rest of the pipeline has yet to follow them. */
bool validate_target(struct context *ctx)
{
    take_outside_changes(ctx);
    if (!draw_makes_fragments(ctx->draw_kind))
        SET_STATE(ctx->draw_kind, DRAW_PRIMITIVES, DIRTY_DRAW_KIND);
    if (ctx->dirty & DIRTY_VIEWPORT)
        state_derive_viewport(ctx);
    return derive(ctx, PIXEL_DERIVES_FROM, pixel_derive);
}
