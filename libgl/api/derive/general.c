/* From the general state to the raster state and the keys. A key leaves out what cannot change a pixel. */
#include "api/base/translate.h"
#include "api/derive/validate.h"
#include "api/state/context.h"
#include "api/state/materials.h"
#include "kernels/shader.h"

#define SET_RASTER(member, value) \
    STORE_AND_MARK(pipeline->raster.member, value, pipeline->changed, CHANGED_RASTER)

/* Takes a value whose type is the key's part. */
#define SET_KEY(part, value, change)                       \
    do {                                                   \
        __typeof__(part) derived = (value);                \
        if (update_bytes(&(part), &derived, sizeof(part))) \
            pipeline->changed |= (change);                 \
    } while (0)

/* What the next draw rasterizes, once the polygon modes are applied. */
struct shapes {
    bool points, lines, fills;
    bool polygons; /* which have a facing, whatever their mode */
};

static struct shapes drawn_shapes(const struct context *ctx)
{
    if (ctx->draw_kind == DRAW_PIXELS)
        return (struct shapes){0};
    enum primitive_class class = drawn_class(ctx);
    if (class != CLASS_POLYGON)
        return (struct shapes){.points = class == CLASS_POINT, .lines = class == CLASS_LINE};
    GLenum front = ctx->state.polygon.modes[0], back = ctx->state.polygon.modes[1];
    return (struct shapes){
        .points = front == GL_POINT || back == GL_POINT,
        .lines = front == GL_LINE || back == GL_LINE,
        .fills = front == GL_FILL || back == GL_FILL,
        .polygons = true,
    };
}

static bool multisampling(const struct context *ctx)
{
    return ctx->state.multisample.enabled && ctx->pipeline.target.samples > 1;
}

static int clamp_to_image(int64_t coordinate)
{
    return (int)CLAMP(coordinate, 0, MAX_IMAGE_SIZE);
}

static struct rect scissor_rect(const struct scissor_group *scissor, unsigned index)
{
    if (!(scissor->tests & BIT(index)))
        return (struct rect){0, 0, MAX_IMAGE_SIZE, MAX_IMAGE_SIZE};
    const struct window_box *box = &scissor->boxes[index];
    return (struct rect){clamp_to_image(box->x), clamp_to_image(box->y),
                         clamp_to_image((int64_t)box->x + box->width),
                         clamp_to_image((int64_t)box->y + box->height)};
}

/* An empty one may have never been made. */
static bool is_made_from(const struct viewport *viewport, const struct viewport_box *box, bool upper_left)
{
    return box->width > 0 && viewport->size[0] == box->width && viewport->size[1] == box->height &&
           viewport->start[0] == box->x && viewport->start[1] == box->y && viewport->upper_left == upper_left;
}

/* Mostly it is the scissor that changes, and the viewport takes much longer to make. */
static void derive_viewport_at(struct general_state *state, unsigned index)
{
    struct indexed_viewport *derived = &state->viewports[index];
    const struct viewport_box *box = &state->viewport.boxes[index];
    const struct depth_range *range = &state->viewport.ranges[index];
    bool upper_left = state->transform.clip_origin == GL_UPPER_LEFT;
    if (!is_made_from(&derived->viewport, box, upper_left))
        derived->viewport =
            viewport_make(box->x, box->y, box->width, box->height, upper_left, settings_get()->pixel_map);
    derived->depth =
        depth_map_make(range->near, range->far, state->transform.clip_depth_mode == GL_ZERO_TO_ONE);
    derived->scissor = scissor_rect(&state->scissor, index);
}

void state_derive_viewport(struct context *ctx)
{
    struct general_state *state = &ctx->state;
    struct raster_state *raster = &ctx->pipeline.raster;
    bool may_differ = state->viewport.indexed || state->scissor.indexed ||
                      (state->scissor.tests && state->scissor.tests != ALL_VIEWPORTS);
    for (unsigned i = 0; i < (may_differ ? MAX_VIEWPORTS : 1); i++)
        derive_viewport_at(state, i);
    ctx->pipeline.viewports = may_differ ? state->viewports : NULL;
    raster->viewport = state->viewports[0].viewport;
    raster->depth = state->viewports[0].depth;
    raster->scissor = state->viewports[0].scissor;
    raster->depth_clamp = state->transform.depth_clamp;
    ctx->pipeline.changed |= CHANGED_RASTER;
    ctx->dirty &= ~DIRTY_VIEWPORT;
}

