#include "winsys/handle.h"

void handle_add(struct handle **list, struct handle *handle)
{
    handle->next = *list;
    *list = handle;
}

void *handle_find(struct handle *list, const void *pointer)
{
    while (list && list != pointer)
        list = list->next;
    return list;
}

void handle_remove(struct handle **list, const struct handle *handle)
{
    while (*list != handle)
        list = &(*list)->next;
    *list = handle->next;
}
