/*
 * This file parses constants, program parameters and bindings of GL state (ARB_vertex_program, section
 * 2.14.3.2).
 */
#include <float.h>

#include "arbprog/parser.h"
#include "base/array.h"

/* A run is parameters in a row: each word of one lies `stride` bytes after that of the one before. */
struct parameter_run {
    struct arb_parameter first;
    unsigned count, stride;
};

/* Makes a parameter of `count` uniform words, filled up from (0, 0, 0, 1). */
static struct arb_parameter uniform_words(struct ir_uniform first, unsigned count)
{
    struct arb_parameter parameter = {
        .bank = first.bank, .uniforms = BIT(count) - 1, .words[3] = float_to_bits(1)};
    for (unsigned i = 0; i < count; i++)
        parameter.words[i] = uniform_word(first, i).offset;
    return parameter;
}

static struct arb_parameter fail_state(struct parser *p)
{
    arb_accept(p, '.');
    arb_fail_expecting(p, "the name of some state");
    return (struct arb_parameter){0};
}

static struct arb_parameter member(struct parser *p, const char *name, struct ir_uniform first,
                                   unsigned count)
{
    return arb_accept_member(p, name) ? uniform_words(first, count) : fail_state(p);
}

/*
 * Parses one of the material properties from `first` to `last`. It returns MATERIAL_COUNT if none is there.
 */
static enum material_property parse_property(struct parser *p, enum material_property first,
                                             enum material_property last)
{
    static const char *const names[] = {"emission", "ambient", "diffuse", "specular", "shininess"};
    for (unsigned property = first; property <= last; property += 2)
        if (arb_accept_member(p, names[property / 2]))
            return property;
    return MATERIAL_COUNT;
}

static struct arb_parameter parse_material(struct parser *p)
{
    unsigned side = arb_parse_side(p);
    enum material_property property = parse_property(p, MATERIAL_EMISSION, MATERIAL_SHININESS);
    if (property == MATERIAL_COUNT)
        return fail_state(p);
    return uniform_words(uniform_vector(BANK_MATERIAL, property + side),
                         property == MATERIAL_SHININESS ? 1 : 4);
}

static struct arb_parameter parse_light(struct parser *p)
{
    unsigned light = arb_parse_index(p, MAX_LIGHTS, "light");

    if (arb_accept_member(p, "ambient"))
        return uniform_words(LIGHT_UNIFORM(light, ambient), 4);
    if (arb_accept_member(p, "diffuse"))
        return uniform_words(LIGHT_UNIFORM(light, diffuse), 4);
    if (arb_accept_member(p, "specular"))
        return uniform_words(LIGHT_UNIFORM(light, specular), 4);
    if (arb_accept_member(p, "position"))
        return uniform_words(LIGHT_UNIFORM(light, position), 4);
    if (arb_accept_member(p, "half"))
        return (struct arb_parameter){.kind = PARAMETER_HALF_VECTOR, .words = {light}};
    /* The fourth words of these two are the cosine of the cutoff, and the spot exponent. */
    if (arb_accept_member(p, "spot"))
        return member(p, "direction", LIGHT_UNIFORM(light, spot_direction), 4);
    return member(p, "attenuation", LIGHT_UNIFORM(light, attenuation), 4);
}

static struct arb_parameter parse_light_model(struct parser *p)
{
    if (arb_accept_member(p, "ambient"))
        return uniform_words(UNIFORM(BANK_LIGHTS, struct lighting_uniforms, ambient), 4);
    unsigned side = arb_parse_side(p);
    if (!arb_accept_member(p, "scenecolor"))
        return fail_state(p);
    return (struct arb_parameter){.kind = PARAMETER_SCENE_COLOR, .words = {0, side}};
}

static struct arb_parameter parse_light_product(struct parser *p)
{
    unsigned light = arb_parse_index(p, MAX_LIGHTS, "light");
    unsigned side = arb_parse_side(p);
    enum material_property property = parse_property(p, MATERIAL_AMBIENT, MATERIAL_SPECULAR);
    if (property == MATERIAL_COUNT)
        return fail_state(p);
    return (struct arb_parameter){.kind = PARAMETER_LIGHT_PRODUCT, .words = {light, side, property}};
}

static unsigned parse_unit(struct parser *p)
{
    return arb_parse_optional_index(p, MAX_TEXTURE_COORDS, "texture unit");
}

