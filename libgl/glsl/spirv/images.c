/* This file translates the instructions on textures and images (SPIR-V 1.0, section 3.32.10). */
#include "glsl/builtin/builtin.h"
#include "glsl/spirv/operations.h"

enum { IMAGE = SPIRV_FIRST_ARGUMENT, COORDINATES, AFTER_COORDINATES };

/* These are the optional operands that end an instruction. Each that it lacks is NULL. */
struct image_operands {
    struct node *bias, *lod, *ddx, *ddy, *offset, *offsets, *sample;
};

struct image_call {
    struct node *arguments[MAX_BUILTIN_PARAMETERS + 2]; /* A malformed one may have too many. */
    size_t count;
};

/* The argument may be NULL. */
static void add(struct image_call *lookup, struct node *argument)
{
    if (argument)
        lookup->arguments[lookup->count++] = argument;
}

/* A mask at operand `index` tells which of them follow, in the order of its bits. */
static struct image_operands read_operands(const struct spirv_instruction *in, uint32_t index)
{
    struct image_operands found = {0};
    const struct {
        uint32_t mask;
        struct node **node;
    } kinds[] = {
        {SpvImageOperandsBiasMask, &found.bias},
        {SpvImageOperandsLodMask, &found.lod},
        {SpvImageOperandsGradMask, &found.ddx},
        {SpvImageOperandsGradMask, &found.ddy},
        {SpvImageOperandsConstOffsetMask | SpvImageOperandsOffsetMask, &found.offset},
        {SpvImageOperandsConstOffsetsMask, &found.offsets},
        {SpvImageOperandsSampleMask, &found.sample},
    };
    uint32_t mask = index < in->count ? spirv_word(in, index++) : 0;
    SPIRV_REQUIRE(in, mask < SpvImageOperandsMinLodMask, "the image operands 0x%x are not supported", mask);
    for (size_t i = 0; i < ARRAY_SIZE(kinds); i++)
        if (mask & kinds[i].mask)
            *kinds[i].node = spirv_operand(in, index++, SIGN_SIGNED);
    return found;
}

static struct node *check_image(const struct spirv_instruction *in, struct node *image, unsigned bases)
{
    SPIRV_REQUIRE(in, BIT(image->type->base) & bases, "opcode %u cannot work on %s", in->op,
                  image->type->name);
    return image;
}

static struct node *image_operand(const struct spirv_instruction *in, uint32_t index, enum glsl_base base)
{
    return check_image(in, spirv_value(in, index), BIT(base));
}

/* An image of cubes counts their faces as its layers. */
static unsigned coordinate_count(const struct glsl_type *type)
{
    return type->base == GLSL_IMAGE && sampler_is_cube(type->target) ? 3
                                                                     : sampler_coordinate_count(type->target);
}

/* A module may give more components than an instruction needs, and GLSL may not. */
static struct node *first_components(const struct spirv_instruction *in, struct node *vector, unsigned count)
{
    SPIRV_REQUIRE(in, type_is_numeric(vector->type) && vector->type->rows >= count,
                  "an operand has type %s, expected %u numbers", vector->type->name, count);
    return SPIRV_CONSTRUCT(in, type_basic(vector->type->base, count, 1), vector);
}

/* Starts a call with the image, and the coordinates in the next operand. */
static struct image_call start_lookup(const struct spirv_instruction *in, struct node *image, uint32_t index)
{
    struct node *coordinates = spirv_operand(in, index + 1, SIGN_SIGNED);
    return (struct image_call){{image, first_components(in, coordinates, coordinate_count(image->type))}, 2};
}

static struct node *call(const struct spirv_instruction *in, const char *name, struct image_call *lookup)
{
    return spirv_apply(in, name, lookup->arguments, lookup->count);
}

static bool has_levels(const struct glsl_type *type)
{
    return type->target != SAMPLER_RECTANGLE && type->target != SAMPLER_BUFFER &&
           !sampler_is_multisample(type->target);
}

/* GLSL has the reference as the third coordinate or a later one, if there is room, and the divisor last. */
static void join_coordinates(const struct spirv_instruction *in, struct image_call *lookup,
                             struct node *reference, bool projects)
{
    struct image_call parts = {{lookup->arguments[1]}, 1};
    unsigned given = parts.arguments[0]->type->rows, count = given;
    if (reference && count == 4) {
        add(lookup, reference);
    } else if (reference) {
        add(&parts, count == 1 ? reference : NULL);
        add(&parts, reference);
        count = MAX(count + 1, 3);
    }
    SPIRV_REQUIRE(in, count + projects <= 4, "%s cannot be projected", lookup->arguments[0]->type->name);
    if (projects)
        add(&parts, spirv_part(in, spirv_value(in, COORDINATES), given));
    lookup->arguments[1] = spirv_construct(in, TYPE_VEC(count + projects), parts.arguments, parts.count);
}

static struct node *sample(const struct spirv_instruction *in)
{
    bool projects = in->op >= SpvOpImageSampleProjImplicitLod;
    bool compares =
        in->op >= (projects ? SpvOpImageSampleProjDrefImplicitLod : SpvOpImageSampleDrefImplicitLod);
    struct node *sampler = image_operand(in, IMAGE, GLSL_SAMPLER);
    SPIRV_REQUIRE(in, compares == sampler->type->shadow, "opcode %u cannot work on %s", in->op,
                  sampler->type->name);
    struct image_call lookup = start_lookup(in, sampler, IMAGE);
    join_coordinates(in, &lookup, compares ? spirv_value(in, AFTER_COORDINATES) : NULL, projects);

