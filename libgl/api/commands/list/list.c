#include "api/state/list.h"

#include <math.h>
#include <stdlib.h>

#include "api/base/query_value.h"
#include "api/commands/call.h"
#include "api/commands/hooks.h"

enum {
    FIRST_CHUNK_SIZE = 128,
    LARGEST_CHUNK_SIZE = 1 << 16, /* unless one entry needs more */
    /* A list that calls itself twice would make 2^64 calls. It is abandoned after this many dead ends. */
    MAX_REFUSED_CALLS = 1 << 16,
};

struct list_entry {
    const struct list_entry_type *type;
    size_t size; /* up to the next entry */
    _Alignas(LIST_ALIGNMENT) char data[];
};

/* Entries lie end to end, and never move. */
struct list_chunk {
    struct list_chunk *next;
    size_t used, capacity;
    _Alignas(LIST_ALIGNMENT) char bytes[];
};

/* Once it has a name it never changes, so any number of contexts can run it at once. */
struct display_list {
    struct object object;
    struct list_chunk *first, *last;
    bool incomplete; /* memory ran out while it was compiled */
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

static struct display_list *list_create(GLuint name)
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

static void flush_compiled_vertices(struct context *ctx)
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
    flush_compiled_vertices(ctx);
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

void api_NewList(struct context *ctx, GLuint list, GLenum mode)
{
    REQUIRE(list != 0, GL_INVALID_VALUE, "list is 0");
    REQUIRE_ENUM(mode == GL_COMPILE || mode == GL_COMPILE_AND_EXECUTE, mode);
    REQUIRE(!ctx->lists.open, GL_INVALID_OPERATION, "list %u is still being compiled",
            list_open_name(&ctx->lists));
    ctx->lists.open = list_create(list);
    REQUIRE_MEMORY(ctx->lists.open);
    ctx->lists.mode = mode;
    ctx->gates |= GATE_COMPILING;
}

void api_EndList(struct context *ctx)
{
    struct display_list *list = ctx->lists.open;
    REQUIRE(list, GL_INVALID_OPERATION, "no list is being compiled");
    flush_compiled_vertices(ctx);
    ctx->lists.open = NULL;
    ctx->lists.mode = 0;
    ctx->gates &= ~GATE_COMPILING;

    /* Section 5.4: when memory runs out, the old contents stay. */
    if (list->incomplete || !names_insert(&ctx->shared->lists, &list->object)) {
        object_release(&list->object);
        api_out_of_memory(ctx);
    }
}

GLuint api_GenLists(struct context *ctx, GLsizei range)
{
    REQUIRE_OR(0, range >= 0, GL_INVALID_VALUE, "range %d is negative", range);
    GLuint first = names_reserve_range(&ctx->shared->lists, range);
    REQUIRE_MEMORY_OR(0, first || range == 0);
    return first;
}

void api_DeleteLists(struct context *ctx, GLuint list, GLsizei range)
{
    REQUIRE(range >= 0, GL_INVALID_VALUE, "range %d is negative", range);
    names_delete_range(&ctx->shared->lists, list, range);
}

GLboolean api_IsList(struct context *ctx, GLuint list)
{
    return names_in_use(&ctx->shared->lists, list);
}

void api_ListBase(struct context *ctx, GLuint base)
{
    ctx->lists.base = base;
}

static void replay(struct context *ctx, const struct display_list *list)
{
    for (const struct list_chunk *chunk = list->first; chunk; chunk = chunk->next) {
        for (const char *at = chunk->bytes, *end = at + chunk->used; at < end;) {
            const struct list_entry *entry = (const struct list_entry *)at;
            at += entry->size;
            ctx->command = entry->type->command;
            if (call_admit(ctx, entry->type->gates))
                entry->type->replay(ctx, entry->data);
        }
    }
}

static void call_list(struct context *ctx, GLuint name)
{
    struct list_state *lists = &ctx->lists;
    if (lists->nesting == 0)
        lists->refused_calls = 0;
    if (lists->refused_calls == MAX_REFUSED_CALLS)
        return;
    if (lists->nesting == MAX_LIST_NESTING) {
        lists->refused_calls++;
        return;
    }

    struct display_list *list = names_acquire(&ctx->shared->lists, name);
    if (!list)
        return;
    lists->nesting++;
    replay(ctx, list);
    lists->nesting--;
    object_release(&list->object);
}

void api_CallList(struct context *ctx, GLuint list)
{
    REQUIRE(list != 0, GL_INVALID_VALUE, "list is 0");
    call_list(ctx, list);
}

unsigned list_name_bytes(GLenum type)
{
    /* From GL_BYTE to GL_4_BYTES. */
    static const uint8_t bytes[] = {1, 1, 2, 2, 4, 4, 4, 2, 3, 4};
    return type - GL_BYTE < ARRAY_SIZE(bytes) ? bytes[type - GL_BYTE] : 0;
}

static GLuint read_name(GLenum type, const uint8_t *bytes, unsigned size)
{
    union {
        GLbyte byte;
        GLshort half;
        GLushort unsigned_half;
        GLuint word;
        GLfloat real;
    } name;
    memcpy(&name, bytes, size);

    switch (type) {
    case GL_BYTE:
        return (GLuint)name.byte;
    case GL_SHORT:
        return (GLuint)name.half;
    case GL_UNSIGNED_SHORT:
        return name.unsigned_half;
    case GL_INT:
    case GL_UNSIGNED_INT:
        return name.word;
    case GL_FLOAT:
        return (GLuint)query_round(truncf(name.real));
    default: /* bytes, the highest first */
        name.word = 0;
        for (unsigned i = 0; i < size; i++)
            name.word = name.word << 8 | bytes[i];
        return name.word;
    }
}

void api_CallLists(struct context *ctx, GLsizei n, GLenum type, const void *lists)
{
    unsigned size = list_name_bytes(type);
    REQUIRE_ENUM(size, type);
    REQUIRE(n >= 0, GL_INVALID_VALUE, "n %d is negative", n);
    GLuint base = ctx->lists.base;
    for (size_t i = 0; lists && i < (size_t)n; i++)
        call_list(ctx, base + read_name(type, (const uint8_t *)lists + i * size, size));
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
