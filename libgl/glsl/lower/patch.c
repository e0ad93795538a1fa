/*
 * The inputs of both tessellation stages and the outputs of a control shader lie in the record of their
 * patch, since invocations share them. This file finds their words there.
 */
#include "glsl/lower/lower.h"

struct instance *patch_instance_create(struct lowering *l, const struct global *global)
{
    struct instance *instance = PHASE_NEW(l->phase, struct instance);
    bool exists = global->variable.builtin || global->place != NO_PLACE;
    *instance = (struct instance){.store = STORE_PATCH,
                                  .type = global->variable.type,
                                  .size = global->size,
                                  .global = exists ? global : NULL,
                                  .has_vertices = variable_is_per_vertex(&global->variable, l->stage->stage)};
    return instance;
}

struct instance *patch_instance_of_vertex(struct lowering *l, const struct instance *all, ir_value vertex)
{
    struct instance *instance = PHASE_NEW(l->phase, struct instance);
    *instance = (struct instance){.store = STORE_PATCH,
                                  .type = all->type->element,
                                  .size = all->type->element->size,
                                  .global = all->global,
                                  .vertex = vertex};
    return instance;
}

static unsigned slot_of(const struct global *global, uint32_t word)
{
    switch (global->role) {
    case ROLE_POSITION:
        return SLOT_X + word;
    case ROLE_POINT_SIZE:
        return INPUT_SLOT_POINT_SIZE;
    case ROLE_CLIP_VERTEX:
        return SLOT_VARYINGS + VARYING_CLIP_VERTEX + word;
    case ROLE_PATCH:
        return global->variable.builtin->argument + word;
    default:
        return global->variable.qualifiers & QUALIFIER_PATCH
                   ? PATCH_SLOT_VARYINGS + global_varying(global, word) - VARYING_GENERIC
                   : SLOT_VARYINGS + global_varying(global, word);
    }
}

static struct patch_word locate(struct lowering *l, const struct instance *instance, uint32_t word)
{
    uint32_t size = instance->has_vertices ? instance->type->element->size : instance->size;
    return (struct patch_word){
        .is_output = instance->global->variable.storage == STORAGE_OUTPUT,
        .vertex = instance->has_vertices ? ir_int(l->b, word / size) : instance->vertex,
        .slot = slot_of(instance->global, word % size),
    };
}

ir_value patch_read(struct lowering *l, const struct instance *instance, uint32_t word)
{
    return instance->global ? shader_patch_load(l->s, locate(l, instance, word)) : ir_int(l->b, 0);
}

void patch_write(struct lowering *l, const struct instance *instance, uint32_t word, ir_value value,
                 ir_value mask)
{
    if (instance->global)
        shader_patch_store(l->s, locate(l, instance, word), value, ir_mand(l->b, mask, l->guard->mask));
}
