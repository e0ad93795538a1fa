/* Which context a request gets, and how Mesa's environment variables change that. */
#include "base/util.h"
#include "support/harness.h"

#include <EGL/eglext.h>
#include <GL/osmesa.h>
#include <stdlib.h>
#include <string.h>

enum {
    CORE = EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT,
    COMPATIBILITY = EGL_CONTEXT_OPENGL_COMPATIBILITY_PROFILE_BIT,
};

static EGLDisplay display;

/* Makes it current in place of the last one. */
static bool request(int version, EGLint profile, bool forward_compatible)
{
    const EGLint wanted[] = {EGL_CONTEXT_MAJOR_VERSION,
                             version / 10,
                             EGL_CONTEXT_MINOR_VERSION,
                             version % 10,
                             EGL_CONTEXT_OPENGL_PROFILE_MASK,
                             profile,
                             EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE,
                             forward_compatible,
                             EGL_NONE};
    EGLContext context = eglCreateContext(display, EGL_NO_CONFIG_KHR, NULL, wanted);
    return context && eglMakeCurrent(display, NULL, NULL, context) && eglDestroyContext(display, context);
}

static void request_plain(const char *variable, const char *value)
{
    setenv(variable, value, true);
    assert_true(request(10, CORE, false));
}

static const char *string(GLenum name)
{
    return (const char *)glGetString(name);
}

static GLint integer(GLenum name)
{
    GLint value = -1;
    glGetIntegerv(name, &value);
    return value;
}

static void assert_version(const char *start)
{
    assert_memory_equal(string(GL_VERSION), start, strlen(start));
    assert_memory_equal(string(GL_VERSION) + strlen(start), " Tessera ", strlen(" Tessera "));
}

static bool lists(const char *extension)
{
    for (GLint i = 0; i < integer(GL_NUM_EXTENSIONS); i++) {
        if (strcmp((const char *)glGetStringi(GL_EXTENSIONS, i), extension) == 0)
            return true;
    }
    return false;
}

static void each_request_gets_its_profile(UNUSED void **state)
{
    static const char core[] = "3.3 (Core Profile)", compatibility[] = "3.3 (Compatibility Profile)";
    static const struct {
        const char *override;
        int version, profile;
        bool forward_compatible;
        GLint flags;
        const char *expected; /* or NULL for a refusal */
    } cases[] = {
        {"3.3", 10, CORE, false, 0, compatibility},
        {"3.3", 31, CORE, false, 0, core},
        {"3.3", 31, COMPATIBILITY, false, 0, compatibility},
        {"3.3", 32, CORE, false, 0, core},
        {"3.3", 32, COMPATIBILITY, false, 0, compatibility},
        {"3.3", 30, CORE, true, GL_CONTEXT_FLAG_FORWARD_COMPATIBLE_BIT, core},
        {"3.3", 21, CORE, true, 0, NULL},
        {"3.3", 34, CORE, false, 0, NULL},
        {"3.3", 40, CORE, false, 0, NULL},
        {"3.3", 33, 0, false, 0, NULL},
        {"3.3", 33, CORE | COMPATIBILITY, false, 0, NULL},
        {"3.3COMPAT", 33, CORE, false, 0, compatibility},
        {"3.3FC", 10, COMPATIBILITY, false, GL_CONTEXT_FLAG_FORWARD_COMPATIBLE_BIT, core},
        {"3.1", 10, CORE, false, 0, "3.1"},
        {"3.1", 32, CORE, false, 0, NULL},
        {"2.1", 30, CORE, false, 0, NULL},
    };
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        setenv("MESA_GL_VERSION_OVERRIDE", cases[i].override, true);
        bool granted = request(cases[i].version, cases[i].profile, cases[i].forward_compatible);
        assert_int_equal(eglGetError(), cases[i].expected ? EGL_SUCCESS : EGL_BAD_MATCH);
        if (!granted)
            continue;
        bool is_core = cases[i].expected == core;
        assert_version(cases[i].expected);
        assert_int_equal(integer(GL_CONTEXT_FLAGS), cases[i].flags);
        assert_int_equal(lists("GL_ARB_compatibility"), !is_core);
        assert_int_equal(lists("GL_OES_EGL_sync"), !is_core);
        if (integer(GL_MINOR_VERSION) >= 2)
            assert_int_equal(integer(GL_CONTEXT_PROFILE_MASK),
                             is_core ? GL_CONTEXT_CORE_PROFILE_BIT : GL_CONTEXT_COMPATIBILITY_PROFILE_BIT);
        assert_no_gl_error();
        assert_int_equal(string(GL_EXTENSIONS) == NULL, is_core);
        assert_gl_error(is_core ? GL_INVALID_ENUM : GL_NO_ERROR);
        glLoadIdentity();
        assert_gl_error(is_core ? GL_INVALID_OPERATION : GL_NO_ERROR);
    }
}

static void osmesa_has_both_profiles(UNUSED void **state)
{
    setenv("MESA_GL_VERSION_OVERRIDE", "3.3", true);
    for (int core = 0; core < 2; core++) {
        const int wanted[] = {OSMESA_PROFILE, core ? OSMESA_CORE_PROFILE : OSMESA_COMPAT_PROFILE,
                              OSMESA_CONTEXT_MAJOR_VERSION, 3, 0};
        OSMesaContext context = OSMesaCreateContextAttribs(wanted, NULL);
        uint32_t pixel = 0;
        assert_true(OSMesaMakeCurrent(context, &pixel, GL_UNSIGNED_BYTE, 1, 1));
        assert_version(core ? "3.3 (Core Profile)" : "3.3 (Compatibility Profile)");
        OSMesaDestroyContext(context);
    }
    assert_null(OSMesaCreateContextAttribs((int[]){OSMESA_PROFILE, 1, 0}, NULL));
}

