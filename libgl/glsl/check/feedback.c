/*
 * This file checks the layouts for vertex streams and transform feedback (GLSL 4.60, sections 4.4.2.1 and
 * 4.4.2.3). It leaves each output with its stream and its buffer, and with an offset if it is captured.
 */
#include "glsl/compiler.h"

static unsigned capture_alignment(const struct glsl_type *type)
{
    return type_contains_64bit(type) ? sizeof(double) : sizeof(float);
}

/* Returns the declaration's layout, with `stream` and `buffer` where it names none. */
static struct layout check_destination(struct compiler *c, const struct declarator *d, uint32_t stream,
                                       uint32_t buffer)
{
    struct layout layout = d->qualifiers.layout;
    CHECK(!(layout.given & LAYOUT_STREAM) || c->dialect->stage == STAGE_GEOMETRY, d->location,
          "only a geometry shader has streams");
    CHECK(!(layout.given & LAYOUT_XFB) || c->dialect->stage != STAGE_FRAGMENT, d->location,
          "a fragment shader has no transform feedback");
    CHECK(layout.stream < MAX_VERTEX_STREAMS, d->location, "the stream is %u, expected one below %u",
          layout.stream, MAX_VERTEX_STREAMS);
    CHECK(layout.xfb_buffer < GLSL_MAX_FEEDBACK_BUFFERS, d->location,
          "xfb_buffer is %u, expected one below %u", layout.xfb_buffer, GLSL_MAX_FEEDBACK_BUFFERS);
    layout.stream = layout.given & LAYOUT_STREAM ? layout.stream : stream;
    layout.xfb_buffer = layout.given & LAYOUT_XFB_BUFFER ? layout.xfb_buffer : buffer;
    c->unit->feedback.in_use |= (layout.given & LAYOUT_XFB) != 0;
    return layout;
}

/* `count` buffers get the stride, if the layout has one. */
static void check_stride(struct compiler *c, const struct layout *layout, uint32_t count, struct location at)
{
    if (!(layout->given & LAYOUT_XFB_STRIDE))
        return;
    CHECK(layout->xfb_stride % sizeof(float) == 0, at, "xfb_stride is %u, expected a multiple of 4",
          layout->xfb_stride);
    CHECK(layout->xfb_stride / sizeof(float) <= GLSL_MAX_INTERLEAVED_COMPONENTS, at,
          "limit exceeded: xfb_stride holds more than %u components", GLSL_MAX_INTERLEAVED_COMPONENTS);
    for (uint32_t buffer = layout->xfb_buffer; buffer < layout->xfb_buffer + count; buffer++)
        CHECK(feedback_settings_give(&c->unit->feedback, buffer, layout->xfb_stride), at,
              "the stride of buffer %u differs from that of an earlier layout", buffer);
}

static void check_offset(struct compiler *c, const struct layout *layout, const struct glsl_type *type,
                         struct location at)
{
    if (!(layout->given & LAYOUT_XFB_OFFSET))
        return;
    CHECK(!type_is_unsized(type), at, "an array without a size cannot be captured");
    CHECK(layout->xfb_offset % capture_alignment(type) == 0, at,
          "xfb_offset is %u, expected a multiple of %u", layout->xfb_offset, capture_alignment(type));
    CHECK(layout->xfb_offset / sizeof(float) + type_captured_words(type) <= GLSL_MAX_INTERLEAVED_COMPONENTS,
          at, "limit exceeded: more than %u components for transform feedback buffer %u",
          GLSL_MAX_INTERLEAVED_COMPONENTS, layout->xfb_buffer);
}

static void settle(struct variable *variable, const struct layout *layout)
{
    variable->layout.given |= layout->given & LAYOUT_XFB_OFFSET;
    variable->layout.stream = layout->stream;
    variable->layout.xfb_buffer = layout->xfb_buffer;
    variable->layout.xfb_offset = layout->xfb_offset;
}

void check_feedback_defaults(struct compiler *c, const struct declarator *d)
{
    const struct layout layout = check_destination(c, d, c->stream, c->xfb_buffer);
    check_stride(c, &layout, 1, d->location);
    c->stream = layout.stream;
    c->xfb_buffer = layout.xfb_buffer;
}

void check_feedback_variable(struct compiler *c, const struct declarator *d, struct variable *variable)
{
    const struct layout layout = check_destination(c, d, c->stream, c->xfb_buffer);
    check_stride(c, &layout, 1, d->location);
    check_offset(c, &layout, d->type, d->location);
    settle(variable, &layout);
}

/* Each element of an array of blocks has a buffer of its own. A control shader's array is of its vertices. */
static uint32_t check_buffer_count(struct compiler *c, const struct declarator *instance,
                                   const struct layout *layout)
{
    uint32_t count = 1;
    for (const struct glsl_type *type = instance->type; type_is_array(type); type = type->element)
        count = MIN((uint64_t)count * type->length, GLSL_MAX_FEEDBACK_BUFFERS + 1);
    if (c->dialect->stage == STAGE_TESS_CONTROL || !(layout->given & (LAYOUT_XFB_OFFSET | LAYOUT_XFB_STRIDE)))
        return 1;
    CHECK(layout->xfb_buffer + count <= GLSL_MAX_FEEDBACK_BUFFERS, instance->location,
          "limit exceeded: an array of blocks reaches past the %u transform feedback buffers",
          GLSL_MAX_FEEDBACK_BUFFERS);
    return count;
}

void check_feedback_block(struct compiler *c, const struct declarator *instance, declarator_list members,
                          struct variable *const *variables)
{
    const struct layout block = check_destination(c, instance, c->stream, c->xfb_buffer);
    check_stride(c, &block, check_buffer_count(c, instance, &block), instance->location);
    unsigned alignment = capture_alignment(instance->type);
    CHECK(block.xfb_offset % alignment == 0, instance->location,
          "xfb_offset is %u, expected a multiple of %u", block.xfb_offset, alignment);

    uint32_t next_offset = block.xfb_offset;
    for (size_t i = 0; i < members.count; i++) {
        const struct declarator *d = &members.items[i];
        struct layout layout = check_destination(c, d, block.stream, block.xfb_buffer);
        CHECK(layout.stream == block.stream && layout.xfb_buffer == block.xfb_buffer, d->location,
              "member `%s' has another stream or xfb_buffer than its block", d->name->text);
        /* Of gl_PerVertex, an array that is left without a size has nothing to capture. */
        bool is_open = variables[i]->builtin && type_is_unsized(d->type);
        if (block.given & ~layout.given & LAYOUT_XFB_OFFSET && !is_open) {
            layout.given |= LAYOUT_XFB_OFFSET;
            layout.xfb_offset = align_up(next_offset, capture_alignment(d->type));
        }
        check_stride(c, &layout, check_buffer_count(c, instance, &layout), d->location);
        check_offset(c, &layout, d->type, d->location);
        settle(variables[i], &layout);
        if (layout.given & LAYOUT_XFB_OFFSET)
            next_offset = layout.xfb_offset + type_captured_words(d->type) * sizeof(float);
    }
}
