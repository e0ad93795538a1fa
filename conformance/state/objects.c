/* The functions behind the commands work on objects that are not bound, as direct state access will need. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

#include "api/dispatch.h"
#include "api/lifecycle.h"

static int setup(void **state)
{
    *state = context_create(&(struct context_options){.offer = offer_make_highest(PROFILE_COMPATIBILITY)});
    return !*state;
}

static int teardown(void **state)
{
    GLenum error = run_GetError(*state);
    context_destroy(*state);
    return error != GL_NO_ERROR;
}

/* One pixel, in a renderbuffer of the same name. Neither stays bound. */
static struct framebuffer *make_framebuffer(struct context *ctx, GLuint name)
{
    run_BindRenderbuffer(ctx, GL_RENDERBUFFER, name);
    run_BindFramebuffer(ctx, GL_FRAMEBUFFER, name);
    struct renderbuffer *renderbuffer = bound_renderbuffer(ctx, GL_RENDERBUFFER);
    struct framebuffer *framebuffer = bound_framebuffer(ctx, GL_FRAMEBUFFER);
    run_BindRenderbuffer(ctx, GL_RENDERBUFFER, 0);
    run_BindFramebuffer(ctx, GL_FRAMEBUFFER, 0);

    assert_int_equal(framebuffer_check_status(ctx, framebuffer, GL_FRAMEBUFFER),
                     GL_FRAMEBUFFER_INCOMPLETE_MISSING_ATTACHMENT);
    renderbuffer_allocate(ctx, renderbuffer, 0, GL_RGBA8, 1, 1);
    framebuffer_attach_renderbuffer(ctx, framebuffer, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, name);
    assert_int_equal(framebuffer_check_status(ctx, framebuffer, GL_FRAMEBUFFER), GL_FRAMEBUFFER_COMPLETE);
    return framebuffer;
}

static uint32_t pixel_of(struct context *ctx, GLuint framebuffer)
{
    uint32_t pixel = 0;
    run_BindFramebuffer(ctx, GL_READ_FRAMEBUFFER, framebuffer);
    run_PackPixels(ctx, 0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, sizeof(pixel), &pixel);
    return pixel;
}

static void clears_and_blits_leave_the_bound_framebuffer_alone(void **state)
{
    struct context *ctx = *state;
    struct framebuffer *first = make_framebuffer(ctx, 1), *second = make_framebuffer(ctx, 2);
    make_framebuffer(ctx, 3);
    run_BindFramebuffer(ctx, GL_FRAMEBUFFER, 3);
    run_Clear(ctx, GL_COLOR_BUFFER_BIT);

    framebuffer_clear_floats(ctx, first, GL_COLOR, 0, (GLfloat[]){1, 0, 0, 1});
    framebuffer_blit(ctx, first, second, 0, 0, 1, 1, 0, 0, 1, 1, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    run_ClearColor(ctx, 0, 1, 0, 1);
    run_Clear(ctx, GL_COLOR_BUFFER_BIT);
    assert_int_equal(pixel_of(ctx, 1), 0xff0000ff);
    assert_int_equal(pixel_of(ctx, 2), 0xff0000ff);
    assert_int_equal(pixel_of(ctx, 3), 0x00ff00ff);
}

static void a_texture_is_filled_without_a_binding(void **state)
{
    struct context *ctx = *state;
    run_BindTexture(ctx, GL_TEXTURE_2D_ARRAY, 5);
    run_BindTexture(ctx, GL_TEXTURE_2D_ARRAY, 0);
    struct texture *texture = named_texture(ctx, 5);

    const GLubyte texels[4][4] = {{10}, {20}, {30}, {60}};
    GLubyte reduced[4] = {0};
    texture_set_storage(ctx, texture, 3, GL_NONE, 2, GL_RGBA8, 2, 2, 1);
    texture_update_image(ctx, texture, 3, GL_NONE, 0, 0, 0, 0, 2, 2, 1, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    texture_make_mipmap(ctx, texture, GL_NONE);
    texture_get_image(ctx, texture, GL_NONE, 1, GL_RGBA, GL_UNSIGNED_BYTE, sizeof(reduced), reduced);
    assert_int_equal(reduced[0], 30);

    GLint width = -1;
    run_GetTexLevelParameteriv(ctx, GL_TEXTURE_2D_ARRAY, 0, GL_TEXTURE_WIDTH, &width);
    assert_int_equal(width, 0);
}

static void an_array_is_set_up_without_a_binding(void **state)
{
    struct context *ctx = *state;
    GLuint name;
    run_GenVertexArrays(ctx, 1, &name);
    run_BindVertexArray(ctx, name);
    run_BindBuffer(ctx, GL_ARRAY_BUFFER, 7);
    struct vertex_array_object *vao = ctx->vertex.vao;
    struct buffer *buffer = bound_buffer(ctx, GL_ARRAY_BUFFER);
    run_BindVertexArray(ctx, 0);
    run_BindBuffer(ctx, GL_ARRAY_BUFFER, 0);

    char bytes[4] = "";
    buffer_set_data(ctx, buffer, 8, "1234567", GL_STATIC_DRAW);
    buffer_copy_range(ctx, buffer, buffer, 4, 0, 2);
    buffer_get_range(ctx, buffer, 0, 3, bytes);
    assert_string_equal(bytes, "563");

    GLint source = -1;
    vao_set_generic(ctx, vao, buffer, AS_FLOATS, 1, 2, GL_FLOAT, 0, NULL);
    run_GetVertexAttribiv(ctx, 1, GL_VERTEX_ATTRIB_ARRAY_BUFFER_BINDING, &source);
    assert_int_equal(source, 0);
    run_BindVertexArray(ctx, name);
    run_GetVertexAttribiv(ctx, 1, GL_VERTEX_ATTRIB_ARRAY_BUFFER_BINDING, &source);
    assert_int_equal(source, 7);
}

static void a_uniform_is_set_in_a_program_that_is_not_in_use(void **state)
{
    struct context *ctx = *state;
    const char *text = "uniform float level; void main() { gl_FragColor = vec4(level); }";
    GLuint shader = run_CreateShader(ctx, GL_FRAGMENT_SHADER), program = run_CreateProgram(ctx);
    run_ShaderSource(ctx, shader, 1, &text, NULL);
    run_CompileShader(ctx, shader);
    run_AttachShader(ctx, program, shader);
    run_LinkProgram(ctx, program);
    run_UseProgram(ctx, program);
    const struct glsl_program *link = program_in_use(ctx);
    run_UseProgram(ctx, 0);

    GLint location = run_GetUniformLocation(ctx, program, "level");
    GLfloat level = 0;
    program_set_uniform(ctx, link, location, 1, (struct uniform_vector){GLSL_FLOAT, 1}, &(GLfloat){0.5f});
    run_GetUniform(ctx, program, location, GL_FLOAT, sizeof(level), &level);
    assert_true(level == 0.5f);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup_teardown(clears_and_blits_leave_the_bound_framebuffer_alone, setup, teardown),
        cmocka_unit_test_setup_teardown(a_texture_is_filled_without_a_binding, setup, teardown),
        cmocka_unit_test_setup_teardown(an_array_is_set_up_without_a_binding, setup, teardown),
        cmocka_unit_test_setup_teardown(a_uniform_is_set_in_a_program_that_is_not_in_use, setup, teardown),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
