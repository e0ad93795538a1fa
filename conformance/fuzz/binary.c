/*
 * Loads the input as a program binary, and draws with it. A mutation would seldom get past the size and the
 * checksum, so those are also tried mended. What loads must load again from its own binary.
 */
#include <stdlib.h>
#include <string.h>

#include "fuzz/stage.h"

enum { SIZE_OFFSET = 12, CHECKSUM_OFFSET = 16, FLAGS_OFFSET = 20, HEADER_SIZE = 24, FLAG_ES = 1 };

static const struct test_context *gl, *es;

static void put_word(uint8_t *bytes, uint32_t word)
{
    for (unsigned i = 0; i < sizeof(word); i++)
        bytes[i] = word >> 8 * i;
}

static void mend_header(uint8_t *binary, size_t size)
{
    uint32_t crc = UINT32_MAX;
    for (size_t i = 8 * (size_t)FLAGS_OFFSET; i < 8 * size; i++)
        crc = crc >> 1 ^ ((crc ^ binary[i / 8] >> i % 8) & 1) * 0xEDB88320u;
    put_word(binary + SIZE_OFFSET, size);
    put_word(binary + CHECKSUM_OFFSET, ~crc);
}

/* A refusal needs a log, unless memory ran out. */
static bool load(GLuint program, const void *binary, size_t size)
{
    GLint format, linked, log_length;
    glGetIntegerv(GL_PROGRAM_BINARY_FORMATS, &format);
    glGetError();
    glProgramBinary(program, format, binary, (GLsizei)size);
    glGetProgramiv(program, GL_LINK_STATUS, &linked);
    glGetProgramiv(program, GL_INFO_LOG_LENGTH, &log_length);
    assert_true(linked || log_length > 1 || glGetError() == GL_OUT_OF_MEMORY);
    return linked;
}

static void try_binary(const uint8_t *binary, size_t size)
{
    GLuint program = glCreateProgram();
    if (load(program, binary, size)) {
        GLint saved_size;
        glGetProgramiv(program, GL_PROGRAM_BINARY_LENGTH, &saved_size);
        void *saved = malloc(saved_size);
        glGetProgramBinary(program, saved_size, NULL, &(GLenum){0}, saved);
        assert_true(load(program, saved, saved_size));
        free(saved);
        glUseProgram(program);
        stage_draw();
        glUseProgram(0);
    }
    glDeleteProgram(program);
}

int LLVMFuzzerInitialize(int *argc, char ***argv)
{
    (void)argc, (void)argv;
    gl = stage_open(false);
    es = stage_open(true);
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    test_context_bind(size >= HEADER_SIZE && data[FLAGS_OFFSET] & FLAG_ES ? es : gl);
    try_binary(data, size);
    if (size < HEADER_SIZE)
        return 0;
    uint8_t *mended = malloc(size);
    mend_header(memcpy(mended, data, size), size);
    try_binary(mended, size);
    free(mended);
    return 0;
}