static void derive_raster(struct context *ctx)
{
    const struct general_state *state = &ctx->state;
    const struct polygon_group *polygon = &state->polygon;
    struct pipeline *pipeline = &ctx->pipeline;
    SET_RASTER(culled_faces, polygon->cull ? face_bits(polygon->cull_face) : 0);
    SET_RASTER(front_clockwise, polygon->front_face == GL_CW);
    SET_RASTER(fill[FACE_FRONT], translate_fill_mode(polygon->modes[0]));
    SET_RASTER(fill[FACE_BACK], translate_fill_mode(polygon->modes[1]));
    SET_RASTER(offset_modes, polygon->offset_modes);
    SET_RASTER(offset_factor, polygon->offset_factor);
    SET_RASTER(offset_units, polygon->offset_units);
    SET_RASTER(offset_clamp, polygon->offset_clamp);
    SET_RASTER(first_vertex_provokes, state->lighting.provoking_vertex == GL_FIRST_VERTEX_CONVENTION);

    float point_size = CLAMP(state->point.size, state->point.min_size, state->point.max_size);
    SET_RASTER(point_size, MIN(point_size, MAX_POINT_SIZE));
    SET_RASTER(point_sprite, state->point.sprite);
    /* OpenGL ES 2.0 says to clip them by their vertices, but Khronos's tests of it require this. */
    SET_RASTER(viewport_cuts_wide, ctx->offer.profile == PROFILE_ES2);
    SET_RASTER(line_width, MIN(state->line.width, MAX_LINE_WIDTH));
    SET_RASTER(line_stipple_factor, state->line.stipple ? state->line.stipple_factor : 0);

    bool multisample = multisampling(ctx);
    SET_RASTER(multisample, multisample);
    SET_RASTER(point_smooth, state->point.smooth && !state->point.sprite && !multisample);
    SET_RASTER(line_smooth, state->line.smooth && !multisample);
}

static bool attenuates(const float factors[3])
{
    return factors[0] != 1 || factors[1] != 0 || factors[2] != 0;
}

static bool lights_vertices(const struct context *ctx)
{
    return ctx->state.lighting.enabled && !ctx->pipeline.vertex_key.shader.id;
}

static struct lighting_key lighting_key(const struct context *ctx, struct shapes shapes)
{
    if (!lights_vertices(ctx))
        return (struct lighting_key){0};
    const struct lighting_group *lighting = &ctx->state.lighting;
    struct lighting_key key = {
        .enabled = true,
        .lights = lighting->light_enables,
        .two_sided = lighting->two_side && shapes.polygons,
        .local_viewer = lighting->local_viewer,
        .separate_specular = lighting->color_control == GL_SEPARATE_SPECULAR_COLOR,
        .color_material = materials_following(lighting),
        .no_specular = true,
    };
    FOR_EACH_BIT(i, key.lights) {
        const struct light_uniforms *light = &lighting->uniforms.lights[i];
        bool positional = light->position[3] != 0;
        key.positional |= positional << i;
        key.spots |= (light->spot_cutoff != 180) << i;
        key.attenuated |= (positional && attenuates(light->attenuation)) << i;
        key.no_specular &= light->specular[0] == 0 && light->specular[1] == 0 && light->specular[2] == 0;
    }
    return key;
}

static struct transform_key transform_key(const struct context *ctx, struct shapes shapes)
{
    const struct general_state *state = &ctx->state;
    struct transform_key key = {0};
    if (ctx->pipeline.vertex_key.shader.id)
        return key;
    if (shapes.points && attenuates(state->point.attenuation))
        key.point_size = POINT_SIZE_ATTENUATED;
    if (shapes.points && ctx->vertex.vao->state.enabled & BIT(ATTRIBUTE_POINT_SIZE))
        key.point_size = POINT_SIZE_ARRAY;
    key.normal_mode = state->transform.normalize        ? NORMAL_NORMALIZE
                      : state->transform.rescale_normal ? NORMAL_RESCALE
                                                        : NORMAL_AS_IS;
    key.texture_matrices = state->texture_matrices;
    key.fog_from_coord = state->fog.source == GL_FOG_COORD;
    return key;
}