static struct arb_parameter parse_texgen(struct parser *p)
{
    static const char *const coords[] = {"s", "t", "r", "q"};
    size_t planes = parse_unit(p) * sizeof(struct texgen_uniforms);

    if (arb_accept_member(p, "eye"))
        planes += offsetof(struct texgen_uniforms, eye_planes);
    else if (arb_accept_member(p, "object"))
        planes += offsetof(struct texgen_uniforms, object_planes);
    else
        return fail_state(p);
    for (unsigned i = 0; i < 4; i++)
        if (arb_accept_member(p, coords[i]))
            return uniform_words(uniform_word((struct ir_uniform){BANK_TEXGEN, planes}, i * 4), 4);
    return fail_state(p);
}

static struct arb_parameter parse_texenv(struct parser *p)
{
    return member(p, "color", uniform_vector(BANK_TEXENV, parse_unit(p)), 4);
}

static struct arb_parameter parse_fog(struct parser *p)
{
    if (arb_accept_member(p, "color"))
        return uniform_words(UNIFORM(BANK_FOG, struct fog_uniforms, color), 4);
    return member(p, "params", UNIFORM(BANK_FOG, struct fog_uniforms, density), 4);
}

static struct arb_parameter parse_clip(struct parser *p)
{
    return member(p, "plane",
                  uniform_vector(BANK_CLIP_PLANES, arb_parse_index(p, MAX_CLIP_PLANES, "clip plane")), 4);
}

static struct arb_parameter parse_point(struct parser *p)
{
    if (arb_accept_member(p, "size"))
        return uniform_words(UNIFORM(BANK_POINT, struct point_uniforms, size), 4);
    return member(p, "attenuation", UNIFORM(BANK_POINT, struct point_uniforms, attenuation), 3);
}

static struct arb_parameter parse_depth(struct parser *p)
{
    return member(p, "range", UNIFORM(BANK_DEPTH_RANGE, struct depth_range_uniforms, near), 3);
}

/*
 * Parses "[a]", or in an array also "[a..b]". It takes the run of element 0, and returns that of the range.
 */
static struct parameter_run parse_range(struct parser *p, struct parameter_run run, unsigned limit,
                                        const char *what, bool in_array)
{
    arb_expect(p, '[');
    unsigned first = arb_expect_integer(p, limit, what), last = first;
    if (in_array && arb_accept(p, TOKEN_RANGE))
        last = arb_expect_integer(p, limit, what);
    if (last < first)
        arb_fail(p, "the range runs backward");
    arb_expect(p, ']');

    for (unsigned i = 0; i < 4; i++)
        run.first.words[i] += first * run.stride;
    run.count = MAX(first, last) - first + 1;
    return run;
}

static struct ir_uniform parse_matrix_name(struct parser *p)
{
    if (arb_accept_member(p, "modelview"))
        return uniform_matrix(BANK_MODELVIEW, arb_parse_optional_index(p, 1, "modelview matrix"));
    if (arb_accept_member(p, "projection"))
        return uniform_matrix(BANK_PROJECTION, 0);
    if (arb_accept_member(p, "texture"))
        return uniform_matrix(BANK_TEXTURE_MATRICES, parse_unit(p));
    if (arb_accept_member(p, "program"))
        return uniform_matrix(BANK_PROGRAM_MATRICES,
                              arb_parse_index(p, MAX_PROGRAM_MATRICES, "program matrix"));
    if (!arb_accept_member(p, "mvp"))
        fail_state(p);
    return uniform_matrix(BANK_MVP, 0);
}

static struct parameter_run parse_matrix(struct parser *p, bool in_array)
{
    struct ir_uniform matrix = parse_matrix_name(p);
    bool both = arb_accept_member(p, "invtrans");
    bool inverse = both || arb_accept_member(p, "inverse");
    bool transpose = both || (!inverse && arb_accept_member(p, "transpose"));

    if (inverse)
        matrix.bank += BANK_MVP_INVERSE - BANK_MVP;
    struct parameter_run rows = {uniform_words(matrix, 4), 4, transpose ? 16 : 4};
    for (unsigned column = 0; column < 4 && !transpose; column++)
        rows.first.words[column] = uniform_word(matrix, column * 4).offset;

    if (arb_accept_member(p, "row"))
        return parse_range(p, rows, 4, "row", in_array);
    if (!in_array)
        arb_fail_expecting(p, "\".row\"");
    return rows;
}

