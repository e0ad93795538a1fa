/* Attributes by name, as GLX, EGL and OSMesa pass them in and out. */
#pragma once

#include "base/util.h"

/* A row of a table that answers queries. */
struct attribute_value {
    int attribute, value;
};

/* False, with `value` left alone, for an attribute that has no row. */
bool attribute_look_up(const struct attribute_value *rows, size_t count, int attribute, int *value);

/* A row of a table that says where the values of a list go. */
struct attribute_field {
    int attribute;
    int *value;
};

/* Reads pairs up to a 0, from a list that may be NULL. It stops at, and gives, an attribute with no row. */
int attributes_read(const struct attribute_field *rows, size_t count, const int *list);
