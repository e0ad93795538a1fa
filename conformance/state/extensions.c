/* The advertised extensions. The arguments are lists, each of whose names must be in OpenGL or in ES 2.0. */
#include <stdio.h>
#include <string.h>

#include "support/harness.h"

static char **lists;

static bool names(const char *extensions, const char *name)
{
    size_t length = strlen(name);
    for (const char *at = extensions; (at = strstr(at, name)); at += length) {
        if (at[length] == ' ' || at[length] == '\0')
            return true;
    }
    return false;
}

static void the_listed_extensions_are_advertised(void **state)
{
    (void)state;
    struct test_context *gl = test_context_open((struct test_options){0});
    const char *in_gl = (const char *)glGetString(GL_EXTENSIONS);
    struct test_context *es = test_context_open((struct test_options){.gles2 = true});
    const char *in_es = (const char *)glGetString(GL_EXTENSIONS);

    int count = 0;
    for (char **list = lists; *list; list++) {
        FILE *file = fopen(*list, "r");
        assert_non_null(file);
        for (char name[100]; fscanf(file, "%99s", name) == 1; count++) {
            if (!names(in_gl, name) && !names(in_es, name))
                fail_msg("%s is missing", name);
        }
        fclose(file);
    }
    assert_true(count > 100);
    test_context_close(es);
    test_context_close(gl);
}

static void es_3_lists_its_extensions_one_by_one_too(void **state)
{
    (void)state;
    const char *rest = (const char *)glGetString(GL_EXTENSIONS);
    GLint count = 0;
    glGetIntegerv(GL_NUM_EXTENSIONS, &count);
    for (GLint i = 0; i < count; i++) {
        const char *name = (const char *)glGetStringi(GL_EXTENSIONS, i);
        assert_memory_equal(rest, name, strlen(name));
        rest += strlen(name) + 1;
    }
    assert_string_equal(rest, "");
    assert_null(glGetStringi(GL_EXTENSIONS, count));
    assert_gl_error(GL_INVALID_VALUE);
}

int main(int argc, char **argv)
{
    (void)argc;
    lists = argv + 1;
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_listed_extensions_are_advertised),
        GLES3_TEST(es_3_lists_its_extensions_one_by_one_too),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
