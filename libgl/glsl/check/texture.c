/* This file checks the arguments of texture functions that must be constant (GLSL 4.60, section 8.9). */
#include "glsl/builtin/builtin.h"
#include "glsl/compiler.h"

static void check_texel_offset(struct compiler *c, const struct node *offset)
{
    CHECK(node_is_constant(offset), offset->location, "a texel offset must be a constant expression");
    const int32_t *values = (const int32_t *)node_evaluate(c, offset);
    for (uint32_t i = 0; i < offset->type->size; i++)
        WARN_UNLESS(values[i] >= GLSL_MIN_TEXEL_OFFSET && values[i] <= GLSL_MAX_TEXEL_OFFSET,
                    offset->location, "the texel offset is %d, expected %d to %d", values[i],
                    GLSL_MIN_TEXEL_OFFSET, GLSL_MAX_TEXEL_OFFSET);
}

static void check_component(struct compiler *c, const struct node *component)
{
    CHECK(node_is_constant(component), component->location,
          "the component to gather must be a constant expression");
    const uint32_t value = *node_evaluate(c, component);
    CHECK(value < 4, component->location, "the component to gather is %d, expected 0 to 3", (int32_t)value);
}

static void check_gather(struct compiler *c, struct gather_arguments where, struct node *const *arguments)
{
    const bool may_vary =
        c->dialect->extensions & EXTENSIONS_GPU_SHADER5 && !type_is_array(arguments[where.offsets]->type);
    if (where.offsets && !may_vary)
        check_texel_offset(c, arguments[where.offsets]);
    if (where.component)
        check_component(c, arguments[where.component]);
}

void check_texture_call(struct compiler *c, const struct builtin_function *function,
                        const struct signature *signature, struct arguments arguments)
{
    if (function->flags & BUILTIN_GATHERS) {
        check_gather(c, builtin_gather_arguments(function, signature), arguments.items);
        return;
    }
    const unsigned offset = builtin_texture_offset(function, signature);
    if (offset)
        check_texel_offset(c, arguments.items[offset]);
}
