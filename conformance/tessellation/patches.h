/* Programs with tessellation shaders, and what they send to transform feedback. */
#pragma once

#include "support/harness.h"

#define V400 "#version 400 compatibility\n"

/* Any of them may be NULL. The default vertex shader only numbers its vertices. */
struct stage_texts {
    const char *vertex, *control, *evaluation, *geometry, *fragment;
    const char *recorded; /* an output for transform feedback */
};

static inline GLuint link_stages(struct stage_texts texts)
{
    static const char numbering[] =
        V400 "out int id; void main() { id = gl_VertexID + 100000 * gl_InstanceID; }";
    const GLenum stages[] = {GL_VERTEX_SHADER, GL_TESS_CONTROL_SHADER, GL_TESS_EVALUATION_SHADER,
                             GL_GEOMETRY_SHADER, GL_FRAGMENT_SHADER};
    const char *sources[] = {texts.vertex ? texts.vertex : numbering, texts.control, texts.evaluation,
                             texts.geometry, texts.fragment};
    GLuint program = glCreateProgram();
    for (int i = 0; i < 5; i++) {
        if (sources[i])
            glAttachShader(program, build_shader(stages[i], sources[i]));
    }
    if (texts.recorded)
        glTransformFeedbackVaryings(program, 1, &texts.recorded, GL_INTERLEAVED_ATTRIBS);
    glLinkProgram(program);
    return program;
}

static inline GLuint use_stages(struct stage_texts texts)
{
    GLuint program = link_stages(texts);
    char log[1024] = "";
    glGetProgramInfoLog(program, sizeof(log), NULL, log);
    glUseProgram(program);
    if (glGetError())
        fail_msg("the program does not link:\n%s", log);
    return program;
}

static inline void set_levels(const float outer[4], const float inner[2])
{
    glPatchParameterfv(GL_PATCH_DEFAULT_OUTER_LEVEL, outer);
    glPatchParameterfv(GL_PATCH_DEFAULT_INNER_LEVEL, inner);
}

static inline void set_all_levels(float level)
{
    const float levels[] = {level, level, level, level};
    set_levels(levels, levels);
}

static inline void start_capture(GLenum mode, size_t bytes)
{
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, 1);
    glBufferData(GL_TRANSFORM_FEEDBACK_BUFFER, (GLsizeiptr)bytes, NULL, GL_STREAM_READ);
    glBeginQuery(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN, 1);
    glBeginTransformFeedback(mode);
}

/* Gives the number of primitives. */
static inline unsigned finish_capture(void *data, size_t primitive_bytes)
{
    GLuint count = 0;
    glEndTransformFeedback();
    glEndQuery(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN);
    glGetQueryObjectuiv(1, GL_QUERY_RESULT, &count);
    glGetBufferSubData(GL_TRANSFORM_FEEDBACK_BUFFER, 0, (GLsizeiptr)(count * primitive_bytes), data);
    return count;
}
