/* The numbers that a parameter is set from or read into, whatever type the command has. */
#pragma once

#include "api/gl.h"

enum value_type {
    VALUE_FLOAT,
    VALUE_DOUBLE,
    VALUE_INT,      /* a colour is normalised */
    VALUE_PURE_INT, /* a colour is not */
    VALUE_PURE_UINT,
};

struct values {
    enum value_type type;
    const void *data;
    bool scalar; /* the command takes only one, and the others read as 0 */
};

/* For a command's own argument. */
#define SCALAR_VALUE(type, value) ((struct values){type, &(value), true})
#define VECTOR_VALUES(type, pointer) ((struct values){type, pointer, false})

double values_number(struct values values, unsigned index);
float values_color(struct values values, unsigned index);
GLenum values_enum(struct values values, unsigned index);

struct answer {
    enum value_type type;
    void *data;
};

void answer_number(struct answer answer, unsigned index, double number);
void answer_color(struct answer answer, unsigned index, float component);

/* Lists end with GL_INVALID_INDEX, which is also the index of a value that is not there. */
#define ENUM_LIST(...) ((const GLenum[]){__VA_ARGS__, GL_INVALID_INDEX})
unsigned enum_index(GLenum value, const GLenum *list);

static inline bool enum_listed(GLenum value, const GLenum *list)
{
    return enum_index(value, list) != GL_INVALID_INDEX;
}
