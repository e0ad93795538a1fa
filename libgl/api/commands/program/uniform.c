/* Setting and reading uniforms (OpenGL 2.1, sections 2.15.3 and 6.1.14). */
#include <math.h>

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
    typedef uint64_t four_words __attribute__((vector_size(16), aligned(1), may_alias));
    uint32_t *const words = span->words;
    const size_t count = span->word_count;
    four_words differences = {0};
    for (size_t i = 0; i < count / 4; i++) {
        const four_words given = ((const four_words *)values)[i];
        differences |= ((four_words *)words)[i] ^ given;
        ((four_words *)words)[i] = given;
    }
    uint64_t difference = differences[0] | differences[1];
    for (size_t i = count - count % 4; i < count; i++) {
        difference |= words[i] ^ word_at(values, i);
        words[i] = word_at(values, i);
    }
    if (difference)
        ctx->stale_banks |= span->banks;
}

static void store_units(struct context *ctx, const struct glsl_program *link, const struct span *span,
                        const void *values)
{
    const uint32_t units = span->type->base == GLSL_IMAGE ? MAX_IMAGE_UNITS : MAX_COMBINED_TEXTURE_UNITS;
    for (size_t i = 0; i < span->word_count; i++)
        REQUIRE(word_at(values, i) < units, GL_INVALID_VALUE, "there is no unit %d",
                (GLint)word_at(values, i));
    if (!span->word_count || !update_bytes(span->words, values, span->word_count * sizeof(uint32_t)))
        return;
    FOR_EACH_BIT(i, link->stage_set) {
        struct glsl_stage *stage = link->stages[i];
        for (unsigned j = 0; j < stage->sampler_count; j++)
            stage->shader.samplers[j].unit = link->values[stage->sampler_words[j]];
        for (unsigned j = 0; j < stage->shader.image_count; j++)
            stage->shader.images[j].unit = link->values[stage->image_words[j]];
    }
    ctx->dirty |= DIRTY_PROGRAM | DIRTY_TEXTURES;
    share_group_touch(ctx);
}

static void store_booleans(struct context *ctx, const struct span *span, enum glsl_base base,
                           const void *values)
{
    uint32_t ignored_sign = base == GLSL_FLOAT ? BIT(31) : 0;
    for (size_t i = 0, width = base_words(base); i < span->word_count; i++) {
        uint32_t bits = word_at(values, i * width) | word_at(values, i * width + width - 1);
        SET_UNIFORM(span->words[i], (bits & ~ignored_sign) != 0, span->banks);
    }
}

void program_set_uniform(struct context *ctx, const struct glsl_program *link, GLint location, GLsizei count,
                         struct uniform_vector given, const void *values)
{
    const unsigned base = given.base;
    struct span span;
    if (!find_span(ctx, link, location, count, &span))
        return;
    const struct glsl_type *type = span.type;
    /* In ES, only a layout binds an image. */
    bool is_unit = type->base == GLSL_SAMPLER || (type->base == GLSL_IMAGE && ctx->offer.api == API_DESKTOP);
    bool converts = (type->base == GLSL_BOOL && base != GLSL_DOUBLE) || (is_unit && base == GLSL_INT);
    REQUIRE(type->rows == given.size && type->columns == 1 && (type->base == base || converts),
            GL_INVALID_OPERATION, "the uniform has type %s", type->name);
    if (type->base == base) {
        store(ctx, &span, values);
    } else if (is_unit) {
        store_units(ctx, link, &span, values);
    } else {
        store_booleans(ctx, &span, base, values);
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

/* A number keeps its bits as an integer too, since a double may not hold them all. */
struct uniform_number {
    double value;
    uint64_t integer;
    bool is_integer;
};

static struct uniform_number read_number(enum glsl_base base, const uint32_t *words)
{
    uint64_t bits = base_words(base) > 1 ? (uint64_t)words[1] << 32 | words[0] : words[0];
    if (base == GLSL_FLOAT || base == GLSL_DOUBLE)
        return (struct uniform_number){.value = base == GLSL_FLOAT ? float_from_bits(bits)
                                                                   : double_from_bits(bits)};
    if (base_narrowed(base) == GLSL_UINT)
        return (struct uniform_number){(double)bits, bits, true};
    int64_t integer = base == GLSL_INT64 ? (int64_t)bits : (int32_t)bits;
    return (struct uniform_number){(double)integer, integer, true};
}

/* This rounds to the nearest integer from 0 to `most`. */
static uint64_t magnitude_within(struct uniform_number number, bool negative, uint64_t most)
{
    double size = negative ? -number.value : number.value;
    if (!(size > 0))
        return 0;
    if (number.is_integer)
        return MIN(negative ? -number.integer : number.integer, most);
    return round(size) < (double)most ? (uint64_t)round(size) : most;
}

static void write_number(struct uniform_number number, GLenum type, void *params, size_t index)
{
    if (type == GL_DOUBLE)
        ((GLdouble *)params)[index] = number.value;
    else if (type == GL_FLOAT)
        ((GLfloat *)params)[index] = (GLfloat)number.value;
    else if (type == GL_INT)
        ((GLint *)params)[index] = query_round(number.value);
    else if (type == GL_UNSIGNED_INT)
        ((GLuint *)params)[index] = magnitude_within(number, false, UINT32_MAX);
    else if (type == GL_UNSIGNED_INT64_ARB)
        ((GLuint64 *)params)[index] = magnitude_within(number, false, UINT64_MAX);
    else
        ((GLuint64 *)params)[index] =
            magnitude_within(number, false, INT64_MAX) - magnitude_within(number, true, INT64_MIN);
}

void api_GetUniform(struct context *ctx, GLuint program, GLint location, GLenum type, size_t capacity,
                    void *params)
{
    const struct glsl_program *link = linked_program(ctx, program);
    const struct glsl_resource *uniform = link ? uniform_at(ctx, link, location) : NULL;
    size_t bytes =
        type == GL_FLOAT || type == GL_INT || type == GL_UNSIGNED_INT ? sizeof(GLint) : sizeof(GLint64);
    if (!uniform || !check_room(ctx, type_components(uniform->type) * bytes, capacity))
        return;
    const uint32_t *words = words_at(link, uniform, location);
    enum glsl_base base = uniform->type->base;
    for (size_t i = 0; i < type_components(uniform->type); i++)
        write_number(read_number(base, words + i * base_words(base)), type, params, i);
}
