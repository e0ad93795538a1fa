#include "fuzz/stage.h"

#include "base/util.h"

static void make_textures(void)
{
    static const GLenum targets[] = {
        GL_TEXTURE_1D,        GL_TEXTURE_2D, GL_TEXTURE_1D_ARRAY, GL_TEXTURE_CUBE_MAP,
        GL_TEXTURE_RECTANGLE, GL_TEXTURE_3D, GL_TEXTURE_2D_ARRAY, GL_TEXTURE_CUBE_MAP_ARRAY};
    for (unsigned unit = 0; unit < STAGE_UNITS; unit++) {
        glActiveTexture(GL_TEXTURE0 + unit);
        for (unsigned i = 0; i < ARRAY_SIZE(targets); i++)
            glBindTexture(targets[i], i + 1);
    }
    glTexStorage1D(targets[0], 2, GL_RGBA8, 3);
    for (unsigned i = 1; i < 5; i++)
        glTexStorage2D(targets[i], targets[i] == GL_TEXTURE_RECTANGLE ? 1 : 2, GL_RGBA8, 3, 3);
    for (unsigned i = 5; i < ARRAY_SIZE(targets); i++)
        glTexStorage3D(targets[i], 2, GL_RGBA8, 3, 3, 6);
}

void stage_open(void)
{
    static struct test_context *context;
    context = test_context_open((struct test_options){.width = 3, .height = 3});
    assert_non_null(context);
    make_textures();
    glEnable(GL_DEPTH_TEST);
    glDepthFunc(GL_ALWAYS);
    glEnable(GL_VERTEX_PROGRAM_POINT_SIZE);
    assert_no_gl_error();
}

void stage_draw(void)
{
    static const float corners[] = {-1, -1, 1, -1, 0, 1};
    glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, 0, corners);
    glEnableVertexAttribArray(0);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    glDrawArrays(GL_POINTS, 0, 1);
    glFinish();
}
