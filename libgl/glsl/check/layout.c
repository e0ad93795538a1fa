/* This file knows where each layout qualifier may stand (GLSL 4.60, section 4.4). */
#include "glsl/compiler.h"

#define OF_BUFFERS (LAYOUT_PACKINGS | LAYOUT_ORDERS)
#define OF_UNIFORM_BLOCKS (OF_BUFFERS & ~LAYOUT_STD430)
#define PLACED (LAYOUT_LOCATION | LAYOUT_COMPONENT)

static const struct {
    const char *description;
    enum layout_id allowed;
} places[] = {
    [ON_NOTHING] = {"this declaration", 0},
    [ON_INPUT] = {"an input", PLACED | LAYOUT_CONVENTIONS},
    [ON_OUTPUT] = {"an output",
                   PLACED | LAYOUT_INDEX | LAYOUT_DEPTHS | LAYOUT_NONCOHERENT | LAYOUT_XFB | LAYOUT_STREAM},
    [ON_UNIFORM] = {"a uniform outside blocks",
                    LAYOUT_LOCATION | LAYOUT_BINDING | LAYOUT_OFFSET | LAYOUT_FORMAT},
    [ON_INPUT_BLOCK] = {"an input block", LAYOUT_LOCATION},
    [ON_OUTPUT_BLOCK] = {"an output block", LAYOUT_LOCATION | LAYOUT_XFB | LAYOUT_STREAM},
    [ON_UNIFORM_BLOCK] = {"a uniform block", OF_UNIFORM_BLOCKS | LAYOUT_BINDING | LAYOUT_ALIGN},
    [ON_STORAGE_BLOCK] = {"a buffer block", OF_BUFFERS | LAYOUT_BINDING | LAYOUT_ALIGN},
    [ON_INPUT_MEMBER] = {"a member of an input block", PLACED},
    [ON_OUTPUT_MEMBER] = {"a member of an output block", PLACED | LAYOUT_XFB | LAYOUT_STREAM},
    [ON_BUFFER_MEMBER] = {"a member of a uniform or buffer block",
                          LAYOUT_ORDERS | LAYOUT_OFFSET | LAYOUT_ALIGN},
    [ON_SUBROUTINE] = {"a subroutine", LAYOUT_INDEX},
    [ON_SUBROUTINE_UNIFORM] = {"a subroutine uniform", LAYOUT_LOCATION},
    [ON_ALL_UNIFORM_BLOCKS] = {"`uniform' alone", OF_UNIFORM_BLOCKS},
    [ON_ALL_STORAGE_BLOCKS] = {"`buffer' alone", OF_BUFFERS},
};

static void check_allowed(struct compiler *c, const struct declarator *d, enum layout_id allowed,
                          const char *place)
{
    const struct layout *layout = &d->qualifiers.layout;
    CHECK(!(layout->given & ~allowed), d->location, "the layout `%s' does not suit %s",
          layout_text(layout, layout->given & ~allowed), place);
}

void check_layout_place(struct compiler *c, const struct declarator *d, enum layout_place place)
{
    check_allowed(c, d, places[place].allowed, places[place].description);
}

/* These are the layouts that describe a whole stage, as in `layout(points) in;'. All rows that apply run. */
static const struct stage_layout {
    uint8_t stages;    /* a bit for each enum stage */
    uint8_t direction; /* enum direction */
    enum layout_id ids;
    void (*check)(struct compiler *c, const struct declarator *d);
} stage_layouts[] = {
    {BIT(STAGE_COMPUTE), DIRECTION_IN, LAYOUT_LOCAL_SIZES, check_local_size},
    {BIT(STAGE_FRAGMENT), DIRECTION_IN, LAYOUT_EARLY_TESTS, check_early_tests},
    {BIT(STAGE_FRAGMENT), DIRECTION_OUT, LAYOUT_BLEND_SUPPORT, check_blend_layout},
    {BIT(STAGE_TESS_CONTROL), DIRECTION_OUT, LAYOUT_VERTICES, check_tessellation_layout},
    {BIT(STAGE_TESS_EVALUATION), DIRECTION_IN,
     LAYOUT_PRIMITIVE | LAYOUT_SPACING | LAYOUT_WINDING | LAYOUT_POINT_MODE, check_tessellation_layout},
    {BIT(STAGE_GEOMETRY), DIRECTION_IN, LAYOUT_PRIMITIVE | LAYOUT_INVOCATIONS, check_geometry_input_layout},
    {BIT(STAGE_GEOMETRY), DIRECTION_OUT, LAYOUT_PRIMITIVE | LAYOUT_MAX_VERTICES,
     check_geometry_output_layout},
    {GRAPHICS_STAGES & ~BIT(STAGE_FRAGMENT), DIRECTION_OUT,
     LAYOUT_STREAM | LAYOUT_XFB_BUFFER | LAYOUT_XFB_STRIDE, check_feedback_defaults},
};

void check_lone_qualifiers(struct compiler *c, const struct declarator *d)
{
    const struct qualifiers *q = &d->qualifiers;
    if (!q->direction) {
        check_block_defaults(c, d);
        return;
    }
    CHECK(at_global_scope(c), d->location, "this layout is only allowed at global scope");
    CHECK(q->direction != (DIRECTION_IN | DIRECTION_OUT) && !q->storage && !q->precision && !q->flags &&
              !q->interpolation,
          d->location, "invalid qualifiers for this layout, expected `in' or `out' alone");
    enum layout_id known = 0;
    for (const struct stage_layout *row = stage_layouts; row < stage_layouts + ARRAY_SIZE(stage_layouts);
         row++) {
        if (!(row->stages & BIT(c->dialect->stage)) || row->direction != q->direction ||
            !(row->ids & q->layout.given))
            continue;
        known |= row->ids;
        row->check(c, d);
    }
    check_allowed(c, d, known,
                  q->direction == DIRECTION_IN ? "`in' alone in this stage" : "`out' alone in this stage");
}
