/* Program binaries (OpenGL 4.6, section 7.5). The format is glsl/binary.c's. */
#include "api/commands/program/functions.h"
#include "api/commands/program/program.h"

void api_GetProgramBinary(struct context *ctx, GLuint program, GLsizei bufSize, GLsizei *length,
                          GLenum *binaryFormat, void *binary)
{
    REQUIRE(bufSize >= 0, GL_INVALID_VALUE, "bufSize %d is negative", bufSize);
    if (length)
        *length = 0;
    const struct glsl_program *link = linked_program(ctx, program);
    if (!link)
        return;
    size_t size = glsl_binary_save(link, NULL);
    REQUIRE(binary && size <= (size_t)bufSize, GL_INVALID_OPERATION, "the binary needs %zu bytes", size);
    glsl_binary_save(link, binary);
    if (length)
        *length = (GLsizei)size;
    if (binaryFormat)
        *binaryFormat = GLSL_BINARY_FORMAT;
}

void api_ProgramBinary(struct context *ctx, GLuint program, GLenum binaryFormat, const void *binary,
                       GLsizei length)
{
    REQUIRE(length >= 0, GL_INVALID_VALUE, "length %d is negative", length);
    struct program *object = program_find_relinkable(ctx, program);
    if (!object)
        return;
    /* Whatever the fault, the earlier link is lost. */
    if (binaryFormat != GLSL_BINARY_FORMAT) {
        program_take_link(ctx, object, glsl_program_refuse("error: the binary has an unknown format\n"));
        api_bad_enum(ctx, "binaryFormat", binaryFormat);
        return;
    }
    struct glsl_program *link = glsl_binary_load(binary, binary ? length : 0, &ctx->offer);
    program_take_link(ctx, object, link);
    if (!link || !link->linked)
        return;
    const struct glsl_capture_list *captures = &link->recipe.captures;
    object->separable = link->recipe.separable;
    program_set_captures(ctx, object, (const char *const *)captures->names, captures->count,
                         captures->separate);
}
