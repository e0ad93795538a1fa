/*
 * Compiles, links and draws. A form feed parts the vertex shader from the fragment shader; without one, the
 * text is tried as both. More form feeds put a geometry, an evaluation and a control shader between the two,
 * in that order, and each may be empty. A stage that does not compile is left to fixed function.
 *
 * A text that has "local_size" is a compute shader, and is dispatched. One that has "0 es" goes to OpenGL
 * ES 3.2. What follows a vertical tab is the name of a varying to capture.
 */
#include <string.h>

#include "base/util.h"
#include "fuzz/stage.h"

static const struct test_context *gl, *es;

static void attach(GLuint program, GLenum stage, const uint8_t *text, size_t size)
{
    GLuint shader = glCreateShader(stage);
    glShaderSource(shader, 1, &(const char *){(const char *)text}, &(GLint){size});
    glGetError();
    glCompileShader(shader);
    GLint compiled = GL_FALSE, log_length = 0;
    glGetShaderiv(shader, GL_COMPILE_STATUS, &compiled);
    glGetShaderiv(shader, GL_INFO_LOG_LENGTH, &log_length);
    assert_true(compiled || log_length > 1 || glGetError() == GL_OUT_OF_MEMORY);
    if (compiled)
        glAttachShader(program, shader);
    glDeleteShader(shader);
}

/* Of the calls for each uniform, those of the wrong type are refused. Each sampler gets a unit of its own. */
static void set_uniforms(GLuint program)
{
    static const float values[16] = {0.5f, -3, 1e30f, 2, 1, 0, 0.25f, -1e-40f, 7, 100, -1, 3};
    GLint count = 0;
    glGetProgramiv(program, GL_ACTIVE_UNIFORMS, &count);
    for (GLint i = 0; i < count && i < 64; i++) {
        char name[256];
        GLint size;
        GLenum type;
        glGetActiveUniform(program, i, sizeof(name), NULL, &size, &type, name);
        GLint location = glGetUniformLocation(program, name);
        glUniform1i(location, i % STAGE_UNITS);
        glUniform1fv(location, size > 1 ? 16 : 1, values);
        glUniform2fv(location, 1, values);
        glUniform4fv(location, size > 1 ? 4 : 1, values);
        glUniformMatrix4fv(location, 1, GL_FALSE, values);
        float read[16];
        glGetUniformfv(program, location, read);
    }
}

/* Every location gets its stage's last subroutine, which is refused unless it suits them all. */
static void choose_subroutines(GLuint program)
{
    static const GLenum stages[] = {GL_VERTEX_SHADER, GL_FRAGMENT_SHADER, GL_COMPUTE_SHADER};
    static GLuint indices[1024];
    for (size_t i = 0; i < ARRAY_SIZE(stages); i++) {
        GLint locations = 0, subroutines = 0;
        glGetProgramStageiv(program, stages[i], GL_ACTIVE_SUBROUTINE_UNIFORM_LOCATIONS, &locations);
        glGetProgramStageiv(program, stages[i], GL_ACTIVE_SUBROUTINES, &subroutines);
        assert_in_range(locations, 0, ARRAY_SIZE(indices));
        for (GLint location = 0; location < locations; location++)
            indices[location] = subroutines - 1;
        glUniformSubroutinesuiv(stages[i], locations, indices);
    }
}

/* Gives the size of the text before the name. */
static size_t name_varying(GLuint program, const uint8_t *data, size_t size)
{
    const uint8_t *tab = memchr(data, '\v', size);
    if (!tab)
        return size;
    char name[64] = "";
    memcpy(name, tab + 1, MIN(sizeof(name) - 1, (size_t)(data + size - tab - 1)));
    glTransformFeedbackVaryings(program, 1, &(const char *){name}, GL_INTERLEAVED_ATTRIBS);
    return tab - data;
}

int LLVMFuzzerInitialize(int *argc, char ***argv)
{
    (void)argc, (void)argv;
    gl = stage_open(false);
    es = stage_open(true);
    return 0;
}

static bool has_text(const uint8_t *data, size_t size, const char *text)
{
    return memmem(data, size, text, strlen(text));
}

static void attach_graphics(GLuint program, const uint8_t *data, size_t size)
{
    const uint8_t *feed = memchr(data, '\f', size);
    const uint8_t *fragment = feed ? feed + 1 : data;
    attach(program, GL_VERTEX_SHADER, data, feed ? (size_t)(feed - data) : size);
    static const GLenum optional[] = {GL_GEOMETRY_SHADER, GL_TESS_EVALUATION_SHADER, GL_TESS_CONTROL_SHADER};
    for (size_t i = 0; i < ARRAY_SIZE(optional) && (feed = memchr(fragment, '\f', data + size - fragment));
         i++) {
        if (feed > fragment)
            attach(program, optional[i], fragment, feed - fragment);
        fragment = feed + 1;
    }
    attach(program, GL_FRAGMENT_SHADER, fragment, data + size - fragment);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    test_context_bind(has_text(data, size, "0 es") ? es : gl);
    GLuint program = glCreateProgram();
    size = name_varying(program, data, size);
    if (has_text(data, size, "local_size"))
        attach(program, GL_COMPUTE_SHADER, data, size);
    else
        attach_graphics(program, data, size);
    glLinkProgram(program);

    GLint linked = GL_FALSE, shaders = 0;
    glGetProgramiv(program, GL_LINK_STATUS, &linked);
    glGetProgramiv(program, GL_ATTACHED_SHADERS, &shaders);
    if (linked && shaders) {
        glUseProgram(program);
        set_uniforms(program);
        choose_subroutines(program);
        glDispatchCompute(2, 1, 1);
        stage_draw();
        glBeginTransformFeedback(GL_POINTS);
        glDrawArrays(GL_POINTS, 0, 1);
        glDrawArrays(GL_PATCHES, 0, 3);
        glEndTransformFeedback();
        glUseProgram(0);
    }
    glDeleteProgram(program);
    return 0;
}
