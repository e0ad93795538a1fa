/* Every command, enum and query exists in exactly the contexts that gl.xml and lenient.txt give it to. */
#include <regex.h>
#include <stdio.h>
#include <string.h>

#include "base/util.h"
#include "state/registry.h"

enum { MAX_COMMANDS = 4096, MAX_PARAMETERS = 16, ENUM_VALUES = 0x10000 };

/* The names of one function stand or fall together, and so do those of one value. */
static void (*functions[MAX_COMMANDS])(void);
static bool command_is_given[MAX_COMMANDS], value_is_given[ENUM_VALUES];
static unsigned faults;
/* Room for whatever a command reads or writes. */
static GLint scratch[1024];

#define FAULT(...) (print_error(__VA_ARGS__), faults++)

/* gl.xml gives these to robust contexts, but they exist only beside ARB_imaging. */
static bool needs_imaging(const char *name)
{
    return strstr(name, "glGetnColorTable") || strstr(name, "glGetnHistogram") ||
           strstr(name, "glGetnMinmax") || strstr(name, "glGetnConvolutionFilter") ||
           strstr(name, "glGetnSeparableFilter");
}

static void survey_context(void)
{
    memset(command_is_given, 0, sizeof(command_is_given));
    memset(value_is_given, 0, sizeof(value_is_given));
    faults = 0;
    survey_extensions();
    size_t count = 0;
    for (; registered_commands[count].name; count++) {
        assert_true(count < MAX_COMMANDS);
        functions[count] = eglGetProcAddress(registered_commands[count].name);
        assert_non_null(functions[count]);
    }
    for (size_t i = 0; i < count; i++) {
        bool given = is_given(registered_commands[i].sources) && !needs_imaging(registered_commands[i].name);
        for (size_t alias = 0; given && alias < count; alias++)
            command_is_given[alias] |= functions[alias] == functions[i];
    }
    for (const struct registered_enum *row = registered_enums; row->name; row++)
        value_is_given[row->value] |= is_given(row->sources);
    glEnable(GL_DEBUG_OUTPUT);
}

struct outcome {
    GLenum error;
    char message[512];
};

static struct outcome take_outcome(void)
{
    struct outcome outcome = {.error = glGetError()};
    glGetDebugMessageLog(1, sizeof(outcome.message), NULL, NULL, NULL, NULL, NULL, outcome.message);
    glGetDebugMessageLog(100, 0, NULL, NULL, NULL, NULL, NULL, NULL);
    return outcome;
}

/*
 * Calls a command with zeros, but for `value` as its parameter `hole`. Every supported ABI passes floats
 * apart from other arguments, and lets a caller pass too many, so one type of call serves for all.
 */
__attribute__((no_sanitize("undefined"))) static struct outcome call(size_t command, size_t hole,
                                                                     GLenum value)
{
    typedef uintptr_t word;
    typedef void any_command(double, double, double, double, double, double, double, double, word, word, word,
                             word, word, word, word, word, word, word, word, word, word, word, word, word);
    const char *kinds = registered_commands[command].parameters;
    word a[MAX_PARAMETERS] = {0};
    for (size_t i = 0; i < MAX_PARAMETERS && kinds[i]; i++)
        a[i] = i == hole ? value : kinds[i] == 'p' ? (word)scratch : 0;
    memset(scratch, 0, 256);
    ((any_command *)functions[command])(0, 0, 0, 0, 0, 0, 0, 0, a[0], a[1], a[2], a[3], a[4], a[5], a[6],
                                        a[7], a[8], a[9], a[10], a[11], a[12], a[13], a[14], a[15]);
    if (functions[command] == (void (*)(void))glBegin && command_is_given[command] && !value)
        glEnd();
    return take_outcome();
}

static bool matches(const char *pattern, const char *name)
{
    regex_t compiled;
    assert_int_equal(regcomp(&compiled, pattern, REG_EXTENDED | REG_NOSUB), 0);
    bool matched = regexec(&compiled, name, 0, NULL, 0) == 0;
    regfree(&compiled);
    return matched;
}

