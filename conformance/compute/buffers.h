/* What the tests of compute shaders and storage buffers share. */
#pragma once

#include <stdlib.h>

#include "glsl/support.h"

/* Binds a new buffer of `count` words, which are zeros if `words` is NULL. */
static inline GLuint bind_words(GLenum target, GLuint index, const void *words, size_t count)
{
    GLuint buffer;
    void *zeros = calloc(count, sizeof(uint32_t));
    glGenBuffers(1, &buffer);
    glBindBufferBase(target, index, buffer);
    glBufferData(target, (GLsizeiptr)(count * sizeof(uint32_t)), words ? words : zeros, GL_DYNAMIC_COPY);
    free(zeros);
    return buffer;
}

static inline GLuint bind_storage(GLuint index, const void *words, size_t count)
{
    return bind_words(GL_SHADER_STORAGE_BUFFER, index, words, count);
}

/* The words stay valid until the next call. */
static inline const uint32_t *read_words(GLuint buffer)
{
    static uint32_t words[1 << 16];
    GLint size = 0;
    glMemoryBarrier(GL_BUFFER_UPDATE_BARRIER_BIT);
    glBindBuffer(GL_COPY_READ_BUFFER, buffer);
    glGetBufferParameteriv(GL_COPY_READ_BUFFER, GL_BUFFER_SIZE, &size);
    assert_in_range(size, 1, sizeof(words));
    glGetBufferSubData(GL_COPY_READ_BUFFER, 0, size, words);
    return words;
}

#define assert_words(buffer, ...)                                              \
    assert_memory_equal(read_words(buffer), ((const uint32_t[]){__VA_ARGS__}), \
                        sizeof((const uint32_t[]){__VA_ARGS__}))
