/* Programs, and something to draw with them. */
#include "support/harness.h"

enum { LOG_SIZE = 4096 };

GLuint build_shader(GLenum stage, const char *text)
{
    GLuint shader = glCreateShader(stage);
    glShaderSource(shader, 1, &text, NULL);
    glCompileShader(shader);

    GLint compiled = GL_FALSE;
    glGetShaderiv(shader, GL_COMPILE_STATUS, &compiled);
    if (!compiled) {
        char log[LOG_SIZE] = "";
        glGetShaderInfoLog(shader, sizeof(log), NULL, log);
        fail_msg("the shader does not compile:\n%s\n%s", log, text);
    }
    return shader;
}

static void attach(GLuint program, GLenum stage, const char *text)
{
    if (!text)
        return;
    GLuint shader = build_shader(stage, text);
    glAttachShader(program, shader);
    glDeleteShader(shader);
}

GLuint link_program(const char *vertex_text, const char *fragment_text)
{
    GLuint program = glCreateProgram();
    attach(program, GL_VERTEX_SHADER, vertex_text);
    attach(program, GL_FRAGMENT_SHADER, fragment_text);
    glBindAttribLocation(program, 0, "position");
    glLinkProgram(program);
    return program;
}

static GLuint use_linked(GLuint program)
{
    GLint linked = GL_FALSE;
    glGetProgramiv(program, GL_LINK_STATUS, &linked);
    if (!linked) {
        char log[LOG_SIZE] = "";
        glGetProgramInfoLog(program, sizeof(log), NULL, log);
        fail_msg("the program does not link:\n%s", log);
    }
    glUseProgram(program);
    return program;
}

GLuint build_program(const char *vertex_text, const char *fragment_text)
{
    return use_linked(link_program(vertex_text, fragment_text));
}

GLuint build_compute_program(const char *text)
{
    GLuint program = glCreateProgram();
    attach(program, GL_COMPUTE_SHADER, text);
    glLinkProgram(program);
    return use_linked(program);
}

void draw_rect(float x0, float y0, float x1, float y1)
{
    const float corners[] = {x0, y0, x1, y0, x0, y1, x1, y1};
    glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, 0, corners);
    glEnableVertexAttribArray(0);
    glDrawArrays(GL_TRIANGLE_STRIP, 0, 4);
    glDisableVertexAttribArray(0);
}
