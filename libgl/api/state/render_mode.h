/* Where primitives go when the render mode is not GL_RENDER (OpenGL 2.1, sections 5.2 and 5.3). */
#pragma once

#include "api/state/context.h"

/* Each is a intercept_sink, whose data is the context. */
void feedback_sink(void *data, const struct intercepted_primitive *primitive);
void selection_sink(void *data, const struct intercepted_primitive *primitive);

void feedback_write(struct feedback_state *feedback, double value);
void selection_hit(struct selection_state *selection, double depth);
/* Leaves selection mode, and returns what glRenderMode does. */
GLint selection_finish(struct selection_state *selection);
