/* State that changes nothing costs a draw nothing: no dirty bit, and no new kernel. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

#include "api/derive/validate.h"
#include "api/lifecycle.h"
#include "api/state/context.h"

static int setup(void **state)
{
    *state = context_create(&(struct context_options){.offer = offer_make_highest(PROFILE_COMPATIBILITY)});
    return !*state;
}

static int teardown(void **state)
{
    context_destroy(*state);
    return 0;
}

/* Whether the state that is dirty makes another key. */
static bool changes_a_key(struct context *ctx, enum primitive_class primitive_class)
{
    SET_STATE(ctx->primitive_class, primitive_class, DIRTY_DRAW_KIND);
    ctx->pipeline.changed = 0;
    state_derive(ctx);
    ctx->dirty = 0;
    return ctx->pipeline.changed & (CHANGED_VERTEX_KEY | CHANGED_EPILOGUE_KEY | CHANGED_FRAGMENT_KEY);
}

static void set_much_state(struct context *ctx)
{
    const GLfloat color[4] = {0.5f, 0.25f, 0, 1};
    api_Enable(ctx, GL_BLEND);
    api_Viewport(ctx, 1, 2, 3, 4);
    api_DepthRange(ctx, 0.25, 0.5);
    api_LoadIdentity(ctx);
    api_PushMatrix(ctx);
    api_PopMatrix(ctx);
    api_Lightfv(ctx, GL_LIGHT1, GL_POSITION, color);
    state_set_material(ctx, GL_FRONT, GL_DIFFUSE, color);
    api_Fogfv(ctx, GL_FOG_COLOR, color);
    api_PointSize(ctx, 3);
    api_BlendFuncSeparate(ctx, GL_ONE, GL_ONE, GL_ONE, GL_ONE);
    api_StencilFunc(ctx, GL_LESS, 1, 2);
    api_DepthMask(ctx, 2);
    api_PushAttrib(ctx, GL_ENABLE_BIT | GL_LIGHTING_BIT | GL_TRANSFORM_BIT);
    api_PopAttrib(ctx);
}

static void redundant_calls_dirty_nothing(void **state)
{
    struct context *ctx = *state;
    set_much_state(ctx);
    ctx->dirty = ctx->stale_banks = 0;
    set_much_state(ctx);
    assert_int_equal(ctx->dirty, 0);
    assert_int_equal(ctx->stale_banks, 0);
    assert_int_equal(ctx->error, GL_NO_ERROR);
}

static void idle_state_makes_no_new_key(void **state)
{
    struct context *ctx = *state;
    ctx->pipeline.fragment_key.target.colors[0].format = FORMAT_RGBA8;
    changes_a_key(ctx, CLASS_POLYGON);
    api_Enable(ctx, GL_BLEND);
    api_Enable(ctx, GL_ALPHA_TEST);
    api_Enable(ctx, GL_LIGHT0);
    api_Enable(ctx, GL_LINE_STIPPLE);
    api_Enable(ctx, GL_SAMPLE_ALPHA_TO_COVERAGE);
    api_Enable(ctx, GL_DEPTH_TEST); /* there is no depth buffer */
    api_Fogi(ctx, GL_FOG_MODE, GL_LINEAR);
    api_StencilOp(ctx, GL_INCR, GL_INCR, GL_INCR);
    assert_false(changes_a_key(ctx, CLASS_POLYGON));
    assert_false(changes_a_key(ctx, CLASS_POINT));
    assert_true(changes_a_key(ctx, CLASS_LINE));
    api_Enable(ctx, GL_LIGHTING);
    assert_true(changes_a_key(ctx, CLASS_LINE));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup_teardown(redundant_calls_dirty_nothing, setup, teardown),
        cmocka_unit_test_setup_teardown(idle_state_makes_no_new_key, setup, teardown),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