static void a_low_version_keeps_the_calls_of_2_1(UNUSED void **state)
{
    request_plain("MESA_GL_VERSION_OVERRIDE", "1.4");
    assert_version("1.4");
    assert_int_not_equal(glCreateProgram(), 0);
}

static void nonsense_is_ignored(UNUSED void **state)
{
    assert_true(request(10, CORE, false));
    char *version = strdup(string(GL_VERSION)), *language = strdup(string(GL_SHADING_LANGUAGE_VERSION));
    size_t length = strlen(string(GL_EXTENSIONS));
    static const char *const values[] = {
        "x", "3.", "2.7", "2.0FC", "1.5compat", "-1", "99999999999999999999"};
    for (size_t i = 0; i < ARRAY_SIZE(values); i++) {
        setenv("MESA_GLSL_VERSION_OVERRIDE", values[i], true);
        setenv("MESA_EXTENSION_MAX_YEAR", values[i], true);
        request_plain("MESA_GL_VERSION_OVERRIDE", values[i]);
        assert_string_equal(string(GL_VERSION), version);
        assert_string_equal(string(GL_SHADING_LANGUAGE_VERSION), language);
        assert_int_equal(strlen(string(GL_EXTENSIONS)), length);
    }
    free(version);
    free(language);
}

static void only_its_own_override_lowers_the_language(UNUSED void **state)
{
    request_plain("MESA_GL_VERSION_OVERRIDE", "3.3");
    assert_string_equal(string(GL_SHADING_LANGUAGE_VERSION), "4.60");
    request_plain("MESA_GLSL_VERSION_OVERRIDE", "120");
    assert_string_equal(string(GL_SHADING_LANGUAGE_VERSION), "1.20");
    assert_version("3.3 (Compatibility Profile)");
}

static void an_extension_goes_with_its_calls(UNUSED void **state)
{
    setenv("MESA_GL_VERSION_OVERRIDE", "2.1", true);
    request_plain("MESA_EXTENSION_OVERRIDE", " -GL_ARB_sync  -GL_EXT_abgr +GL_EXT_abgr -GL_unknown - +");
    assert_null(strstr(string(GL_EXTENSIONS), "GL_ARB_sync "));
    assert_non_null(strstr(string(GL_EXTENSIONS), "GL_EXT_abgr "));
    assert_null(glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0));
    assert_gl_error(GL_INVALID_OPERATION);
}

static void added_names_come_once_and_last(UNUSED void **state)
{
    request_plain("MESA_GL_VERSION_OVERRIDE", "3.0");
    GLint count = integer(GL_NUM_EXTENSIONS);
    size_t length = strlen(string(GL_EXTENSIONS));
    request_plain("MESA_EXTENSION_OVERRIDE", "GL_a +GL_bb GL_c GL_a -GL_bb GL_ARB_sync");
    assert_string_equal(string(GL_EXTENSIONS) + length, "GL_a GL_c ");
    assert_int_equal(integer(GL_NUM_EXTENSIONS), count + 2);
    assert_string_equal((const char *)glGetStringi(GL_EXTENSIONS, count + 1), "GL_c");

    char too_long[2000] = {0};
    memset(too_long, 'x', sizeof(too_long) - 1);
    request_plain("MESA_EXTENSION_OVERRIDE", too_long);
    assert_int_equal(integer(GL_NUM_EXTENSIONS), count);
}

static void a_year_cuts_the_string_short(UNUSED void **state)
{
    request_plain("MESA_GL_VERSION_OVERRIDE", "3.0");
    char *whole = strdup(string(GL_EXTENSIONS));
    request_plain("MESA_EXTENSION_MAX_YEAR", "1998");
    const char *cut = string(GL_EXTENSIONS);
    assert_memory_equal(cut, whole, strlen(cut));
    assert_non_null(strstr(cut, "GL_ARB_multitexture "));
    assert_null(strstr(cut, "GL_ARB_texture_cube_map "));
    assert_true(lists("GL_ARB_texture_cube_map"));
    free(whole);
}

static int open_display(UNUSED void **state)
{
    static const char *const variables[] = {"MESA_GL_VERSION_OVERRIDE", "MESA_GLSL_VERSION_OVERRIDE",
                                            "MESA_EXTENSION_OVERRIDE", "MESA_EXTENSION_MAX_YEAR"};
    for (size_t i = 0; i < ARRAY_SIZE(variables); i++)
        unsetenv(variables[i]);
    display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY, NULL);
    return !eglInitialize(display, NULL, NULL) || !eglBindAPI(EGL_OPENGL_API);
}

static int close_display(UNUSED void **state)
{
    return !eglReleaseThread() || !eglTerminate(display);
}

#define OFFER_TEST(test) cmocka_unit_test_setup_teardown(test, open_display, close_display)

int main(void)
{
    const struct CMUnitTest tests[] = {
        OFFER_TEST(each_request_gets_its_profile),
        OFFER_TEST(osmesa_has_both_profiles),
        OFFER_TEST(a_low_version_keeps_the_calls_of_2_1),
        OFFER_TEST(nonsense_is_ignored),
        OFFER_TEST(only_its_own_override_lowers_the_language),
        OFFER_TEST(an_extension_goes_with_its_calls),
        OFFER_TEST(added_names_come_once_and_last),
        OFFER_TEST(a_year_cuts_the_string_short),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
