/* The functions over transform feedback objects that commands.txt makes commands of, and their finder. */
#pragma once

#include "api/objects/transform_feedback.h"

/* 0 names the default object. */
struct transform_feedback *named_transform_feedback(struct context *ctx, GLuint name);

void transform_feedback_get_state(struct context *ctx, const struct transform_feedback *feedback,
                                  GLenum pname, GLint *param);
void transform_feedback_get_buffer(struct context *ctx, const struct transform_feedback *feedback,
                                   GLenum pname, GLuint index, GLint *param);
void transform_feedback_get_range(struct context *ctx, const struct transform_feedback *feedback,
                                  GLenum pname, GLuint index, GLint64 *param);
