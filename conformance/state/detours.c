/* EXT_direct_state_access: each command reaches what it names, and leaves every selector as it was. */
#include "base/util.h"
#include "support/harness.h"

static GLint integer(GLenum pname)
{
    GLint value = -1;
    glGetIntegerv(pname, &value);
    return value;
}

static GLfloat translation(GLenum matrix, GLuint index)
{
    GLfloat values[16] = {0};
    glGetFloatIndexedvEXT(matrix, index, values);
    return values[12];
}

static void matrices_need_no_mode(UNUSED void **state)
{
    glMatrixTranslatefEXT(GL_TEXTURE3, 5, 0, 0);
    glMatrixPushEXT(GL_MATRIX2_ARB);
    glMatrixTranslatedEXT(GL_MATRIX2_ARB, 7, 0, 0);
    assert_true(translation(GL_TEXTURE_MATRIX, 3) == 5 && translation(GL_TEXTURE_MATRIX, 0) == 0);
    assert_true(translation(GL_PROGRAM_MATRIX_EXT, 2) == 7);
    glMatrixPopEXT(GL_MATRIX2_ARB);
    assert_true(translation(GL_PROGRAM_MATRIX_EXT, 2) == 0);
    glMatrixLoadIdentityEXT(GL_COLOR);
    assert_gl_error(GL_INVALID_ENUM);
    assert_int_equal(integer(GL_MATRIX_MODE), GL_MODELVIEW);
    assert_int_equal(integer(GL_ACTIVE_TEXTURE), GL_TEXTURE0);
}

static void fill_texture(GLuint name, const GLubyte color[4])
{
    glTextureImage2DEXT(name, GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, color);
}

static void pending_vertices_keep_their_texture(UNUSED void **state)
{
    fill_texture(1, (GLubyte[]){0, 255, 0, 255});
    glBindMultiTextureEXT(GL_TEXTURE1, GL_TEXTURE_2D, 1);
    glEnableIndexedEXT(GL_TEXTURE_2D, 1);
    assert_true(glIsEnabledIndexedEXT(GL_TEXTURE_2D, 1) && !glIsEnabled(GL_TEXTURE_2D));
    glActiveTexture(GL_TEXTURE1);
    glRectf(-1, -1, 0, 1);
    fill_texture(2, (GLubyte[]){255, 0, 0, 255});
    glRectf(0, -1, 1, 1);
    assert_rect(0, 0, TEST_SIZE, TEST_SIZE, 0x00ff00ff);
    assert_int_equal(integer(GL_TEXTURE_BINDING_2D), 1);
}

static GLint wrap_mode(GLuint texture, GLenum target)
{
    GLint mode = 0;
    glGetTextureParameterivEXT(texture, target, GL_TEXTURE_WRAP_S, &mode);
    return mode;
}

static void a_list_selects_when_it_runs(UNUSED void **state)
{
    glNewList(1, GL_COMPILE);
    glTextureParameteriEXT(1, GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP);
    glTextureParameteriEXT(2, GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP);
    glEndList();
    assert_false(glIsTexture(1));

    /* The first command now fails, and must not reach the texture that is bound. */
    glBindTexture(GL_TEXTURE_3D, 1);
    glCallList(1);
    assert_gl_error(GL_INVALID_OPERATION);
    assert_int_equal(wrap_mode(0, GL_TEXTURE_2D), GL_REPEAT);
    assert_int_equal(wrap_mode(2, GL_TEXTURE_2D), GL_CLAMP);
    assert_int_equal(integer(GL_TEXTURE_BINDING_2D), 0);
}