static void has_the_commands_that_it_is_given(UNUSED void **state)
{
    survey_context();
    unsigned present = 0;
    for (size_t i = 0; registered_commands[i].name; i++) {
        struct outcome outcome = call(i, SIZE_MAX, 0);
        bool refused = outcome.error == GL_INVALID_OPERATION && (strstr(outcome.message, "is not part of") ||
                                                                 strstr(outcome.message, "not implemented"));
        if (refused == command_is_given[i])
            FAULT("%s is %s\n", registered_commands[i].name, refused ? "refused" : "accepted");
        present += !refused;
    }
    assert_int_equal(faults, 0);
    assert_true(present > 150);
}

/*
 * The texture units go on past their enums, textarget is ignored without a texture, and any format may be
 * asked about. Views, image units and the clears of buffers have other errors. The draws are probed below.
 */
static bool judges_its_own_enums(const char *name)
{
    return matches(
        "^gl(ActiveTexture|MultiTexCoord|FramebufferTexture|TextureView|BindImageTexture$|Clear.*Data|"
        "ProgramBinary|GetInternalformat|DrawArrays|.*DrawElements|DrawRange|MultiDraw|Begin$|TexImage3D(EXT|"
        "OES))",
        name);
}

/* A zero exists everywhere, so the error must be about the one other enum. */
static void refuses_the_enums_that_it_lacks(UNUSED void **state)
{
    survey_context();
    unsigned tried = 0;
    for (size_t i = 0; registered_commands[i].name; i++) {
        const struct registered_command *command = &registered_commands[i];
        /* EXT_direct_state_access looks at its selector first, and then makes one of the other calls. */
        if (!command_is_given[i] || judges_its_own_enums(command->name) ||
            strstr(command->sources, "EXT_direct_state_access"))
            continue;
        for (const char *kind = command->parameters; (kind = strchr(kind, 'e')); kind++) {
            /* Each parameter gets another sample of the enums. */
            for (const struct registered_enum *row = registered_enums; row->name; row++) {
                if (value_is_given[row->value] || (row - registered_enums + i) % 61)
                    continue;
                char number[16];
                snprintf(number, sizeof(number), "0x%04X", row->value);
                struct outcome outcome = call(i, kind - command->parameters, row->value);
                if (outcome.error != GL_INVALID_ENUM || !strstr(outcome.message, number))
                    FAULT("%s takes %s: %s\n", command->name, row->name, outcome.message);
                tried++;
            }
        }
    }
    assert_int_equal(faults, 0);
    assert_true(tried > 5000);
}

/* Each probe is a call that is valid if its enum is. */
#define PROBE(name, ...)           \
    static void name(GLenum value) \
    {                              \
        __VA_ARGS__;               \
    }

PROBE(get, glGetIntegerv(value, scratch))
PROBE(get_pointer, glGetPointerv(value, (void **)scratch))
PROBE(get_string, glGetString(value))
PROBE(enable, if (glIsEnabled(value)) glEnable(value); else glDisable(value))
PROBE(hint, glHint(value, GL_DONT_CARE))
PROBE(pixel_store, glPixelStorei(value, 1))
PROBE(blend_factor, glBlendFunc(value, GL_ONE))
PROBE(stencil_op, glStencilOp(value, GL_KEEP, GL_KEEP))
PROBE(draw_arrays, glDrawArrays(value, 0, 0))
PROBE(draw_elements, glDrawElements(value, 0, GL_UNSIGNED_BYTE, scratch))
PROBE(index_type, glDrawElements(GL_POINTS, 0, value, scratch))
PROBE(bind_buffer, glBindBuffer(value, 0))
PROBE(buffer_usage, glBindBuffer(GL_ARRAY_BUFFER, 1); glBufferData(GL_ARRAY_BUFFER, 4, NULL, value))
PROBE(buffer_parameter, glBindBuffer(GL_ARRAY_BUFFER, 1);
      glGetBufferParameteriv(GL_ARRAY_BUFFER, value, scratch))
PROBE(bind_texture, glBindTexture(value, 0))
PROBE(wrap_mode, glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, (GLint)value))
PROBE(texture_parameter, glGetTexParameteriv(GL_TEXTURE_2D, value, scratch))

/* gl.xml's groups are loose. A stranger is a member that is meant for other commands, or for later versions.
 */
