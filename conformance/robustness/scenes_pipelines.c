/* A scene for the other ways to a program: a pipeline of separable ones, a saved binary and a SPIR-V module.
 */
#include <spirv/unified1/spirv.h>

#include "robustness/scenes.h"

static const char vertex_shader[] = "#version 150 compatibility\n"
                                    "#extension GL_ARB_separate_shader_objects : require\n"
                                    "layout(location = 3) out vec4 tint;\n"
                                    "void main() { gl_Position = ftransform(); tint = gl_Color; }\n";

enum { MAIN = 1, IN, OUT, VOID, FUNCTION, FLOAT, VEC4, INPUT, OUTPUT, START, TINT, SQUARE, BOUND };

#define OP(name, ...) \
    (sizeof((uint32_t[]){0, __VA_ARGS__}) / 4 << SpvWordCountShift | SpvOp##name), __VA_ARGS__

/* A fragment shader that squares the input at location 3. */
/* clang-format off */
static const uint32_t module[] = {
    SpvMagicNumber, 0x10000, 0, BOUND, 0,
    OP(Capability, SpvCapabilityShader),
    OP(MemoryModel, SpvAddressingModelLogical, SpvMemoryModelGLSL450),
    OP(EntryPoint, SpvExecutionModelFragment, MAIN, 'f', IN, OUT),
    OP(Decorate, IN, SpvDecorationLocation, 3),
    OP(Decorate, OUT, SpvDecorationLocation, 0),
    OP(TypeVoid, VOID),
    OP(TypeFunction, FUNCTION, VOID),
    OP(TypeFloat, FLOAT, 32),
    OP(TypeVector, VEC4, FLOAT, 4),
    OP(TypePointer, INPUT, SpvStorageClassInput, VEC4),
    OP(TypePointer, OUTPUT, SpvStorageClassOutput, VEC4),
    OP(Variable, INPUT, IN, SpvStorageClassInput),
    OP(Variable, OUTPUT, OUT, SpvStorageClassOutput),
    OP(Function, VOID, MAIN, SpvFunctionControlMaskNone, FUNCTION),
    OP(Label, START),
    OP(Load, VEC4, TINT, IN),
    OP(FMul, VEC4, SQUARE, TINT, TINT),
    OP(Store, OUT, SQUARE),
    1 << SpvWordCountShift | SpvOpReturn,
    1 << SpvWordCountShift | SpvOpFunctionEnd,
};
/* clang-format on */

static GLuint reloaded(GLuint program)
{
    char binary[1024];
    GLsizei size = 0;
    GLenum format = GL_NONE;
    glGetProgramBinary(program, sizeof(binary), &size, &format, binary);
    GLuint copy = glCreateProgram();
    glProgramBinary(copy, format, binary, size);
    return copy;
}

void scene_pipelines(void)
{
    GLuint shader = glCreateShader(GL_FRAGMENT_SHADER), fragment = glCreateProgram(), pipeline = 0;
    glShaderBinary(1, &shader, GL_SHADER_BINARY_FORMAT_SPIR_V, module, sizeof(module));
    glSpecializeShaderARB(shader, "f", 0, NULL, NULL);
    glAttachShader(fragment, shader);
    glProgramParameteri(fragment, GL_PROGRAM_SEPARABLE, GL_TRUE);
    glLinkProgram(fragment);

    glGenProgramPipelines(1, &pipeline);
    glBindProgramPipeline(pipeline);
    glUseProgramStages(pipeline, GL_VERTEX_SHADER_BIT,
                       reloaded(glCreateShaderProgramv(GL_VERTEX_SHADER, 1, &(const char *){vertex_shader})));
    glUseProgramStages(pipeline, GL_FRAGMENT_SHADER_BIT, reloaded(fragment));
    draw_torus();
    glBindProgramPipeline(0);
}
