#include "api/derive/fixed_texture.h"

#include "api/base/translate.h"

/* Adds the units whose textures it reads to `units`. */
static struct combiner_key combiner_key(const struct texture_combiner *combiner, unsigned unit,
                                        unsigned *units)
{
    /* EXT_texture_env_dot3 ignores the scale. */
    bool scaled = combiner->function != GL_DOT3_RGB_EXT && combiner->function != GL_DOT3_RGBA_EXT;
    struct combiner_key key = {.function = translate_rgb_function(combiner->function),
                               .shift = scaled ? (int)combiner->scale / 2 : 0};

    unsigned count = key.function == COMBINE_REPLACE ? 1 : key.function == COMBINE_INTERPOLATE ? 3 : 2;
    for (unsigned i = 0; i < count; i++) {
        unsigned source = translate_combine_source(combiner->sources[i]);
        if (combiner->sources[i] == GL_TEXTURE)
            source += unit;
        key.arguments[i] = source | translate_rgb_operand(combiner->operands[i]);
        if (source < COMBINE_CONSTANT)
            *units |= BIT(source);
    }
    return key;
}

struct texenv_key environment_key(const struct texture_environment *environment, unsigned unit,
                                  enum format_base base, unsigned sampled_units)
{
    if (environment->mode != GL_COMBINE)
        return (struct texenv_key){.mode = translate_texenv_mode(environment->mode), .base = base};

    unsigned read_units = 0;
    struct texenv_key key = {.mode = TEXENV_COMBINE,
                             .rgb = combiner_key(&environment->rgb, unit, &read_units)};
    if (key.rgb.function != COMBINE_DOT3_RGBA)
        key.alpha = combiner_key(&environment->alpha, unit, &read_units);
    else if (environment->rgb.function == GL_DOT3_RGBA)
        key.alpha.shift = (int)environment->alpha.scale / 2;
    /* ARB_texture_env_crossbar: naming a unit that has no texture turns the environment off. */
    return read_units & ~sampled_units ? (struct texenv_key){0} : key;
}

void texgen_key(const struct fixed_texture_units *fixed, uint8_t key[MAX_TEXTURE_COORDS][4])
{
    for (unsigned unit = 0; unit < MAX_TEXTURE_COORDS; unit++) {
        FOR_EACH_BIT(i, fixed->enabled_generators[unit])
            key[unit][i] = translate_texgen_mode(fixed->generator_modes[unit][i]);
    }
}
