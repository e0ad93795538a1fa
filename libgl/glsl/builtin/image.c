/*
 * This file knows the image functions (GLSL 4.60, section 8.12). After the image, one that reaches a texel
 * takes the coordinates, any sample, and its operands.
 */
#include "glsl/builtin/builtin.h"

struct image_function {
    struct builtin_function base;
    enum image_action action;
    unsigned operands;
    enum ir_atomic of_unsigned, of_signed;
};

#define ROW(text, needs, more_flags, ...)                         \
    {                                                             \
        {.name = "image" text,                                    \
         .cost = 32,                                              \
         .extensions = (needs),                                   \
         .flags = BUILTIN_IMAGE | BUILTIN_VARIES | (more_flags)}, \
            __VA_ARGS__                                           \
    }
#define ATOMIC(text, count, as_unsigned, as_signed)                                           \
    ROW("Atomic" text, EXTENSION_IMAGES, BUILTIN_LOADS | BUILTIN_STORES, IMAGE_ATOMIC, count, \
        IR_ATOMIC_##as_unsigned, IR_ATOMIC_##as_signed)

static const struct image_function functions[] = {
    ROW("Load", EXTENSION_IMAGES, BUILTIN_LOADS, .action = IMAGE_LOAD),
    ROW("Store", EXTENSION_IMAGES, BUILTIN_STORES, .action = IMAGE_STORE, .operands = 1),
    ROW("Size", EXTENSION_IMAGE_SIZE, 0, .action = IMAGE_SIZE),
    ROW("Samples", EXTENSION_QUERY_SAMPLES, 0, .action = IMAGE_SAMPLES),
    ATOMIC("Add", 1, ADD, ADD),
    ATOMIC("Min", 1, UMIN, IMIN),
    ATOMIC("Max", 1, UMAX, IMAX),
    ATOMIC("And", 1, AND, AND),
    ATOMIC("Or", 1, OR, OR),
    ATOMIC("Xor", 1, XOR, XOR),
    ATOMIC("Exchange", 1, EXCHANGE, EXCHANGE),
    ATOMIC("CompSwap", 2, COMPARE_EXCHANGE, COMPARE_EXCHANGE),
};

static bool has_atomic(const struct dialect *dialect, enum ir_atomic atomic, enum glsl_base base)
{
    if (!dialect_has(dialect, GLSL_DESKTOP, EXTENSION_IMAGE_ATOMICS))
        return false;
    if (base != GLSL_FLOAT)
        return true;
    if (atomic == IR_ATOMIC_EXCHANGE)
        return dialect_has(dialect, GLSL_ES, EXTENSION_ES31_COMPATIBILITY | EXTENSION_ATOMIC_FLOAT);
    return atomic == IR_ATOMIC_ADD && dialect->extensions & EXTENSION_ATOMIC_FLOAT;
}

/* The result is NULL if there is no overload for this type of image. */
static struct signature signature_for(const struct dialect *dialect, const struct image_function *function,
                                      const struct glsl_type *image)
{
    const bool multisample = sampler_is_multisample(image->target), atomic = function->action == IMAGE_ATOMIC;
    if (function->action == IMAGE_SIZE)
        return (struct signature){type_basic(GLSL_INT, sampler_dimensions(image->target), 1), {image}, 1};
    if (function->action == IMAGE_SAMPLES)
        return (struct signature){multisample ? TYPE_INT : NULL, {image}, 1};
    if (atomic && !has_atomic(dialect, function->of_signed, image->sampled))
        return (struct signature){0};

    const struct glsl_type *texel = type_basic(image->sampled, atomic ? 1 : 4, 1);
    struct signature signature = {
        function->action == IMAGE_STORE ? &type_void : texel,
        {image, type_basic(GLSL_INT, image_coordinate_count(image->target), 1), TYPE_INT},
        2 + multisample};
    for (unsigned i = 0; i < function->operands; i++)
        signature.parameters[signature.count++] = texel;
    return signature;
}

bool builtin_image_visit(const struct dialect *dialect, const char *name, overload_visitor visit, void *data)
{
    for (const struct image_function *row = functions; row < functions + ARRAY_SIZE(functions); row++) {
        if (!(dialect->extensions & row->base.extensions) || strcmp(row->base.name, name) != 0)
            continue;
        for (size_t i = 0; i < ARRAY_SIZE(type_images); i++) {
            const struct signature signature = signature_for(dialect, row, &type_images[i]);
            if (signature.result && visit(data, &row->base, &signature))
                return true;
        }
    }
    return false;
}

struct image_operation builtin_image_operation(const struct builtin_function *function,
                                               const struct builtin_call *call)
{
    const struct image_function *row = CONTAINER_OF(function, const struct image_function, base);
    const struct signature *signature = &call->signature;
    const struct glsl_type *image = signature->parameters[0];
    const size_t last = signature->count - 1;
    struct image_operation operation = {
        .action = row->action,
        .atomic = image->sampled == GLSL_INT ? row->of_signed : row->of_unsigned,
        .target = image->target,
        .integers = image->sampled != GLSL_FLOAT,
    };
    if (!operation.integers && operation.atomic == IR_ATOMIC_ADD)
        operation.atomic = IR_ATOMIC_FADD;
    if (last) {
        memcpy(operation.coords, call->arguments[1], signature->parameters[1]->size * sizeof(ir_value));
        operation.sample = sampler_is_multisample(image->target) ? call->arguments[2][0] : IR_NONE;
    }
    if (row->operands) {
        memcpy(operation.data.c, call->arguments[last], signature->parameters[last]->size * sizeof(ir_value));
        operation.expected = row->operands > 1 ? call->arguments[last - 1][0] : IR_NONE;
    }
    return operation;
}