static struct epilogue_key epilogue_key(struct context *ctx, struct shapes shapes)
{
    const struct general_state *state = &ctx->state;
    const struct vertex_key *vertex = &ctx->pipeline.vertex_key;
    bool has_shader = vertex->shader.id || draw_optional_stages(&ctx->pipeline, ctx->draw_kind);
    return (struct epilogue_key){
        .clip_planes = state->transform.clip_enables,
        .point_sizes = has_shader ? shapes.points && state->program_point_size
                                  : vertex->transform.point_size != POINT_SIZE_CONSTANT,
        .edge_flags = shapes.polygons && (shapes.points || shapes.lines),
        .has_projection = has_shader && state->has_projection,
        .unclamped_colors = !pixel_clamps(ctx, CLAMP_VERTEX),
        .streams = transform_feedback_records(ctx->vertex.transform_feedback),
    };
}

static struct shading_key shading_key(const struct context *ctx, struct shapes shapes)
{
    const struct general_state *state = &ctx->state;
    bool lit = lights_vertices(ctx),
         has_shader = ctx->pipeline.vertex_key.shader.id || ctx->pipeline.optional_stages;
    struct shading_key key = {
        .flat = state->lighting.shade_model == GL_FLAT && ctx->draw_kind != DRAW_PIXELS,
        .two_sided =
            shapes.polygons && (has_shader ? state->program_two_side : lit && state->lighting.two_side),
    };
    if (state->color.alpha_test && state->color.alpha_function != GL_ALWAYS) {
        key.alpha_test = true;
        key.alpha_func = translate_comparison(state->color.alpha_function);
    }
    const struct shader *shader = ctx->pipeline.fragment_key.shader.shader;
    if (shader) {
        if (state->transform.depth_clamp && shader->writes_depth)
            key.depth_clamp = state->viewport.indexed ? DEPTH_CLAMP_OWN_VIEWPORT : DEPTH_CLAMP_FIRST_VIEWPORT;
        return key;
    }
    /* OpenGL 2.1, section 3.9: lighting always sums, but with a single colour there is nothing to add. */
    key.color_sum = lit ? state->lighting.color_control == GL_SEPARATE_SPECULAR_COLOR : state->fog.color_sum;
    if (state->fog.enabled)
        key.fog = translate_fog_mode(state->fog.mode);
    return key;
}

/* A request to shade more than one sample gets them all. Each has its own colour to read, in any case. */
static bool shades_each_sample(const struct context *ctx)
{
    const struct multisample_group *multisample = &ctx->state.multisample;
    const struct shader *shader = ctx->pipeline.fragment_key.shader.shader;
    unsigned samples = ctx->pipeline.target.samples;
    if (samples <= 1 || (shader && shader->reads_colors))
        return samples > 1;
    return multisample->enabled && ((shader && shader->per_sample) ||
                                    (multisample->shading && multisample->min_shading * (float)samples > 1));
}

static struct coverage_key coverage_key(const struct context *ctx, struct shapes shapes)
{
    const struct general_state *state = &ctx->state;
    const struct raster_state *raster = &ctx->pipeline.raster;
    bool has_sprite_coords = shapes.points && (state->point.sprite || ctx->pipeline.fragment_key.shader.id);
    return (struct coverage_key){
        .point_smooth = shapes.points && raster->point_smooth,
        .line_smooth = shapes.lines && raster->line_smooth,
        .point_sprite = shapes.points && state->point.sprite,
        .sprite_upper_left = has_sprite_coords && state->point.sprite_origin == GL_UPPER_LEFT,
        .line_stipple = shapes.lines && state->line.stipple,
        .polygon_stipple = shapes.fills && state->polygon.stipple,
        .multisample = raster->multisample,
        .alpha_to_coverage = raster->multisample && state->multisample.alpha_to_coverage,
        .alpha_to_one = raster->multisample && state->multisample.alpha_to_one,
        .sample_coverage = raster->multisample && state->multisample.coverage,
        .sample_mask = raster->multisample && state->multisample.mask,
        .per_sample = shades_each_sample(ctx),
    };
}

