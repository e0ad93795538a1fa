/* For the tests of the shading language and of program objects. */
#pragma once

#include "support/harness.h"

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

#define V130 "#version 130\n"
#define V140 "#version 140\n"
#define V150 "#version 150\n"
#define V330 "#version 330\n"
#define V400 "#version 400\n"
#define V450 "#version 450\n"
#define V460 "#version 460\n"
#define ES31 "#version 310 es\nprecision highp float; precision highp int;"
#define ES32 "#version 320 es\nprecision highp float; precision highp int;"
#define ES3 "#version 300 es\nprecision highp float; precision highp int;"
#define ES3_GREEN_IF(condition) "out vec4 color; void main() { color = vec4(0, " condition ", 0, 1); }"

enum { GREEN = 0x00ff00ff, LOG_SIZE = 2048 };

/* Passes `position` on, in any version. */
extern const char plain_vertex_shader[];

/* These only report. Either text of a program may be NULL. */
bool try_compile(GLenum stage, const char *text, char log[LOG_SIZE]);
bool try_link(const char *vertex_text, const char *fragment_text, char log[LOG_SIZE]);

/* Any text may be NULL. The link may fail. */
GLuint link_stages(const char *vertex_text, const char *geometry_text, const char *fragment_text);

/* A shader compiles, or a program links, if it has no `error`. Otherwise its log has that text. */
struct shader_rule {
    GLenum stage;
    const char *text, *error;
};

struct program_rule {
    const char *vertex, *geometry, *fragment, *error;
};

void assert_shader_rules(const struct shader_rule *rules, size_t count);
void assert_program_rules(const struct program_rule *rules, size_t count);

GLint program_value(GLuint program, GLenum pname);
GLint uniform_location(const char *name); /* in the current program */

/* Each draws over the whole window, and fails unless every pixel turns green. */
void assert_green(const char *description); /* with the current program */
void assert_draws_green(const char *fragment_text);
void assert_contains(const char *text, const char *part);

/* Appends to a string from malloc, which starts as NULL. */
struct text {
    char *bytes;
    size_t length;
};

void text_add(struct text *text, const char *format, ...) __attribute__((format(printf, 2, 3)));
void text_repeat(struct text *text, const char *part, size_t count);