static void objects_are_made_by_their_first_use(UNUSED void **state)
{
    GLuint vao;
    glGenVertexArrays(1, &vao);
    glNamedBufferDataEXT(4, 16, (GLshort[]){-1, -1, 1, -1, 1, 1, -1, 1}, GL_STATIC_DRAW);
    glVertexArrayVertexOffsetEXT(vao, 4, 2, GL_SHORT, 0, 0);
    glEnableVertexArrayEXT(vao, GL_VERTEX_ARRAY);
    glNamedRenderbufferStorageEXT(5, GL_RGBA8, 2, 2);
    glNamedFramebufferRenderbufferEXT(6, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, 5);
    assert_int_equal(glCheckNamedFramebufferStatusEXT(6, GL_FRAMEBUFFER), GL_FRAMEBUFFER_COMPLETE);
    const GLenum bindings[] = {GL_ARRAY_BUFFER_BINDING,     GL_COPY_READ_BUFFER,
                               GL_VERTEX_ARRAY_BINDING,     GL_RENDERBUFFER_BINDING,
                               GL_DRAW_FRAMEBUFFER_BINDING, GL_READ_FRAMEBUFFER_BINDING};
    for (size_t i = 0; i < ARRAY_SIZE(bindings); i++)
        assert_int_equal(integer(bindings[i]), 0);

    glBindVertexArray(vao);
    glDrawArrays(GL_QUADS, 0, 4);
    assert_rect(0, 0, TEST_SIZE, TEST_SIZE, 0xffffffff);
}

static void client_state_has_defaults(UNUSED void **state)
{
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    glEnableClientStateIndexedEXT(GL_TEXTURE_COORD_ARRAY, 2);
    glPushClientAttribDefaultEXT(GL_CLIENT_ALL_ATTRIB_BITS);
    assert_int_equal(integer(GL_UNPACK_ALIGNMENT), 4);
    assert_false(glIsEnabledIndexedEXT(GL_TEXTURE_COORD_ARRAY, 2));
    glPopClientAttrib();
    assert_int_equal(integer(GL_UNPACK_ALIGNMENT), 1);
    assert_true(glIsEnabledIndexedEXT(GL_TEXTURE_COORD_ARRAY, 2));
}

static void the_core_profile_has_those_that_name_its_objects(void **state)
{
    *state = test_context_open((struct test_options){.version = 46, .core = true});
    GLuint buffer, texture, framebuffer, vao;
    const GLubyte green[4] = {0, 255, 0, 255};
    GLubyte read[4] = {0};
    glCreateBuffers(1, &buffer);
    glNamedBufferDataEXT(buffer, sizeof(green), NULL, GL_STATIC_DRAW);
    glNamedBufferSubData(buffer, 0, sizeof(green), green);
    glGetNamedBufferSubDataEXT(buffer, 0, sizeof(read), read);
    assert_memory_equal(read, green, sizeof(green));

    GLint source = 0;
    glGenVertexArrays(1, &vao);
    glVertexArrayVertexAttribOffsetEXT(vao, buffer, 2, 4, GL_UNSIGNED_BYTE, GL_TRUE, 0, 0);
    glBindVertexArray(vao);
    glGetVertexAttribiv(2, GL_VERTEX_ATTRIB_ARRAY_BUFFER_BINDING, &source);
    assert_int_equal(source, buffer);

    glGenTextures(1, &texture);
    fill_texture(texture, green);
    glGenFramebuffers(1, &framebuffer);
    glNamedFramebufferTexture2DEXT(framebuffer, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture, 0);
    assert_int_equal(integer(GL_TEXTURE_BINDING_2D), 0);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    assert_rect(0, 0, 1, 1, 0x00ff00ff);
    assert_gl_error(GL_NO_ERROR);

    glMatrixPushEXT(GL_MODELVIEW);
    assert_gl_error(GL_INVALID_OPERATION);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST(matrices_need_no_mode),
        GL_TEST(pending_vertices_keep_their_texture),
        GL_TEST(a_list_selects_when_it_runs),
        GL_TEST(objects_are_made_by_their_first_use),
        GL_TEST(client_state_has_defaults),
        cmocka_unit_test_teardown(the_core_profile_has_those_that_name_its_objects, test_teardown),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
