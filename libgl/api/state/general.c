/* The initial state (OpenGL 2.1, section 6.2), and the groups of it that glPushAttrib saves. */
#include <stdlib.h>

#include "api/state/context.h"
#include "api/state/materials.h"

static void init_lighting(struct lighting_group *lighting)
{
    *lighting = (struct lighting_group){
        .uniforms.ambient = {0.2f, 0.2f, 0.2f, 1},
        .color_indexes = {{0, 1, 1}, {0, 1, 1}},
        .color_control = GL_SINGLE_COLOR,
        .shade_model = GL_SMOOTH,
        .provoking_vertex = GL_LAST_VERTEX_CONVENTION,
        .color_material_face = GL_FRONT_AND_BACK,
        .color_material_mode = GL_AMBIENT_AND_DIFFUSE,
    };
    for (int i = 0; i < MAX_LIGHTS; i++) {
        float level = i == 0;
        lighting->uniforms.lights[i] = (struct light_uniforms){
            .ambient = {0, 0, 0, 1},
            .diffuse = {level, level, level, 1},
            .specular = {level, level, level, 1},
            .position = {0, 0, 1, 0},
            .spot_direction = {0, 0, -1},
            .spot_cutoff = 180,
            .spot_cos_cutoff = -1,
            .attenuation = {1, 0, 0},
        };
    }
    for (int i = 0; i < MATERIAL_SHININESS; i++) {
        int front = i & ~1;
        float level = front == MATERIAL_AMBIENT ? 0.2f : front == MATERIAL_DIFFUSE ? 0.8f : 0;
        memcpy(lighting->materials[i], (float[4]){level, level, level, 1}, sizeof(lighting->materials[i]));
    }
}

static void init_rasterization(struct general_state *state)
{
    state->point = (struct point_group){
        .size = 1,
        .max_size = MAX_POINT_SIZE,
        .fade_threshold = 1,
        .attenuation = {1, 0, 0},
        .sprite_origin = GL_UPPER_LEFT,
    };
    state->line = (struct line_group){.width = 1, .stipple_factor = 1, .stipple_pattern = UINT16_MAX};
    state->polygon =
        (struct polygon_group){.cull_face = GL_BACK, .front_face = GL_CCW, .modes = {GL_FILL, GL_FILL}};
    memset(state->polygon_stipple, 0xff, sizeof(state->polygon_stipple));
    state->multisample = (struct multisample_group){.enabled = true, .coverage_value = 1, .mask_value = ~0u};
}

static void init_fragments(struct general_state *state)
{
    state->fog = (struct fog_group){.mode = GL_EXP, .source = GL_FRAGMENT_DEPTH, .density = 1, .end = 1};
    state->depth = (struct depth_group){.function = GL_LESS, .write = true};
    for (int i = 0; i < STENCIL_SIDE_COUNT; i++)
        state->stencil.faces[i] = (struct stencil_face){GL_ALWAYS, GL_KEEP, GL_KEEP, GL_KEEP, 0, ~0u, ~0u};
    state->color = (struct color_group){
        .alpha_function = GL_ALWAYS,
        .logic_op = GL_COPY,
        .index_mask = ~0u,
        .coherent_blend = true,
        .dither = true,
    };
    for (int i = 0; i < MAX_COLOR_BUFFERS; i++) {
        state->color.buffers[i] = (struct draw_buffer_state){
            .factors = {{GL_ONE, GL_ONE}, {GL_ZERO, GL_ZERO}},
            .equation = {GL_FUNC_ADD, GL_FUNC_ADD},
            .write_mask = 0xf,
        };
    }
}

bool state_init(struct context *ctx)
{
    struct general_state *state = &ctx->state;
    for (int i = 0; i < MATRIX_COUNT; i++)
        state->matrices[i].top = matrix_identity;
    state->transform.matrix_mode = GL_MODELVIEW;
    state->transform.clip_origin = GL_LOWER_LEFT;
    state->transform.clip_depth_mode = GL_NEGATIVE_ONE_TO_ONE;
    for (int i = 0; i < MAX_VIEWPORTS; i++)
        state->viewport.ranges[i].far = 1;
    init_lighting(&state->lighting);
    init_rasterization(state);
    init_fragments(state);
    const GLenum any = GL_DONT_CARE;
    state->hints = (struct hint_group){any, any, any, any, any, any, any, any};

    /* OpenGL ES has no switches for these: they are always on. */
    state->point.sprite = !ctx->offer.has.fixed_function;
    state->program_point_size = ctx->offer.has.ES_2_0;
    return true;
}

