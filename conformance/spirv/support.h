/* For the tests of SPIR-V. Modules are made at run time, by Khronos's tools. */
#pragma once

#include "glsl/support.h"

struct test_module {
    void *words; /* from malloc */
    size_t size;
};

/* With `optimized`, variables become values, with OpPhi where paths join. */
struct test_module spirv_from_glsl(GLenum stage, const char *text, bool optimized);
struct test_module spirv_from_assembly(const char *text);

/* Gives the module to a new shader, which is not specialized yet, and frees it. */
GLuint load_spirv(GLenum stage, struct test_module module);
/* These also specialize "main". They fail the test, and print the log, unless that works. */
GLuint build_spirv(GLenum stage, struct test_module module);
GLuint build_spirv_glsl(GLenum stage, const char *text);
GLuint build_spirv_assembly(GLenum stage, const char *text);
/* Links the shaders, which a 0 ends, and leaves the program in use. It fails the test unless that works. */
GLuint use_spirv_shaders(const GLuint *shaders);
/* The same for a fragment shader, behind a vertex shader that passes attribute 0 on. */
GLuint use_spirv_fragment(GLuint shader);