static struct parameter_run parse_state(struct parser *p, bool in_array)
{
    static const struct {
        const char *name;
        unsigned stages;
        struct arb_parameter (*parse)(struct parser *p);
    } groups[] = {
        {"material", IN_BOTH, parse_material},
        {"light", IN_BOTH, parse_light},
        {"lightmodel", IN_BOTH, parse_light_model},
        {"lightprod", IN_BOTH, parse_light_product},
        {"fog", IN_BOTH, parse_fog},
        {"texgen", IN_VERTEX, parse_texgen},
        {"clip", IN_VERTEX, parse_clip},
        {"point", IN_VERTEX, parse_point},
        {"texenv", IN_FRAGMENT, parse_texenv},
        {"depth", IN_FRAGMENT, parse_depth},
    };

    if (arb_accept_member(p, "matrix"))
        return parse_matrix(p, in_array);
    for (size_t i = 0; i < ARRAY_SIZE(groups); i++)
        if (groups[i].stages & BIT(p->program->stage) && arb_accept_member(p, groups[i].name))
            return (struct parameter_run){groups[i].parse(p), 1, 0};
    return (struct parameter_run){fail_state(p), 1, 0};
}

static struct parameter_run parse_program_parameters(struct parser *p, bool in_array)
{
    enum arb_stage stage = parsing_fragments(p) ? ARB_FRAGMENT : ARB_VERTEX;
    enum bank bank = arb_env_bank(stage);
    if (arb_accept_member(p, "local"))
        bank = arb_local_bank(stage);
    else if (!arb_accept_member(p, "env"))
        arb_fail_expecting(p, "\".env\" or \".local\"");
    struct parameter_run all = {uniform_words(uniform_vector(bank, 0), 4), MAX_PROGRAM_PARAMETERS, 16};
    return parse_range(p, all, all.count, "parameter", in_array);
}

static uint32_t parse_number(struct parser *p)
{
    bool negative = arb_accept_minus(p);
    if (p->token.kind != TOKEN_INTEGER && p->token.kind != TOKEN_FLOAT)
        arb_fail_expecting(p, "a number");

    float value = (float)MIN(p->token.value, FLT_MAX);
    arb_advance(p);
    return float_to_bits(negative ? -value : value);
}

static struct arb_parameter parse_constant(struct parser *p)
{
    if (!arb_accept(p, '{')) {
        uint32_t bits = parse_number(p);
        return (struct arb_parameter){.words = {bits, bits, bits, bits}};
    }
    struct arb_parameter constant = {.words[3] = float_to_bits(1)};
    for (unsigned i = 0; i < 4 && (i == 0 || arb_accept(p, ',')); i++)
        constant.words[i] = parse_number(p);
    arb_expect(p, '}');
    return constant;
}

static struct parameter_run parse_run(struct parser *p, bool in_array)
{
    if (arb_accept_word(p, "state"))
        return parse_state(p, in_array);
    if (arb_accept_word(p, "program"))
        return parse_program_parameters(p, in_array);
    return (struct parameter_run){parse_constant(p), 1, 0};
}

static unsigned append(struct parser *p, const struct arb_parameter *parameter)
{
    unsigned index = arb_take(p, ARB_PARAMETERS);
    if (!p->failed && ARRAY_RESERVE(p->program->parameters, p->parameter_capacity, index + 1))
        p->program->parameters[index] = *parameter;
    else
        arb_fail_memory(p);
    return index;
}

bool arb_at_parameter(const struct parser *p)
{
    return p->token.kind != TOKEN_WORD || arb_token_is(&p->token, "state") ||
           arb_token_is(&p->token, "program");
}

unsigned arb_parse_parameter(struct parser *p)
{
    struct arb_parameter parameter = parse_run(p, false).first;
    uint64_t hash = hash_bytes(&parameter, sizeof(parameter));
    uintptr_t found = (uintptr_t)hash_find(&p->lone_parameters, hash);
    if (found && memcmp(&p->program->parameters[found - 1], &parameter, sizeof(parameter)) == 0)
        return found - 1;

    uintptr_t index = append(p, &parameter);
    if (!p->failed && !hash_insert(&p->lone_parameters, hash, (void *)(index + 1)))
        arb_fail_memory(p);
    return index;
}

void arb_parse_array_elements(struct parser *p)
{
    for (struct parameter_run run = parse_run(p, true); run.count > 0 && !p->failed; run.count--) {
        append(p, &run.first);
        for (unsigned i = 0; i < 4; i++)
            run.first.words[i] += run.stride;
    }
}