static const struct probe {
    const char *group;
    void (*call)(GLenum value);
    const char *strangers; /* a regular expression, or NULL */
    bool fixed_function;   /* without it, the texture targets are strangers too */
} probes[] = {
    {"GetPName", get,
     "(UNIFORM|FEEDBACK|STORAGE)_BUFFER_(START|SIZE)|VERTEX_BINDING|GEOMETRY|ALPHA_SCALE|GROUP_(COUNT|SIZE)",
     true},
    {"EnableCap", get, "COLOR_TABLE", true},
    {"EnableCap", enable, "COLOR_TABLE", true},
    {"GetPointervPName", get_pointer, NULL, false},
    {"StringName", get_string, NULL, false},
    {"HintTarget", hint, "PROGRAM_BINARY", false},
    {"PixelStoreParameter", pixel_store, NULL, false},
    {"BlendingFactor", blend_factor, "SRC1", false},
    {"StencilOp", stencil_op, NULL, false},
    {"PrimitiveType", draw_arrays, NULL, false},
    {"PrimitiveType", draw_elements, NULL, false},
    {"DrawElementsType", index_type, NULL, false},
    {"BufferTargetARB", bind_buffer, NULL, false},
    {"BufferUsageARB", buffer_usage, NULL, false},
    {"BufferPNameARB", buffer_parameter, NULL, false},
    {"TextureTarget", bind_texture, "PROXY|POSITIVE|NEGATIVE|RENDERBUFFER", false},
    {"TextureWrapMode", wrap_mode, "MIPMAP", false},
    {"TextureParameterName", texture_parameter, "_(WIDTH|HEIGHT|DEPTH_EXT|FORMAT|COMPONENTS|BORDER|SIZE)$",
     false},
};

static bool is_stranger(const struct probe *probe, const char *name)
{
    if (probe->fixed_function && !value_is_given[GL_LIGHTING] &&
        matches("^GL_(TEXTURE_([123]D|CUBE_MAP|RECTANGLE.*)|VERTEX_ARRAY)$", name))
        return true;
    /* Tessellation has this one too. */
    if (strncmp(name, "GL_QUADS", strlen("GL_QUADS")) == 0)
        return !value_is_given[GL_QUAD_STRIP];
    /* The core profile keeps this one for glGetStringi. */
    if (probe->call == get_string && strstr((const char *)glGetString(GL_VERSION), "Core"))
        return strcmp(name, "GL_EXTENSIONS") == 0;
    return probe->strangers && matches(probe->strangers, name);
}

static void takes_the_enums_that_it_is_given(UNUSED void **state)
{
    survey_context();
    unsigned taken = 0;
    for (const struct probe *probe = probes; probe < probes + ARRAY_SIZE(probes); probe++) {
        for (const struct registered_enum *row = registered_enums; row->name; row++) {
            /* A name that the context lacks may share its value with one that means something else. */
            if (!has_word(row->groups, probe->group) || value_is_given[row->value] != is_given(row->sources))
                continue;
            probe->call(row->value);
            bool accepted = take_outcome().error != GL_INVALID_ENUM;
            if (accepted != value_is_given[row->value] && (accepted || !is_stranger(probe, row->name)))
                FAULT("%s: %s is %s\n", probe->group, row->name, accepted ? "accepted" : "refused");
            taken += accepted;
        }
    }
    assert_int_equal(faults, 0);
    assert_true(taken > 150);
}

static int open_core_46(void **state)
{
    *state = test_context_open((struct test_options){.version = 46, .core = true});
    return 0;
}

#define IN_EACH_CONTEXT(test)                                                                              \
    GL_TEST(test), GL33_TEST(test), CORE_TEST(test), GLES1_TEST(test), GLES2_TEST(test), GLES3_TEST(test), \
        GL46_TEST(test), GLES32_TEST(test),                                                                \
        cmocka_unit_test_setup_teardown(test, open_core_46, test_teardown)

int main(void)
{
    const struct CMUnitTest tests[] = {
        IN_EACH_CONTEXT(has_the_commands_that_it_is_given),
        IN_EACH_CONTEXT(refuses_the_enums_that_it_lacks),
        IN_EACH_CONTEXT(takes_the_enums_that_it_is_given),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
