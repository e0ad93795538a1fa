/* Lists of the objects that applications hold pointers to. The winsys lock guards them. */
#pragma once

/* The first member of such an object. A pointer from outside is only followed once it is found in a list. */
struct handle {
    struct handle *next;
};

void handle_add(struct handle **list, struct handle *handle);
/* `pointer` if it is in the list, or NULL. */
void *handle_find(struct handle *list, const void *pointer);
/* The handle is in the list. */
void handle_remove(struct handle **list, const struct handle *handle);