static struct depth_key depth_key(const struct context *ctx)
{
    const struct depth_group *depth = &ctx->state.depth;
    const struct fragment_key *key = &ctx->pipeline.fragment_key;
    if (key->pixels.stencil)
        return (struct depth_key){.write = key->pixels.depth && depth->write};
    if (!depth->test || key->target.depth_format == FORMAT_NONE ||
        (depth->function == GL_ALWAYS && !depth->write))
        return (struct depth_key){0};
    return (struct depth_key){
        .test = true, .func = translate_comparison(depth->function), .write = depth->write};
}

static struct stencil_face_key stencil_face_key(const struct stencil_face *face,
                                                const struct depth_key *depth)
{
    struct stencil_face_key key = {.func = translate_comparison(face->function)};
    if ((uint8_t)face->write_mask == 0)
        return key;
    if (key.func != COMPARE_ALWAYS)
        key.fail = translate_stencil_op(face->fail);
    if (key.func != COMPARE_NEVER) {
        key.depth_fail = depth->test ? translate_stencil_op(face->depth_fail) : STENCIL_KEEP;
        key.pass = translate_stencil_op(face->depth_pass);
    }
    return key;
}

static bool stencil_face_is_idle(struct stencil_face_key face)
{
    return face.func == COMPARE_ALWAYS && face.depth_fail == STENCIL_KEEP && face.pass == STENCIL_KEEP;
}

static struct stencil_key stencil_key(const struct context *ctx, struct shapes shapes)
{
    const struct stencil_group *stencil = &ctx->state.stencil;
    const struct fragment_key *key = &ctx->pipeline.fragment_key;
    if (!stencil->test || !key->target.stencil || key->pixels.stencil)
        return (struct stencil_key){0};
    struct stencil_face_key front = stencil_face_key(&stencil->faces[STENCIL_FRONT], &key->depth);
    struct stencil_face_key back =
        shapes.polygons ? stencil_face_key(stencil_back_face(stencil), &key->depth) : front;
    if (stencil_face_is_idle(front) && stencil_face_is_idle(back))
        return (struct stencil_key){0};
    return (struct stencil_key){.test = true, .faces = {front, back}};
}

static struct blend_function blend_function(const struct draw_buffer_state *buffer, int part)
{
    struct blend_function function = {.equation = translate_blend_equation(buffer->equation[part])};
    if (function.equation < BLEND_MIN) {
        function.source = translate_blend_factor(buffer->factors.source[part]);
        function.destination = translate_blend_factor(buffer->factors.destination[part]);
    }
    return function;
}

static bool only_replaces(struct blend_function function)
{
    return function.equation == BLEND_ADD && function.source == FACTOR_ONE &&
           function.destination == FACTOR_ZERO;
}

static struct blend_key blend_key(const struct color_group *color, unsigned index)
{
    const struct draw_buffer_state *buffer = &color->buffers[index];
    struct blend_key key = {.masked_channels = ~buffer->write_mask & 0xf};
    if (buffer->write_mask == 0)
        return key;
    if (color->color_logic_op) {
        key.logic_op_enabled = color->logic_op != GL_COPY;
        key.logic_op = key.logic_op_enabled ? translate_logic_op(color->logic_op) : 0;
    } else if (color->blend_enables & BIT(index)) {
        struct blend_function rgb = blend_function(buffer, 0), alpha = blend_function(buffer, 1);
        if (!only_replaces(rgb) || !only_replaces(alpha))
            return (struct blend_key){true, rgb, alpha, .masked_channels = key.masked_channels};
    }
    return key;
}

/* A draw buffer counts even if nothing is attached to it. */
static bool has_one_draw_buffer(const struct framebuffer *framebuffer)
{
    for (unsigned i = 1; i < MAX_COLOR_BUFFERS; i++) {
        if (framebuffer->draw_buffers[i] != GL_NONE)
            return false;
    }
    return true;
}

/* OpenGL ES 3.2, section 15.1.5.4. */
static bool check_advanced_blending(struct context *ctx)
{
    const struct color_group *color = &ctx->state.color;
    const struct fragment_key *key = &ctx->pipeline.fragment_key;
    const struct shader *shader = key->shader.shader;
    for (const struct color_target_key *target = key->target.colors;
         target < key->target.colors + MAX_COLOR_BUFFERS && target->format; target++) {
        int equation = translate_blend_equation(color->buffers[target->output].equation[0]);
        if (!(color->blend_enables & BIT(target->output)) || !equation_is_advanced(equation))
            continue;
        REQUIRE_OR(false,
                   !target->output && has_one_draw_buffer(ctx->pixel.draw) && !key->target.colors[1].format,
                   GL_INVALID_OPERATION, "an advanced blend equation needs a single draw buffer");
        REQUIRE_OR(false, shader && shader->blend_equations & BIT(equation - BLEND_MULTIPLY),
                   GL_INVALID_OPERATION, "the fragment shader has no blend_support layout for the equation");
    }
    return true;
}

