#include "glsl/support.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

const char plain_vertex_shader[] = "attribute vec4 position; void main() { gl_Position = position; }";

bool try_compile(GLenum stage, const char *text, char log[LOG_SIZE])
{
    GLuint shader = glCreateShader(stage);
    glShaderSource(shader, 1, &text, NULL);
    glCompileShader(shader);
    GLint status;
    glGetShaderiv(shader, GL_COMPILE_STATUS, &status);
    glGetShaderInfoLog(shader, LOG_SIZE, NULL, log);
    glDeleteShader(shader);
    return status;
}

bool try_link(const char *vertex_text, const char *fragment_text, char log[LOG_SIZE])
{
    GLuint program = link_program(vertex_text, fragment_text);
    bool linked = program_value(program, GL_LINK_STATUS);
    glGetProgramInfoLog(program, LOG_SIZE, NULL, log);
    glDeleteProgram(program);
    return linked;
}

GLuint link_stages(const char *vertex_text, const char *geometry_text, const char *fragment_text)
{
    GLuint program = link_program(vertex_text, fragment_text);
    if (geometry_text) {
        glAttachShader(program, build_shader(GL_GEOMETRY_SHADER, geometry_text));
        glLinkProgram(program);
    }
    return program;
}

void assert_shader_rules(const struct shader_rule *rules, size_t count)
{
    for (const struct shader_rule *rule = rules; rule < rules + count; rule++) {
        char log[LOG_SIZE];
        if (try_compile(rule->stage, rule->text, log) != !rule->error)
            fail_msg("%s\n%s", rule->text, log);
        if (rule->error)
            assert_contains(log, rule->error);
    }
}

void assert_program_rules(const struct program_rule *rules, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        char log[LOG_SIZE];
        GLuint program = link_stages(rules[i].vertex, rules[i].geometry, rules[i].fragment);
        glGetProgramInfoLog(program, LOG_SIZE, NULL, log);
        if (program_value(program, GL_LINK_STATUS) != !rules[i].error)
            fail_msg("program %zu: %s", i, log);
        if (rules[i].error)
            assert_contains(log, rules[i].error);
    }
}

GLint program_value(GLuint program, GLenum pname)
{
    GLint value = -1;
    glGetProgramiv(program, pname, &value);
    return value;
}

GLint uniform_location(const char *name)
{
    GLint program;
    glGetIntegerv(GL_CURRENT_PROGRAM, &program);
    return glGetUniformLocation(program, name);
}

void assert_green(const char *description)
{
    glClear(GL_COLOR_BUFFER_BIT);
    draw_rect(-1, -1, 1, 1);
    int green = count_pixels(0, 0, TEST_SIZE, TEST_SIZE, GREEN);
    if (green != TEST_SIZE * TEST_SIZE)
        fail_msg("only %d pixels are green for:\n%.1000s", green, description);
}

void assert_draws_green(const char *fragment_text)
{
    glDeleteProgram(build_program(plain_vertex_shader, fragment_text));
    assert_green(fragment_text);
}

void assert_contains(const char *text, const char *part)
{
    if (!strstr(text, part))
        fail_msg("\"%s\" lacks \"%s\"", text, part);
}

void text_repeat(struct text *text, const char *part, size_t count)
{
    char *bytes = realloc(text->bytes, text->length + strlen(part) * count + 1);
    assert_non_null(bytes);
    char *end = bytes + text->length;
    *end = '\0';
    while (count--)
        end = stpcpy(end, part);
    *text = (struct text){bytes, end - bytes};
}

void text_add(struct text *text, const char *format, ...)
{
    char *part;
    va_list arguments;
    va_start(arguments, format);
    int length = vasprintf(&part, format, arguments);
    va_end(arguments);
    assert_true(length >= 0);
    text_repeat(text, part, 1);
    free(part);
}
