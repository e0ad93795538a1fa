/* The commands that make, name and run display lists (OpenGL 2.1, section 5.4). */
#include <math.h>

#include "api/base/query_value.h"
#include "api/base/translate.h"
#include "api/commands/call.h"

/* A list that calls itself twice would make 2^64 calls. It is abandoned after this many dead ends. */
enum { MAX_REFUSED_CALLS = 1 << 16 };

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
    list_flush_vertices(ctx);
    ctx->lists.open = NULL;
    ctx->lists.mode = 0;
    ctx->gates &= ~GATE_COMPILING;

    /* OpenGL 2.1, section 5.4: when memory runs out, the old contents stay. */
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
            if (call_admit(ctx, entry->type->gates | GATE_SKIP_ENTRY))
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

/* clang-format off */
TRANSLATION(name_bytes,
    MEANS(GL_BYTE,           1)
    MEANS(GL_UNSIGNED_BYTE,  1)
    MEANS(GL_SHORT,          2)
    MEANS(GL_UNSIGNED_SHORT, 2)
    MEANS(GL_INT,            4)
    MEANS(GL_UNSIGNED_INT,   4)
    MEANS(GL_FLOAT,          4)
    MEANS(GL_2_BYTES,        2)
    MEANS(GL_3_BYTES,        3)
    MEANS(GL_4_BYTES,        4))
/* clang-format on */

unsigned list_name_bytes(GLenum type)
{
    return MAX(translate_name_bytes(type), 0);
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