void state_destroy(struct context *ctx)
{
    for (int i = 0; i < MATRIX_COUNT; i++)
        free(ctx->state.matrices[i].below);
}

#define GROUP(bit, member, dirty, banks)                                                           \
    {                                                                                              \
        bit, offsetof(struct context, member), sizeof(((struct context *)0)->member), dirty, banks \
    }

static const struct attrib_group {
    GLbitfield bit;
    uint32_t offset, size;
    uint32_t dirty, banks;
} groups[] = {
    GROUP(GL_TRANSFORM_BIT, state.transform, DIRTY_TRANSFORM | DIRTY_VIEWPORT, BIT(BANK_CLIP_PLANES)),
    GROUP(GL_VIEWPORT_BIT, state.viewport, DIRTY_VIEWPORT | DIRTY_FRAGMENT, BIT(BANK_DEPTH_RANGE)),
    GROUP(GL_SCISSOR_BIT, state.scissor, DIRTY_VIEWPORT, 0),
    GROUP(GL_LIGHTING_BIT, state.lighting, DIRTY_TRANSFORM | DIRTY_RASTER,
          BIT(BANK_LIGHTS) | BIT(BANK_MATERIAL)),
    GROUP(GL_FOG_BIT, state.fog, DIRTY_TRANSFORM, BIT(BANK_FOG)),
    GROUP(GL_POINT_BIT, state.point, DIRTY_TRANSFORM | DIRTY_RASTER, BIT(BANK_POINT)),
    GROUP(GL_LINE_BIT, state.line, DIRTY_RASTER, BIT(BANK_FRAGMENT_OPS)),
    GROUP(GL_POLYGON_BIT, state.polygon, DIRTY_TRANSFORM | DIRTY_RASTER, 0),
    GROUP(GL_POLYGON_STIPPLE_BIT, state.polygon_stipple, 0, BIT(BANK_POLYGON_STIPPLE)),
    GROUP(GL_MULTISAMPLE_BIT, state.multisample, DIRTY_RASTER, BIT(BANK_FRAGMENT_OPS)),
    GROUP(GL_DEPTH_BUFFER_BIT, state.depth, DIRTY_DEPTH_STENCIL, 0),
    GROUP(GL_STENCIL_BUFFER_BIT, state.stencil, DIRTY_DEPTH_STENCIL, BIT(BANK_FRAGMENT_OPS)),
    GROUP(GL_COLOR_BUFFER_BIT, state.color, DIRTY_FRAGMENT | DIRTY_BLEND, BIT(BANK_FRAGMENT_OPS)),
    GROUP(GL_HINT_BIT, state.hints, 0, 0),
    GROUP(GL_LIST_BIT, lists.base, 0, 0),
};

/* The snapshot is the chosen groups, end to end. */
void *state_attrib_save(struct context *ctx, GLbitfield mask)
{
    if (ctx->state.lighting.color_material)
        materials_take_color(ctx);
    size_t size = 1;
    for (size_t i = 0; i < ARRAY_SIZE(groups); i++)
        size += groups[i].bit & mask ? groups[i].size : 0;
    char *saved = malloc(size), *next = saved;
    for (size_t i = 0; saved && i < ARRAY_SIZE(groups); i++) {
        if (groups[i].bit & mask)
            next = mempcpy(next, (char *)ctx + groups[i].offset, groups[i].size);
    }
    return saved;
}

void state_attrib_restore(struct context *ctx, const void *saved, GLbitfield mask)
{
    const char *next = saved;
    for (size_t i = 0; i < ARRAY_SIZE(groups); i++) {
        const struct attrib_group *group = &groups[i];
        if (!(group->bit & mask))
            continue;
        if (update_bytes((char *)ctx + group->offset, next, group->size)) {
            ctx->dirty |= group->dirty;
            ctx->stale_banks |= group->banks;
        }
        next += group->size;
    }
}
