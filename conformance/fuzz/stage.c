#include "fuzz/stage.h"

#include "base/util.h"

static const struct {
    GLenum name;
    unsigned dimensions;
    bool in_es;
} targets[] = {
    {GL_TEXTURE_1D, 1, false},        {GL_TEXTURE_2D, 2, true},
    {GL_TEXTURE_1D_ARRAY, 2, false},  {GL_TEXTURE_CUBE_MAP, 2, true},
    {GL_TEXTURE_RECTANGLE, 2, false}, {GL_TEXTURE_3D, 3, true},
    {GL_TEXTURE_2D_ARRAY, 3, true},   {GL_TEXTURE_CUBE_MAP_ARRAY, 3, false},
};

static void make_texture(GLuint name, GLenum target, unsigned dimensions)
{
    GLsizei levels = target == GL_TEXTURE_RECTANGLE ? 1 : 2;
    for (unsigned unit = 0; unit < STAGE_UNITS; unit++) {
        glActiveTexture(GL_TEXTURE0 + unit);
        glBindTexture(target, name);
    }
    if (dimensions == 1)
        glTexStorage1D(target, levels, GL_RGBA8, 3);
    else if (dimensions == 2)
        glTexStorage2D(target, levels, GL_RGBA8, 3, 3);
    else
        glTexStorage3D(target, levels, GL_RGBA8, 3, 3, 6);
}

/* Uniform blocks read it, some of them past its end, and transform feedback writes it. */
static void make_buffer(void)
{
    glBindBufferBase(GL_UNIFORM_BUFFER, 0, 1);
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, 1);
    glBufferData(GL_UNIFORM_BUFFER, 200, NULL, GL_STREAM_COPY);
}

const struct test_context *stage_open(bool es3)
{
    static struct test_context *contexts[2];
    contexts[es3] = test_context_open(
        (struct test_options){.width = 3, .height = 3, .gles3 = es3, .version = es3 ? 32 : 46});
    for (unsigned i = 0; i < ARRAY_SIZE(targets); i++) {
        if (targets[i].in_es || !es3)
            make_texture(i + 1, targets[i].name, targets[i].dimensions);
    }
    make_buffer();
    glEnable(GL_DEPTH_TEST);
    glDepthFunc(GL_ALWAYS);
    if (!es3)
        glEnable(GL_VERTEX_PROGRAM_POINT_SIZE);
    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 0, 2);
    glBindBufferBase(GL_ATOMIC_COUNTER_BUFFER, 0, 2);
    glBufferData(GL_SHADER_STORAGE_BUFFER, 200, NULL, GL_STREAM_COPY);
    /* Images that keep their first unit meet the 2D texture, whatever their own target and format. */
    glBindImageTexture(0, 2, 0, GL_TRUE, 0, GL_READ_WRITE, GL_R32UI);
    assert_no_gl_error();
    return contexts[es3];
}

void stage_draw(void)
{
    static const float corners[] = {-1, -1, 1, -1, 0, 1};
    glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, 0, corners);
    glEnableVertexAttribArray(0);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    glDrawArrays(GL_POINTS, 0, 1);
    glDrawArrays(GL_PATCHES, 0, 3);
    glFinish();
}
