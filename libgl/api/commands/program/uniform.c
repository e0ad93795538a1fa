/* Setting and reading uniforms (OpenGL 2.1, sections 2.15.3 and 6.1.14). */
#include "api/base/query_value.h"
#include "api/commands/program/functions.h"
#include "api/commands/program/program.h"

/* The elements that a call sets. */
struct span {
    const struct glsl_type *type;
    uint32_t *words;
    size_t word_count;
    uint64_t banks; /* a bit for each that a kernel may read them from */
};

static ALWAYS_INLINE const struct glsl_resource *uniform_at(struct context *ctx,
                                                            const struct glsl_program *link, GLint location)
{
    REQUIRE_OR(NULL, (GLuint)location < link->location_count && link->locations[location],
               GL_INVALID_OPERATION, "no uniform has location %d", location);
    /* A location that a layout gave to an inactive uniform is ignored. */
    return link->locations[location]->type ? link->locations[location] : NULL;
}

static uint32_t *words_at(const struct glsl_program *link, const struct glsl_resource *uniform,
                          GLint location)
{
    return link->values + uniform->word + (size_t)(location - uniform->location) * uniform->type->size;
}

/* False if there is nothing to set, with or without an error. */
static ALWAYS_INLINE bool find_span(struct context *ctx, const struct glsl_program *link, GLint location,
                                    GLsizei count, struct span *span)
{
    REQUIRE_OR(false, count >= 0, GL_INVALID_VALUE, "count %d is negative", count);
    const struct glsl_resource *uniform = location == -1 ? NULL : uniform_at(ctx, link, location);
    if (!uniform)
        return false;
    REQUIRE_OR(false, count <= 1 || uniform->length, GL_INVALID_OPERATION,
               "count is %d, but %s is not an array", count, uniform->name);
    uint32_t left = MAX(uniform->length, 1) - (location - uniform->location);
    *span = (struct span){uniform->type, words_at(link, uniform, location),
                          (size_t)MIN((uint32_t)count, left) * uniform->type->size,
                          stage_banks(BANK_UNIFORMS, uniform->stages)};
    return true;
}

static ALWAYS_INLINE uint32_t word_at(const void *values, size_t index)
{
    uint32_t word;
    memcpy(&word, (const char *)values + index * sizeof(word), sizeof(word));
    return word;
}

/* Draws that find a bank unchanged share one copy of it, so a value that is set again must not mark it. */
static ALWAYS_INLINE void store(struct context *ctx, const struct span *span, const void *values)
{
    uint32_t difference = 0;
    for (size_t i = 0; i < span->word_count; i++) {
        difference |= span->words[i] ^ word_at(values, i);
        span->words[i] = word_at(values, i);
    }
    if (difference)
        ctx->stale_banks |= span->banks;
}

static void store_samplers(struct context *ctx, const struct glsl_program *link, const struct span *span,
                           const void *values)
{
    for (size_t i = 0; i < span->word_count; i++)
        REQUIRE(word_at(values, i) < MAX_COMBINED_TEXTURE_UNITS, GL_INVALID_VALUE,
                "there is no texture unit %d", (GLint)word_at(values, i));
    if (!span->word_count || !update_bytes(span->words, values, span->word_count * sizeof(uint32_t)))
        return;
    for (enum stage i = 0; i < STAGE_COUNT; i++)
        for (unsigned j = 0; link->stages[i] && j < link->stages[i]->sampler_count; j++)
            link->stages[i]->shader.samplers[j].unit = link->values[link->stages[i]->sampler_words[j]];
    ctx->dirty |= DIRTY_PROGRAM | DIRTY_TEXTURES;
    share_group_touch(ctx);
}

void program_set_uniform(struct context *ctx, const struct glsl_program *link, GLint location, GLsizei count,
                         struct uniform_vector given, const void *values)
{
    const unsigned base = given.base;
    struct span span;
    if (!find_span(ctx, link, location, count, &span))
        return;
    const struct glsl_type *type = span.type;
    bool converts = type->base == GLSL_BOOL || (type->base == GLSL_SAMPLER && base == GLSL_INT);
    REQUIRE(type->rows == given.size && type->columns == 1 && (type->base == base || converts),
            GL_INVALID_OPERATION, "the uniform has type %s", type->name);
    if (type->base == base) {
        store(ctx, &span, values);
    } else if (type->base == GLSL_SAMPLER) {
        store_samplers(ctx, link, &span, values);
    } else {
        uint32_t ignored_sign = base == GLSL_FLOAT ? BIT(31) : 0;
        for (size_t i = 0; i < span.word_count; i++)
            SET_UNIFORM(span.words[i], (word_at(values, i) & ~ignored_sign) != 0, span.banks);
    }
}

void program_set_matrix(struct context *ctx, const struct glsl_program *link, GLint location, GLsizei count,
                        struct uniform_matrix given, const void *values)
{
    const unsigned columns = given.columns, rows = given.rows;
    struct span span;
    if (!find_span(ctx, link, location, count, &span))
        return;
    REQUIRE(!given.transposed || !offer_is_early_es(&ctx->offer), GL_INVALID_VALUE,
            "transpose is not GL_FALSE");
    REQUIRE(span.type->base == given.base && span.type->columns == columns && span.type->rows == rows,
            GL_INVALID_OPERATION, "the uniform has type %s", span.type->name);
    if (!given.transposed) {
        store(ctx, &span, values);
        return;
    }
    const unsigned shift = type_is_64bit(span.type);
    for (size_t first = 0; first < span.word_count; first += span.type->size) {
        for (unsigned i = 0; i < span.type->size; i++) {
            unsigned component = i >> shift, source = component % rows * columns + component / rows;
            SET_UNIFORM(span.words[first + i], word_at(values, first + (source << shift) + (i & shift)),
                        span.banks);
        }
    }
}

void api_GetUniform(struct context *ctx, GLuint program, GLint location, GLenum type, size_t capacity,
                    void *params)
{
    const struct glsl_program *link = linked_program(ctx, program);
    const struct glsl_resource *uniform = link ? uniform_at(ctx, link, location) : NULL;
    if (!uniform ||
        !check_room(ctx, uniform->type->size * (type == GL_DOUBLE ? sizeof(GLdouble) : sizeof(GLfloat)),
                    capacity))
        return;
    const uint32_t *words = words_at(link, uniform, location);
    enum glsl_base held = uniform->type->base;
    for (uint32_t i = 0; i < uniform->type->size; i++) {
        double value = held == GLSL_FLOAT  ? (double)float_from_bits(words[i])
                       : held == GLSL_UINT ? (double)words[i]
                                           : (double)(GLint)words[i];
        if (type == GL_DOUBLE)
            ((GLdouble *)params)[i] = value;
        else if (type == GL_FLOAT)
            ((GLfloat *)params)[i] = (GLfloat)value;
        else if (type == GL_INT)
            ((GLint *)params)[i] = query_round(value);
        else
            ((GLuint *)params)[i] = value > 0 ? (GLuint)MIN(value + 0.5, UINT32_MAX) : 0;
    }
}
