/* KHR_debug. */
#include <stdio.h>
#include <string.h>

#include "state/get.h"

struct received {
    int count;
    GLenum type;
    char text[512];
};

static void receive(GLenum source, GLenum type, GLuint id, GLenum severity, GLsizei length,
                    const GLchar *message, const void *user)
{
    (void)source, (void)id, (void)severity;
    struct received *received = (struct received *)user;
    assert_int_equal(length, strlen(message));
    received->count++;
    received->type = type;
    snprintf(received->text, sizeof(received->text), "%s", message);
}

/* Whether a message of the application's gets through. */
static bool passes(GLuint id, GLenum severity)
{
    struct received received = {0};
    glDebugMessageCallback(receive, &received);
    glDebugMessageInsert(GL_DEBUG_SOURCE_APPLICATION, GL_DEBUG_TYPE_OTHER, id, severity, -1, "text");
    glDebugMessageCallback(NULL, NULL);
    return received.count;
}

static void names_the_call_the_argument_and_the_rule(void **state)
{
    (void)state;
    struct received received = {0};
    glDebugMessageCallback(receive, &received);
    glLineWidth(-2);
    assert_int_equal(received.count, 0);
    glEnable(GL_DEBUG_OUTPUT);
    glLineWidth(-2);
    assert_gl_error(GL_INVALID_VALUE);
    assert_int_equal(received.type, GL_DEBUG_TYPE_ERROR);
    assert_string_equal(received.text, "GL_INVALID_VALUE in glLineWidth: width -2 is not positive");
}

static void is_on_in_a_debug_context(void **state)
{
    (void)state;
    struct test_context *context = test_context_open((struct test_options){.debug = true});
    assert_true(glIsEnabled(GL_DEBUG_OUTPUT));
    test_context_close(context);
}

static void filters_by_the_latest_rule_of_the_group(void **state)
{
    (void)state;
    glEnable(GL_DEBUG_OUTPUT);
    assert_true(passes(1, GL_DEBUG_SEVERITY_HIGH));
    assert_false(passes(1, GL_DEBUG_SEVERITY_LOW));

    glDebugMessageControl(GL_DONT_CARE, GL_DONT_CARE, GL_DONT_CARE, 0, NULL, GL_FALSE);
    glDebugMessageControl(GL_DEBUG_SOURCE_APPLICATION, GL_DEBUG_TYPE_OTHER, GL_DONT_CARE, 2, (GLuint[]){0, 2},
                          GL_TRUE);
    assert_false(passes(1, GL_DEBUG_SEVERITY_HIGH));
    assert_true(passes(2, GL_DEBUG_SEVERITY_LOW));

    glPushDebugGroup(GL_DEBUG_SOURCE_APPLICATION, 0, -1, "group");
    glDebugMessageControl(GL_DONT_CARE, GL_DONT_CARE, GL_DEBUG_SEVERITY_LOW, 0, NULL, GL_FALSE);
    assert_false(passes(2, GL_DEBUG_SEVERITY_LOW));
    assert_true(passes(2, GL_DEBUG_SEVERITY_HIGH));
    glPopDebugGroup();
    assert_true(passes(2, GL_DEBUG_SEVERITY_LOW));
}

static void filters_by_long_lists_of_ids(void **state)
{
    (void)state;
    enum { COUNT = 1 << 20 };
    static GLuint ids[COUNT];
    /* Even ids, falling, and each twice. */
    for (GLuint i = 0; i < COUNT; i++)
        ids[i] = (COUNT - 1 - i) & ~1u;
    glEnable(GL_DEBUG_OUTPUT);
    glDebugMessageControl(GL_DEBUG_SOURCE_APPLICATION, GL_DEBUG_TYPE_OTHER, GL_DONT_CARE, COUNT, ids,
                          GL_FALSE);
    glDebugMessageControl(GL_DEBUG_SOURCE_APPLICATION, GL_DEBUG_TYPE_OTHER, GL_DONT_CARE, COUNT / 2, ids,
                          GL_TRUE);
    glDebugMessageControl(GL_DEBUG_SOURCE_APPLICATION, GL_DEBUG_TYPE_MARKER, GL_DONT_CARE, COUNT, ids,
                          GL_TRUE);
    assert_false(passes(0, GL_DEBUG_SEVERITY_HIGH));
    assert_true(passes(1, GL_DEBUG_SEVERITY_HIGH));
    assert_false(passes(COUNT / 2 - 2, GL_DEBUG_SEVERITY_HIGH));
    assert_true(passes(COUNT / 2, GL_DEBUG_SEVERITY_LOW));
    assert_false(passes(COUNT / 2 + 1, GL_DEBUG_SEVERITY_LOW));
}

