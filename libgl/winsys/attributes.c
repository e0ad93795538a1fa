#include "winsys/attributes.h"

bool attribute_look_up(const struct attribute_value *rows, size_t count, int attribute, int *value)
{
    for (size_t i = 0; i < count; i++) {
        if (rows[i].attribute == attribute) {
            *value = rows[i].value;
            return true;
        }
    }
    return false;
}

int attributes_read(const struct attribute_field *rows, size_t count, const int *list)
{
    for (; list && *list; list += 2) {
        size_t i = 0;
        while (i < count && rows[i].attribute != list[0])
            i++;
        if (i == count)
            return list[0];
        *rows[i].value = list[1];
    }
    return 0;
}
