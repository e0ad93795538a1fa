/* This file gathers atomic counters into their buffers (OpenGL 4.6, section 7.7). */
#include "glsl/link/link.h"

static bool is_counter_of(const struct global *global, unsigned binding)
{
    return variable_is_counter(&global->variable) && global->variable.layout.binding == binding;
}

static uint32_t first_word(const struct global *counter)
{
    return counter->variable.layout.offset / sizeof(uint32_t);
}

static void check_overlaps(struct linker *linker, unsigned binding)
{
    uint64_t taken[GLSL_MAX_COUNTERS / 64] = {0};
    for (size_t i = 0; i < linker->globals.count; i++) {
        const struct global *global = linker->globals.items[i];
        if (!is_counter_of(global, binding))
            continue;
        for (uint32_t word = first_word(global); word < first_word(global) + global->size; word++) {
            LINK_REQUIRE(!(taken[word / 64] & BIT64(word % 64)), "atomic counter `%s' overlaps another",
                         global->variable.name);
            taken[word / 64] |= BIT64(word % 64);
        }
    }
}

static void list_counter(struct linker *linker, const struct global *global, const char *name,
                         const struct glsl_type *type, uint32_t offset)
{
    struct phase *phase = &linker->phase;
    if (type_is_array(type_without_array(type))) {
        for (uint32_t i = 0; i < type->length; i++)
            list_counter(linker, global, link_part_name(phase, name, type, i), type->element,
                         offset + i * type->element->size);
        return;
    }
    struct glsl_member *member = PHASE_NEW(phase, struct glsl_member);
    *member = (struct glsl_member){.block = linker->program->counter_buffers.count,
                                   .offset = offset,
                                   .array_stride = type_is_array(type)};
    LIST_ADD(phase, linker->program->uniforms,
             (struct glsl_resource){.name = name,
                                    .type = &type_atomic_uint,
                                    .length = type->length,
                                    .location = -1,
                                    .stages = global->active_stages,
                                    .member = member});
}

static void add_buffer(struct linker *linker, unsigned binding, uint64_t counts[STAGE_COUNT])
{
    struct glsl_block buffer = {.binding = binding};
    for (size_t i = 0; i < linker->globals.count; i++) {
        struct global *global = linker->globals.items[i];
        if (!is_counter_of(global, binding) || !global->active_stages)
            continue;
        global->place = (int32_t)(binding * GLSL_MAX_COUNTERS + first_word(global));
        list_counter(linker, global, global->variable.name, global->variable.type, first_word(global));
        buffer.size = MAX(buffer.size, first_word(global) + global->size);
        buffer.stages |= global->active_stages;
        FOR_EACH_BIT(stage, global->active_stages)
            counts[stage] += global->size;
    }
    FOR_EACH_BIT(i, buffer.stages) {
        struct linked_stage *stage = linker->stages[i];
        stage->counter_bindings |= BIT(binding);
        stage->counter_blocks[binding] = stage->base.block_count;
        stage->base.blocks[stage->base.block_count++] = (struct glsl_block_use){
            linker->program->counter_buffers.count, BLOCK_OF_COUNTERS, stage->base.shader.has_effects};
    }
    if (buffer.stages)
        LIST_ADD(&linker->phase, linker->program->counter_buffers, buffer);
}

void link_counters(struct linker *linker)
{
    unsigned bindings = 0;
    for (size_t i = 0; i < linker->globals.count; i++)
        if (variable_is_counter(&linker->globals.items[i]->variable))
            bindings |= BIT(linker->globals.items[i]->variable.layout.binding);

    uint64_t counts[STAGE_COUNT] = {0};
    FOR_EACH_BIT(binding, bindings) {
        check_overlaps(linker, binding);
        add_buffer(linker, binding, counts);
    }
    for (enum stage i = 0; i < STAGE_COUNT; i++)
        LINK_LIMIT(counts[i], GLSL_MAX_COUNTERS, "atomic counters in the %s shader", stage_name(i));
}
