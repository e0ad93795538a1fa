/* glGet* and glIsEnabled (OpenGL 2.1, section 6.1). */
#include "api/base/query_value.h"

#include "api/state/context.h"
#include "api/state/languages.h"
#include "base/pool.h"

struct answer {
    struct query_value value;
    bool normalized;
    bool is_unsigned; /* a name or a mask, which keeps its bits as a GLint */
};

bool query_available(struct context *ctx, const char *argument, GLenum name, unsigned flags)
{
    GUARD(false, query_is_offered(&ctx->offer, flags), api_bad_enum(ctx, argument, name));
    REQUIRE_OR(false, !(flags & PER_UNIT) || ctx->texture.active_unit < MAX_TEXTURE_COORDS,
               GL_INVALID_OPERATION, "%s 0x%04X exists only for the first %d texture units", argument, name,
               MAX_TEXTURE_COORDS);
    return true;
}

static __attribute__((noinline)) bool begin_answer(struct context *ctx, GLenum pname, unsigned flags,
                                                   bool is_unsigned, struct answer *answer)
{
    answer->normalized = flags & NORMALIZED;
    answer->is_unsigned = is_unsigned;
    return query_available(ctx, "pname", pname, flags);
}

#define FIRST(first, ...) first
#define IS_UNSIGNED(value) _Generic((value), unsigned : true, default : false)

#define ENABLE_AS_QUERY(cap, flags, groups, dirty, field, mask)         \
    IS_ENABLED(cap, (flags)&OFF_BEYOND ? (flags) & ~PER_UNIT : (flags), \
               (!((flags)&PER_UNIT) || unit < MAX_TEXTURE_COORDS) && (field) & (mask))

static ALWAYS_INLINE double as_reported(struct context *ctx, unsigned flags, double value)
{
    return flags & FRAGMENT_COLOR ? pixel_clamped(ctx, CLAMP_FRAGMENT, (float)value) : value;
}

/* False after an error. */
/* NOLINTNEXTLINE(readability-function-size): one case for each row of the table */
static bool look_up(struct context *ctx, GLenum pname, struct answer *answer)
{
    const unsigned unit = ctx->texture.active_unit;
    struct query_value *result = &answer->value;
    switch (pname) {
#define ANSWER(name, flags, is_unsigned, value_count, value_at_i)    \
    case name:                                                       \
        if (!begin_answer(ctx, pname, flags, is_unsigned, answer))   \
            return false;                                            \
        result->count = value_count;                                 \
        for (unsigned i = 0; i != (unsigned)(value_count); i++)      \
            result->values[i] = as_reported(ctx, flags, value_at_i); \
        return true;
#define ARRAY(name, flags, count, pointer) ANSWER(name, flags, IS_UNSIGNED((pointer)[0]), count, (pointer)[i])
#define VALUE(name, flags, ...)                                                                    \
    ANSWER(name, flags, IS_UNSIGNED(FIRST(__VA_ARGS__, 0)), ARRAY_SIZE(((double[]){__VA_ARGS__})), \
           ((double[]){__VA_ARGS__})[i])
#define IS_ENABLED(cap, flags, value) ANSWER(cap, flags, false, 1, (bool)(value))
#define ENABLE_BIT ENABLE_AS_QUERY
#define COMPUTED(name, flags, function) \
    case name:                          \
        return begin_answer(ctx, name, flags, false, answer) && function(ctx, name, result);
#include "api/commands/get/queries.def"
    default:
        api_bad_enum(ctx, "pname", pname);
        return false;
    }
}

/* The number of values, which is 0 after an error. */
static unsigned get(struct context *ctx, GLenum pname, const void *data, struct answer *answer)
{
    return look_up(ctx, pname, answer) && data ? answer->value.count : 0;
}

void api_GetBooleanv(struct context *ctx, GLenum pname, GLboolean *data)
{
    struct answer answer;
    for (unsigned i = 0, count = get(ctx, pname, data, &answer); i < count; i++)
        data[i] = answer.value.values[i] != 0;
}

void api_GetIntegerv(struct context *ctx, GLenum pname, GLint *data)
{
    struct answer answer;
    for (unsigned i = 0, count = get(ctx, pname, data, &answer); i < count; i++) {
        double value = answer.value.values[i];
        data[i] = answer.normalized    ? query_normalized(value)
                  : answer.is_unsigned ? (GLint)query_round_within(value, UINT32_MAX)
                                       : query_round(value);
    }
}

void api_GetInteger64v(struct context *ctx, GLenum pname, GLint64 *data)
{
    const double largest = 0x1p63 - 1024;
    struct answer answer;
    for (unsigned i = 0, count = get(ctx, pname, data, &answer); i < count; i++) {
        double value = answer.value.values[i];
        data[i] = answer.normalized ? query_normalized(value) : query_round_within(value, largest);
    }
}

void api_GetFloatv(struct context *ctx, GLenum pname, GLfloat *data)
{
    struct answer answer;
    for (unsigned i = 0, count = get(ctx, pname, data, &answer); i < count; i++)
        data[i] = (GLfloat)answer.value.values[i];
}

void api_GetDoublev(struct context *ctx, GLenum pname, GLdouble *data)
{
    struct answer answer;
    for (unsigned i = 0, count = get(ctx, pname, data, &answer); i < count; i++)
        data[i] = answer.value.values[i];
}

void api_GetPointerv(struct context *ctx, GLenum pname, void **params)
{
    UNUSED const unsigned unit = ctx->texture.active_unit;
    switch (pname) {
#define POINTER(name, flags, value)                                \
    case name:                                                     \
        if (query_available(ctx, "pname", pname, flags) && params) \
            *params = (void *)(value);                             \
        return;
#include "api/commands/get/queries.def"
    default:
        api_bad_enum(ctx, "pname", pname);
    }
}

GLboolean api_IsEnabled(struct context *ctx, GLenum cap)
{
    const unsigned unit = ctx->texture.active_unit;
    switch (cap) {
#define IS_ENABLED(name, flags, value) \
    case name:                         \
        return query_available(ctx, "cap", cap, flags) && (value);
#define ENABLE_BIT ENABLE_AS_QUERY
#include "api/commands/get/queries.def"
    default:
        api_bad_enum(ctx, "cap", cap);
        return GL_FALSE;
    }
}

GLenum api_GetError(struct context *ctx)
{
    if (device_take_dropped_work(ctx->device))
        api_out_of_memory(ctx);
    GLenum error = ctx->error;
    ctx->error = GL_NO_ERROR;
    return error;
}