/* The target's images come first, so those after them need a look only when it is new. */
static bool derive_blend(struct context *ctx, bool new_target)
{
    struct pipeline *pipeline = &ctx->pipeline;
    struct fragment_key *key = &pipeline->fragment_key;
    for (unsigned i = 0; i < MAX_COLOR_BUFFERS; i++) {
        const struct color_target_key *target = &key->target.colors[i];
        if (target->format)
            SET_KEY(key->blend[i], blend_key(&ctx->state.color, target->output), CHANGED_FRAGMENT_KEY);
        else if (new_target)
            SET_KEY(key->blend[i], (struct blend_key){0}, CHANGED_FRAGMENT_KEY);
        else
            break;
        REQUIRE_OR(false,
                   target->output < MAX_DUAL_SOURCE_BUFFERS || !blend_reads_second_source(&key->blend[i]),
                   GL_INVALID_OPERATION, "draw buffer %u has no second source to blend with", target->output);
    }
    return true;
}

bool state_derive(struct context *ctx)
{
    struct pipeline *pipeline = &ctx->pipeline;
    struct fragment_key *key = &pipeline->fragment_key;
    struct shapes shapes = drawn_shapes(ctx);
    const uint32_t dirty = ctx->dirty;

    if (dirty & DIRTY_VIEWPORT)
        state_derive_viewport(ctx);
    if (dirty & (DIRTY_RASTER | DIRTY_FRAMEBUFFER))
        derive_raster(ctx);
    if (dirty & (DIRTY_TRANSFORM | DIRTY_PROGRAM | DIRTY_DRAW_KIND) && ctx->draw_kind != DRAW_PIXELS) {
        SET_KEY(pipeline->vertex_key.lighting, lighting_key(ctx, shapes), CHANGED_VERTEX_KEY);
        SET_KEY(pipeline->vertex_key.transform, transform_key(ctx, shapes), CHANGED_VERTEX_KEY);
    }
    if (dirty & (DIRTY_TRANSFORM | DIRTY_PROGRAM | DIRTY_FRAMEBUFFER | DIRTY_TRANSFORM_FEEDBACK |
                 DIRTY_DRAW_KIND) &&
        ctx->draw_kind != DRAW_PIXELS)
        SET_KEY(pipeline->epilogue_key, epilogue_key(ctx, shapes), CHANGED_EPILOGUE_KEY);
    if (dirty & (DIRTY_FRAGMENT | DIRTY_TRANSFORM | DIRTY_PROGRAM | DIRTY_DRAW_KIND))
        SET_KEY(key->shading, shading_key(ctx, shapes), CHANGED_FRAGMENT_KEY);
    if (dirty & (DIRTY_FRAGMENT | DIRTY_RASTER | DIRTY_FRAMEBUFFER | DIRTY_PROGRAM | DIRTY_DRAW_KIND))
        SET_KEY(key->coverage, coverage_key(ctx, shapes), CHANGED_FRAGMENT_KEY);
    if (dirty & (DIRTY_DEPTH_STENCIL | DIRTY_FRAMEBUFFER | DIRTY_DRAW_KIND)) {
        SET_KEY(key->depth, depth_key(ctx), CHANGED_FRAGMENT_KEY);
        SET_KEY(key->stencil, stencil_key(ctx, shapes), CHANGED_FRAGMENT_KEY);
    }
    if (dirty & (DIRTY_BLEND | DIRTY_FRAMEBUFFER | DIRTY_PROGRAM) && ctx->state.color.blend_enables &&
        !check_advanced_blending(ctx))
        return false;
    return !(dirty & (DIRTY_BLEND | DIRTY_FRAMEBUFFER)) || derive_blend(ctx, dirty & DIRTY_FRAMEBUFFER);
}