static void logs_without_a_callback(void **state)
{
    (void)state;
    glEnable(GL_DEBUG_OUTPUT);
    int capacity = get_integer(GL_MAX_DEBUG_LOGGED_MESSAGES);
    for (int i = 0; i < capacity + 3; i++)
        glDebugMessageInsert(GL_DEBUG_SOURCE_THIRD_PARTY, GL_DEBUG_TYPE_MARKER, i, GL_DEBUG_SEVERITY_HIGH, 3,
                             "abcdef");
    assert_int_equal(get_integer(GL_DEBUG_LOGGED_MESSAGES), capacity);
    assert_int_equal(get_integer(GL_DEBUG_NEXT_LOGGED_MESSAGE_LENGTH), 4);

    char text[11];
    GLuint ids[5];
    assert_int_equal(glGetDebugMessageLog(5, sizeof(text), NULL, NULL, ids, NULL, NULL, text), 2);
    assert_memory_equal(text, "abc\0abc", 8);
    assert_int_equal(glGetDebugMessageLog(1, 0, NULL, NULL, ids, NULL, NULL, NULL), 1);
    assert_int_equal(ids[0], 2);
}

static void refuses_bad_input(void **state)
{
    (void)state;
    glDebugMessageInsert(GL_DEBUG_SOURCE_API, GL_DEBUG_TYPE_OTHER, 0, GL_DEBUG_SEVERITY_HIGH, -1, "");
    assert_gl_error(GL_INVALID_ENUM);
    glPushDebugGroup(GL_DEBUG_SOURCE_APPLICATION, 0, get_integer(GL_MAX_DEBUG_MESSAGE_LENGTH), "");
    assert_gl_error(GL_INVALID_VALUE);
    glDebugMessageControl(GL_DONT_CARE, GL_DONT_CARE, GL_DONT_CARE, 1, (GLuint[]){1}, GL_TRUE);
    assert_gl_error(GL_INVALID_OPERATION);
    glPopDebugGroup();
    assert_gl_error(GL_STACK_UNDERFLOW);
    for (int i = get_integer(GL_MAX_DEBUG_GROUP_STACK_DEPTH); i > 0; i--) {
        assert_no_gl_error();
        glPushDebugGroup(GL_DEBUG_SOURCE_APPLICATION, 0, -1, "group");
    }
    assert_gl_error(GL_STACK_OVERFLOW);
}

static void labels_objects(void **state)
{
    (void)state;
    GLuint list = glGenLists(1), shader = glCreateShader(GL_VERTEX_SHADER);
    char text[4];
    GLsizei length;
    glObjectLabel(GL_DISPLAY_LIST, list, -1, "a list");
    glGetObjectLabel(GL_DISPLAY_LIST, list, 0, &length, NULL);
    assert_int_equal(length, 6);
    glGetObjectLabel(GL_DISPLAY_LIST, list, sizeof(text), &length, text);
    assert_int_equal(length, 3);
    assert_string_equal(text, "a l");
    glObjectLabel(GL_DISPLAY_LIST, list, 0, NULL);
    glGetObjectLabel(GL_DISPLAY_LIST, list, sizeof(text), NULL, text);
    assert_string_equal(text, "");
    assert_no_gl_error();

    glObjectLabel(GL_PROGRAM, shader, -1, "no program");
    assert_gl_error(GL_INVALID_VALUE);
    glObjectPtrLabel(text, -1, "no sync");
    assert_gl_error(GL_INVALID_VALUE);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST(names_the_call_the_argument_and_the_rule),
        GLES2_TEST(names_the_call_the_argument_and_the_rule),
        cmocka_unit_test(is_on_in_a_debug_context),
        GL_TEST(filters_by_the_latest_rule_of_the_group),
        GL_TEST(filters_by_long_lists_of_ids),
        GL_TEST(logs_without_a_callback),
        GL_TEST(refuses_bad_input),
        GL_TEST(labels_objects),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
