#include "api/state/list.h"

#include <stdlib.h>

#include "api/state/context.h"
#include "api/state/hooks.h"

enum {
    FIRST_CHUNK_SIZE = 128,
    LARGEST_CHUNK_SIZE = 1 << 16, /* unless one entry needs more */
};

static void list_destroy(struct object *object)
{
    struct display_list *list = (struct display_list *)object;
    for (struct list_chunk *chunk = list->first, *next; chunk; chunk = next) {
        for (size_t at = 0; at < chunk->used;) {
            struct list_entry *entry = (struct list_entry *)(chunk->bytes + at);
            at += entry->size;
            if (entry->type->destroy)
                entry->type->destroy(entry->data);
        }
        next = chunk->next;
        free(chunk);
    }
    free(list);
}

struct display_list *list_create(GLuint name)
{
    struct display_list *list = calloc(1, sizeof(*list));
    if (list)
        object_init(&list->object, GL_DISPLAY_LIST, name, list_destroy);
    return list;
}

static bool make_room(struct display_list *list, size_t size)
{
    struct list_chunk *last = list->last;
    if (last && size <= last->capacity - last->used)
        return true;

    size_t capacity = last ? MIN(2 * last->capacity, (size_t)LARGEST_CHUNK_SIZE) : FIRST_CHUNK_SIZE;
    capacity = MAX(capacity, size);
    struct list_chunk *chunk = calloc(1, sizeof(*chunk) + capacity);
    if (!chunk)
        return false;
    chunk->capacity = capacity;
    *(last ? &last->next : &list->first) = chunk;
    list->last = chunk;
    return true;
}

void list_flush_vertices(struct context *ctx)
{
    /* The gate is cleared first, because the flush appends entries itself. */
    if (ctx->gates & GATE_LIST_VERTICES) {
        ctx->gates &= ~GATE_LIST_VERTICES;
        vertex_flush_list(ctx);
    }
}

void list_out_of_memory(struct context *ctx)
{
    ctx->lists.open->incomplete = true;
    api_out_of_memory(ctx);
}

void *list_append(struct context *ctx, const struct list_entry_type *type, size_t size)
{
    list_flush_vertices(ctx);
    struct display_list *list = ctx->lists.open;
    size_t total = sizeof(struct list_entry) + align_up(size, LIST_ALIGNMENT);
    if (size > PTRDIFF_MAX / 2 || !make_room(list, total)) {
        list_out_of_memory(ctx);
        return NULL;
    }
    struct list_entry *entry = (struct list_entry *)(list->last->bytes + list->last->used);
    list->last->used += total;
    entry->type = type;
    entry->size = total;
    return entry->data;
}

struct saved_error {
    const char *command;
    GLenum error;
    char message[];
};

static void replay_error(struct context *ctx, const void *data)
{
    const struct saved_error *saved = data;
    ctx->command = saved->command;
    api_error(ctx, saved->error, "%s", saved->message);
}

void list_append_error(struct context *ctx, GLenum error, const char *message)
{
    static const struct list_entry_type type = {"glCallList", 0, replay_error, NULL};
    size_t size = strlen(message) + 1;
    struct saved_error *saved = list_append(ctx, &type, sizeof(*saved) + size);
    if (saved) {
        saved->command = ctx->command;
        saved->error = error;
        memcpy(saved->message, message, size);
    }
}

GLuint list_open_name(const struct list_state *lists)
{
    return lists->open ? lists->open->object.name : 0;
}

struct object *list_acquire(struct context *ctx, GLuint name)
{
    struct name_table *table = &ctx->shared->lists;
    if (!names_in_use(table, name))
        return NULL;
    struct object *list = NAMES_ACQUIRE_OR_CREATE(table, name, list_create(name));
    REQUIRE_MEMORY_OR(NULL, list);
    return list;
}

void list_state_destroy(struct list_state *lists)
{
    object_release((struct object *)lists->open);
}