    struct image_operands more = read_operands(in, AFTER_COORDINATES + compares);
    struct node *lod = has_levels(sampler->type) && !more.ddx ? more.lod : NULL;
    add(&lookup, lod ?: more.ddx);
    add(&lookup, more.ddy);
    add(&lookup, more.offset);
    add(&lookup, more.bias);
    return call(in,
                phase_format(&in->c->phase, "texture%s%s%s", projects ? "Proj" : "",
                             lod        ? "Lod"
                             : more.ddx ? "Grad"
                                        : "",
                             more.offset ? "Offset" : ""),
                &lookup);
}

static struct node *fetch(const struct spirv_instruction *in)
{
    struct node *sampler = image_operand(in, IMAGE, GLSL_SAMPLER);
    struct image_call lookup = start_lookup(in, sampler, IMAGE);
    struct image_operands more = read_operands(in, AFTER_COORDINATES);
    add(&lookup, has_levels(sampler->type) ? more.lod ?: spirv_number(in, TYPE_INT, 0) : more.sample);
    add(&lookup, more.offset);
    return call(in, more.offset ? "texelFetchOffset" : "texelFetch", &lookup);
}

static struct node *gather(const struct spirv_instruction *in)
{
    struct image_call lookup = start_lookup(in, image_operand(in, IMAGE, GLSL_SAMPLER), IMAGE);
    struct image_operands more = read_operands(in, AFTER_COORDINATES + 1);
    struct node *choice = spirv_operand(in, AFTER_COORDINATES, SIGN_SIGNED);
    bool compares = in->op == SpvOpImageDrefGather;
    add(&lookup, compares ? choice : NULL);
    add(&lookup, more.offset ?: more.offsets);
    add(&lookup, compares ? NULL : choice);
    return call(in,
                more.offset    ? "textureGatherOffset"
                : more.offsets ? "textureGatherOffsets"
                               : "textureGather",
                &lookup);
}

static struct node *read_texel(const struct spirv_instruction *in)
{
    struct image_call lookup = start_lookup(in, image_operand(in, IMAGE, GLSL_IMAGE), IMAGE);
    add(&lookup, read_operands(in, AFTER_COORDINATES).sample);
    return first_components(in, call(in, "imageLoad", &lookup),
                            MAX(spirv_type(in, SPIRV_RESULT_TYPE)->rows, 1));
}

static void write_texel(const struct spirv_instruction *in)
{
    enum { TARGET, PLACE, TEXEL, OPERANDS };
    struct node *image = image_operand(in, TARGET, GLSL_IMAGE), *texel = spirv_value(in, TEXEL);
    struct image_call lookup = start_lookup(in, image, TARGET);
    const struct glsl_type *type = type_basic(image->type->sampled, 4, 1);
    add(&lookup, read_operands(in, OPERANDS).sample);
    add(&lookup, texel->type->rows == 4 ? SPIRV_CONSTRUCT(in, type, texel)
                                        : SPIRV_CONSTRUCT(in, type, texel, spirv_number(in, type, 0)));
    spirv_emit(in, call(in, "imageStore", &lookup));
}

size_t spirv_texel_arguments(const struct spirv_instruction *pointer, struct node **arguments)
{
    struct node *image = check_image(pointer, spirv_pointee(pointer, IMAGE), BIT(GLSL_IMAGE));
    struct image_call lookup = start_lookup(pointer, image, IMAGE);
    if (sampler_is_multisample(image->type->target))
        add(&lookup, spirv_operand(pointer, AFTER_COORDINATES, SIGN_SIGNED));
    memcpy(arguments, lookup.arguments, lookup.count * sizeof(struct node *));
    return lookup.count;
}

static struct node *query(const struct spirv_instruction *in)
{
    struct node *image = check_image(in, spirv_value(in, IMAGE), BIT(GLSL_SAMPLER) | BIT(GLSL_IMAGE));
    bool sampled = image->type->base == GLSL_SAMPLER;
    switch (in->op) {
    case SpvOpImageQueryLod: {
        unsigned count = sampler_direction_count(image->type->target);
        return SPIRV_APPLY(in, "textureQueryLod", image,
                           first_components(in, spirv_value(in, COORDINATES), count));
    }
    case SpvOpImageQueryLevels:
        return SPIRV_APPLY(in, "textureQueryLevels", image);
    case SpvOpImageQuerySamples:
        return SPIRV_APPLY(in, sampled ? "textureSamples" : "imageSamples", image);
    default:
        return spirv_apply_to_operands(in, sampled ? "textureSize" : "imageSize", IMAGE, SIGN_SIGNED);
    }
}

bool spirv_image(const struct spirv_instruction *in)
{
    if (in->op >= SpvOpImageSampleImplicitLod && in->op <= SpvOpImageSampleProjDrefExplicitLod)
        spirv_define(in, sample(in));
    else if (in->op == SpvOpImageFetch)
        spirv_define(in, fetch(in));
    else if (in->op == SpvOpImageGather || in->op == SpvOpImageDrefGather)
        spirv_define(in, gather(in));
    else if (in->op == SpvOpImageRead)
        spirv_define(in, read_texel(in));
    else if (in->op == SpvOpImageWrite)
        write_texel(in);
    else if (in->op >= SpvOpImageQuerySizeLod && in->op <= SpvOpImageQuerySamples)
        spirv_define(in, query(in));
    else
        return false;
    return true;
}
