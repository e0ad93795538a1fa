#include "spirv/support.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

/* The command reads the text, and writes the module to the file $out. */
static struct test_module run_tool(const char *command, const char *text)
{
    enum { MAX_MODULE_SIZE = 1 << 20 };
    char path[] = "/tmp/tessera-spirv-XXXXXX", line[512];
    int file = mkstemp(path);
    assert_true(file >= 0);
    snprintf(line, sizeof(line), "out=%s; log=$(%s) || { echo \"$log\" >&2; exit 1; }", path, command);
    FILE *tool = popen(line, "w"); /* NOLINT(cert-env33-c): the commands are the constants below */
    assert_non_null(tool);
    fputs(text, tool);
    int status = pclose(tool);

    struct test_module module = {.words = malloc(MAX_MODULE_SIZE)};
    ssize_t size = read(file, module.words, MAX_MODULE_SIZE);
    close(file);
    unlink(path);
    assert_int_equal(status, 0);
    assert_in_range(size, 1, MAX_MODULE_SIZE - 1);
    module.size = size;
    return module;
}

struct test_module spirv_from_glsl(GLenum stage, const char *text, bool optimized)
{
    const char *name = stage == GL_VERTEX_SHADER            ? "vert"
                       : stage == GL_TESS_CONTROL_SHADER    ? "tesc"
                       : stage == GL_TESS_EVALUATION_SHADER ? "tese"
                       : stage == GL_GEOMETRY_SHADER        ? "geom"
                       : stage == GL_FRAGMENT_SHADER        ? "frag"
                                                            : "comp";
    char command[256];
    snprintf(command, sizeof(command), "glslangValidator -G -o $out --stdin -S %s%s", name,
             optimized ? " && spirv-opt -O $out -o $out" : "");
    return run_tool(command, text);
}

struct test_module spirv_from_assembly(const char *text)
{
    return run_tool("spirv-as --target-env spv1.0 -o $out -", text);
}

GLuint load_spirv(GLenum stage, struct test_module module)
{
    GLuint shader = glCreateShader(stage);
    glShaderBinary(1, &shader, GL_SHADER_BINARY_FORMAT_SPIR_V, module.words, (GLsizei)module.size);
    free(module.words);
    return shader;
}

GLuint build_spirv(GLenum stage, struct test_module module)
{
    GLuint shader = load_spirv(stage, module);
    glSpecializeShader(shader, "main", 0, NULL, NULL);
    GLint compiled;
    char log[LOG_SIZE];
    glGetShaderiv(shader, GL_COMPILE_STATUS, &compiled);
    glGetShaderInfoLog(shader, sizeof(log), NULL, log);
    if (!compiled)
        fail_msg("%s", log);
    return shader;
}

GLuint build_spirv_glsl(GLenum stage, const char *text)
{
    return build_spirv(stage, spirv_from_glsl(stage, text, false));
}

GLuint build_spirv_assembly(GLenum stage, const char *text)
{
    return build_spirv(stage, spirv_from_assembly(text));
}

GLuint use_spirv_shaders(const GLuint *shaders)
{
    GLuint program = glCreateProgram();
    for (; *shaders; shaders++) {
        glAttachShader(program, *shaders);
        glDeleteShader(*shaders);
    }
    glLinkProgram(program);
    char log[LOG_SIZE];
    glGetProgramInfoLog(program, sizeof(log), NULL, log);
    if (!program_value(program, GL_LINK_STATUS))
        fail_msg("%s", log);
    glUseProgram(program);
    return program;
}

GLuint use_spirv_fragment(GLuint shader)
{
    static const char vertex[] =
        "OpCapability Shader\n OpMemoryModel Logical GLSL450\n OpEntryPoint Vertex %main \"main\" %in %out\n"
        "OpDecorate %in Location 0\n OpDecorate %out BuiltIn Position\n"
        "%void = OpTypeVoid\n %function = OpTypeFunction %void\n %float = OpTypeFloat 32\n %vec4 = "
        "OpTypeVector %float 4\n"
        "%input = OpTypePointer Input %vec4\n %output = OpTypePointer Output %vec4\n"
        "%in = OpVariable %input Input\n %out = OpVariable %output Output\n"
        "%main = OpFunction %void None %function\n %start = OpLabel\n OpCopyMemory %out %in\n OpReturn\n "
        "OpFunctionEnd\n";
    return use_spirv_shaders((GLuint[]){build_spirv_assembly(GL_VERTEX_SHADER, vertex), shader, 0});
}
