/* Vertex attributes whose components share one word (OpenGL 3.3, sections 2.7 and 2.8). */
#pragma once

#include "api/state/context.h"

/* All four components, as a kernel would fetch them. */
vec4 packed_attribute_value(struct attribute_format format, uint32_t word);
