/* The numbers that a parameter is set from or read into, whatever type the command has. */
#pragma once

#include "api/base/gl.h"

/* A command's form is its type, with VALUE_SCALAR if it takes one value and no pointer. */
enum value_form {
    VALUE_FLOAT,
    VALUE_DOUBLE,
    VALUE_INT,      /* a colour is normalised */
    VALUE_PURE_INT, /* a colour is not */
    VALUE_PURE_UINT,
    VALUE_SCALAR = BIT(3),
};

struct values {
    enum value_form type;
    const void *data;
    bool scalar; /* there is only one, and the others read as 0 */
};

static inline struct values values_of(unsigned form, const void *data)
{
    return (struct values){form & ~VALUE_SCALAR, data, form & VALUE_SCALAR};
}

/* What a command passes for a parameter of `count` values. */
static inline size_t values_bytes(unsigned form, unsigned count)
{
    return (form & VALUE_SCALAR ? 1 : count) *
           ((form & ~VALUE_SCALAR) == VALUE_DOUBLE ? sizeof(GLdouble) : sizeof(GLint));
}

double values_number(struct values values, unsigned index);
float values_color(struct values values, unsigned index);
GLenum values_enum(struct values values, unsigned index);

struct reply {
    enum value_form type;
    void *data;
};

void reply_number(struct reply reply, unsigned index, double number);
void reply_color(struct reply reply, unsigned index, float component);

/* Lists end with GL_INVALID_INDEX, which is also the index of a value that is not there. */
#define ENUM_LIST(...) ((const GLenum[]){__VA_ARGS__, GL_INVALID_INDEX})
unsigned enum_index(GLenum value, const GLenum *list);

static inline bool enum_listed(GLenum value, const GLenum *list)
{
    return enum_index(value, list) != GL_INVALID_INDEX;
}
