/* A log lists every error of a shader, and nothing that merely follows from one. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "glsl/support.h"

/* Each line has one error for each "//!" on it, and no other. */
static const char *const desktop_shaders[] = {
    "#version 120\n"
    "uniform vec5 u; //!\n"
    "const float k = true; //!\n"
    "float f(vec3 v) {\n"
    "    int a = 1.5, b = 2; //!\n"
    "    a = b + int(k + u.x);\n"
    "    a = v; //!\n"
    "    v.x = one + two * v.w; //! //! //!\n"
    "    v.y = one;\n"
    "    return lacking(three) + sin(v, v); //! //! //!\n"
    "}\n"
    "void main() { gl_FragColor = f(1.0) + vec4(one); } //! //!\n",

    "void main() {\n"
    "    float a = 1.0\n"
    "    float b = a + ; //! //!\n"
    "    b = (a * 2.0; //!\n"
    "    if (a + ) { //!\n"
    "        a = true; //!\n"
    "    } else break; //!\n"
    "    for (int i = 0; i < ; i++) //!\n"
    "        a = i; //!\n"
    "    while (a) { continue; } //!\n"
    "    do { a = b; } while (1); //!\n"
    "    float list[2] = { 1.0, 2.0 }; //!\n"
    "    if a { a = 1.0; } else { a = 2.0; } //!\n"
    "    a = list[0] + 1;\n"
    "    a = 1; //!\n"
    "}\n",

    "struct S {\n"
    "    vec5 a; //!\n"
    "    float b c; //!\n"
    "} s;\n"
    "S make() { return S(s.a, 1.0); }\n"
    "float g(void v, int i) { //!\n"
    "    return v + i + true * 2.0; //!\n"
    "}\n"
    "int h() {} //!\n"
    "float class = 1.0; //!\n"
    "void main() { S t = make(); g(1); class++; return 1; } //!\n",

    "#define F(a, a) a //!\n"
    "#define G(a) a\n"
    "#if 1 + //!\n"
    "skipped\n"
    "#else\n"
    "float x = G(1, 2) + F(1); //!\n"
    "#endif extra //!\n"
    "#include <file> //!\n"
    "#error stop //!\n"
    "#extension GL_NO_such : require //! //!\n"
    "void main() { x = true; } //!\n",

    "void f() {\n"
    "    if (true) {\n"
    "}\n"
    "void g() {} //!\n"
    "void main() { g(); int i = 0.5; } //!\n",

    "void main() {\n"
    "    float a; }\n"
    "    gl_FragColor = vec4(a); //!\n"
    "    if (true) { a = 1.0; }\n"
    "    return;\n"
    "}\n"
    "int i = 0.5; //!\n",

    /* Nothing can be checked in an unknown language. */
    "#version 990 //!\nin vec4 a;\nout vec4 b;\n",
};

static const char *const es_shaders[] = {
    "#version 300 es\n"
    "in float a; //!\n"
    "in float b;\n"
    "uniform B { vec5 m; int n; }; //!\n"
    "highp bool flag; //!\n"
    "void main() {\n"
    "    flag = !flag;\n"
    "    switch (a) { case 1: b = 1.0; } //! //!\n"
    "    switch (2) { case 1: case 1: default: default: break; } //! //!\n"
    "    switch (1) { case 1.0: case missing: break; } //! //!\n"
    "}\n",
};

static unsigned count_in_line(const char *text, unsigned line, const char *part)
{
    while (--line)
        text = strchr(text, '\n') + 1;
    unsigned count = 0;
    for (; *text != '\n'; text++)
        count += strncmp(text, part, strlen(part)) == 0;
    return count;
}

static void check_log(const char *text)
{
    char log[LOG_SIZE];
    assert_false(try_compile(GL_FRAGMENT_SHADER, text, log));
    unsigned line = 0;
    for (const char *end = text; (end = strchr(end, '\n')); end++) {
        char start[16];
        snprintf(start, sizeof(start), "0:%u(", ++line);
        unsigned logged = 0;
        for (const char *entry = log; *entry; entry = strchr(entry, '\n') + 1)
            logged += strncmp(entry, start, strlen(start)) == 0 && count_in_line(entry, 1, ": error: ");
        if (logged != count_in_line(text, line, "//!"))
            fail_msg("line %u has %u errors:\n%s\n%s", line, logged, text, log);
    }
}

static void desktop_logs_list_every_error(void **state)
{
    (void)state;
    for (size_t i = 0; i < COUNT(desktop_shaders); i++)
        check_log(desktop_shaders[i]);
}

static void es_logs_list_every_error(void **state)
{
    (void)state;
    for (size_t i = 0; i < COUNT(es_shaders); i++)
        check_log(es_shaders[i]);
}

static void a_flood_of_errors_is_cut_off(void **state)
{
    (void)state;
    struct text text = {0};
    text_add(&text, "void main() {");
    text_repeat(&text, "1 + true;\n", 5000);
    GLuint shader = glCreateShader(GL_VERTEX_SHADER);
    glShaderSource(shader, 1, (const char *[]){text.bytes}, NULL);
    glCompileShader(shader);
    static char log[1 << 20];
    glGetShaderInfoLog(shader, sizeof(log), NULL, log);
    assert_contains(log, "0:1000(1): error: limit reached: 1000 errors\n");
    assert_null(strstr(log, "0:1001("));
    free(text.bytes);
}

int main(void)
{
    const struct CMUnitTest tests[] = {GL_TEST(desktop_logs_list_every_error),
                                       GLES3_TEST(es_logs_list_every_error),
                                       GL_TEST(a_flood_of_errors_is_cut_off)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
