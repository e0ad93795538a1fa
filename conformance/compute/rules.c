/* What the compiler and the linker refuse of compute shaders, storage blocks and counters. */
#include "glsl/support.h"

#define SIZED V450 "layout(local_size_x = 1) in;"

struct refusal {
    const char *text, *error;
};

static void compiler_errors(void **state)
{
    (void)state;
    static const struct refusal refusals[] = {
        {V450 "layout(local_size_x = 0) in;", "local_size_x is 0"},
        {V450 "layout(local_size_x = 64, local_size_z = 17) in;", "invocations in a work group"},
        {SIZED "layout(local_size_y = 2) in;", "differs"},
        {V450 "uvec3 size = gl_WorkGroupSize;", "gl_WorkGroupSize"},
        {SIZED "out float f;", "no inputs or outputs"},
        {SIZED "shared float f = 1.0;", "cannot be initialized"},
        {SIZED "buffer float f;", "does not suit"},
        {SIZED "buffer B { float a[]; int i; }; void main() { a[i] = 1.0; }", "needs a constant index"},
        {SIZED "uniform B { readonly float a; };", "does not suit its block"},
        {SIZED "readonly buffer B { int a[2]; }; void main() { a[1]++; }", "readonly"},
        {SIZED "buffer B { readonly int a; }; void main() { atomicAdd(a, 1); }", "readonly"},
        {SIZED "buffer B { writeonly int a; int b[2]; }; void main() { b[a] = 1; }", "writeonly"},
        {SIZED "buffer B { writeonly int a; }; void main() { a += 1; }", "writeonly"},
        {SIZED "buffer B { int a; } b[2]; void main() { b[0] = b[1]; }", "block cannot be assigned"},
        {SIZED "buffer B { float a[1 << 20]; }; void main() { a = a; }", "components in one variable"},
        {SIZED "int i; void main() { atomicAdd(i, 1); }", "buffer or shared variable"},
        {SIZED "shared float f; void main() { atomicAdd(f, 1.0); }", "expected int or uint"},
        {SIZED "layout(std430) buffer B { vec3 a; layout(offset = 8) float b; };", "expected at least 12"},
        {SIZED "layout(std430) buffer B { layout(offset = 4) vec2 a; };", "multiple of 8"},
        {SIZED "buffer B { layout(align = 8) float a; };", "std140 or std430"},
        {SIZED "uniform atomic_uint c;", "needs a binding"},
        {SIZED "layout(binding = 0, offset = 2) uniform atomic_uint c;", "multiple of 4"},
        {SIZED "layout(binding = 0, offset = 16380) uniform atomic_uint c[2];", "buffer of atomic counters"},
        {SIZED "layout(binding = 0) uniform atomic_uint c; void main() { atomicCounterAdd(c, 1u); }",
         "atomicCounterAdd"},
    };
    char log[LOG_SIZE];
    for (size_t i = 0; i < COUNT(refusals); i++) {
        assert_false(try_compile(GL_COMPUTE_SHADER, refusals[i].text, log));
        assert_contains(log, refusals[i].error);
    }
    assert_false(try_compile(GL_FRAGMENT_SHADER, V450 "shared float f;", log));
    assert_false(try_compile(GL_FRAGMENT_SHADER, V450 "void main() { barrier(); }", log));
    assert_true(try_compile(GL_COMPUTE_SHADER,
                            SIZED "writeonly buffer B { int a[]; }; void set(out int i) { i = 1; }"
                                  "void main() { set(a[a.length() - 1]); }",
                            log));
}

static void assert_link_error(GLuint program, const char *error)
{
    char log[LOG_SIZE];
    glLinkProgram(program);
    assert_false(program_value(program, GL_LINK_STATUS));
    glGetProgramInfoLog(program, sizeof(log), NULL, log);
    assert_contains(log, error);
}

static void linker_errors(void **state)
{
    (void)state;
    static const struct refusal refusals[] = {
        {V450 "void main() {}", "does not declare its local size"},
        {SIZED "shared float a[16384], b; void main() { a[0] = b; }", "shared variables"},
        {SIZED "buffer B { int a; } b[17]; void main() {}", "storage blocks in the compute shader"},
        {SIZED "buffer B { vec4 a[1 << 24]; }; void main() {}", "components in storage block `B'"},
        {SIZED "layout(binding = 0) uniform atomic_uint a[2]; layout(binding = 0, offset = 4) uniform "
               "atomic_uint b; void main() {}",
         "`b' overlaps"},
    };
    for (size_t i = 0; i < COUNT(refusals); i++) {
        GLuint program = glCreateProgram();
        glAttachShader(program, build_shader(GL_COMPUTE_SHADER, refusals[i].text));
        assert_link_error(program, refusals[i].error);
    }
    GLuint mixed =
        link_program(V450 "layout(std430) buffer B { int a, b; }; void main() {}",
                     V450 "layout(std430) buffer B { int a; layout(offset = 8) int b; }; void main() {}");
    assert_link_error(mixed, "different offsets");
    glAttachShader(mixed, build_shader(GL_COMPUTE_SHADER, SIZED "void main() {}"));
    assert_link_error(mixed, "shaders of other stages");
}

int main(void)
{
    const struct CMUnitTest tests[] = {GL46_TEST(compiler_errors), GL46_TEST(linker_errors)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
