/* Layered textures, and programs with a geometry shader. */
#pragma once

#include "support/harness.h"

enum { LAYER_SIZE = 70 }; /* more than one tile */

/* A cube map has six layers, whatever is asked for. */
static inline GLuint make_layers(GLenum target, GLenum internal_format, int layers)
{
    GLenum format = internal_format == GL_RGBA8 ? GL_RGBA : GL_DEPTH_COMPONENT;
    GLuint texture;
    glGenTextures(1, &texture);
    glBindTexture(target, texture);
    if (target == GL_TEXTURE_3D || target == GL_TEXTURE_2D_ARRAY) {
        glTexImage3D(target, 0, internal_format, LAYER_SIZE, LAYER_SIZE, layers, 0, format, GL_FLOAT, NULL);
    } else if (target == GL_TEXTURE_CUBE_MAP) {
        for (int face = 0; face < 6; face++)
            glTexImage2D(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, 0, internal_format, LAYER_SIZE, LAYER_SIZE, 0,
                         format, GL_FLOAT, NULL);
    } else {
        glTexImage2D(target, 0, internal_format, LAYER_SIZE, layers, 0, format, GL_FLOAT, NULL);
    }
    return texture;
}

static inline void bind_new_framebuffer(void)
{
    GLuint framebuffer;
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glViewport(0, 0, LAYER_SIZE, LAYER_SIZE);
}

static inline void read_from_layer(GLenum target, GLuint texture, int layer)
{
    GLuint framebuffer;
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, framebuffer);
    if (target == GL_TEXTURE_CUBE_MAP)
        glFramebufferTexture2D(GL_READ_FRAMEBUFFER, GL_COLOR_ATTACHMENT0,
                               GL_TEXTURE_CUBE_MAP_POSITIVE_X + layer, texture, 0);
    else
        glFramebufferTextureLayer(GL_READ_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, texture, 0, layer);
}

#define GLSL(text) "#version 150 compatibility\n" text

/* The vertex and fragment texts may be NULL, and so may `recorded`, an output for transform feedback. */
static inline GLuint use_geometry_program(const char *vertex, const char *geometry, const char *fragment,
                                          const char *recorded)
{
    const GLenum stages[] = {GL_VERTEX_SHADER, GL_GEOMETRY_SHADER, GL_FRAGMENT_SHADER};
    const char *texts[] = {vertex, geometry, fragment};
    GLuint program = glCreateProgram();
    for (int i = 0; i < 3; i++) {
        if (texts[i])
            glAttachShader(program, build_shader(stages[i], texts[i]));
    }
    if (recorded)
        glTransformFeedbackVaryings(program, 1, &recorded, GL_INTERLEAVED_ATTRIBS);
    glLinkProgram(program);
    GLint linked = GL_FALSE;
    char log[1024] = "";
    glGetProgramiv(program, GL_LINK_STATUS, &linked);
    glGetProgramInfoLog(program, sizeof(log), NULL, log);
    if (!linked)
        fail_msg("the program does not link:\n%s", log);
    glUseProgram(program);
    return program;
}
