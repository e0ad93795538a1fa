#include "api/base/values.h"

#include "api/base/convert.h"
#include "api/base/query_value.h"

double values_number(struct values values, unsigned index)
{
    if (values.scalar && index)
        return 0;
    switch (values.type) {
    case VALUE_FLOAT:
        return ((const GLfloat *)values.data)[index];
    case VALUE_DOUBLE:
        return ((const GLdouble *)values.data)[index];
    case VALUE_PURE_UINT:
        return ((const GLuint *)values.data)[index];
    default:
        return ((const GLint *)values.data)[index];
    }
}

float values_color(struct values values, unsigned index)
{
    double number = values_number(values, index);
    return values.type == VALUE_INT ? normalized_int((GLint)number) : (float)number;
}

GLenum values_enum(struct values values, unsigned index)
{
    return enum_from_float((float)values_number(values, index));
}

void reply_number(struct reply reply, unsigned index, double number)
{
    if (reply.type == VALUE_FLOAT)
        ((GLfloat *)reply.data)[index] = (float)number;
    else if (reply.type == VALUE_DOUBLE)
        ((GLdouble *)reply.data)[index] = number;
    else
        ((GLint *)reply.data)[index] = query_round(number);
}

void reply_color(struct reply reply, unsigned index, float component)
{
    reply_number(reply, index, reply.type == VALUE_INT ? (double)query_normalized(component) : component);
}

unsigned enum_index(GLenum value, const GLenum *list)
{
    for (unsigned i = 0; list[i] != GL_INVALID_INDEX; i++) {
        if (list[i] == value)
            return i;
    }
    return GL_INVALID_INDEX;
}
