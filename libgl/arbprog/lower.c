/*
 * This file turns instructions into IR. Without control flow, a register is simply the values last put in it.
 */
#include <stdlib.h>

#include "arbprog/program.h"

struct arb_lowering {
    const struct arb_program *program;
    struct shader_builder *s;
    struct ir_builder *b;
    struct ir_vector *temporaries;
    struct ir_vector outputs[OUTPUT_COUNT];
    ir_value addresses[MAX_ADDRESS_REGISTERS];
};

static struct ir_vector load_parameter(struct ir_builder *b, const struct arb_parameter *parameter)
{
    const uint32_t *words = parameter->words;
    struct ir_vector value;

    switch (parameter->kind) {
    case PARAMETER_HALF_VECTOR:
        return state_half_vector(b, words[0]);
    case PARAMETER_SCENE_COLOR:
        return state_scene_color(b, words[1]);
    case PARAMETER_LIGHT_PRODUCT:
        return state_light_product(b, words[0], words[2], words[1]);
    default:
        for (unsigned i = 0; i < 4; i++)
            value.c[i] = parameter->uniforms & BIT(i)
                             ? ir_load_uniform(b, (struct ir_uniform){parameter->bank, words[i]})
                             : ir_int(b, words[i]);
        return value;
    }
}

/* Returns how many parameters, from the first on, lie one after another in a bank. */
static unsigned table_length(const struct arb_parameter *first, unsigned limit)
{
    struct arb_parameter next = *first;
    unsigned length = 0;

    while (length < limit && first->uniforms == 0xf && memcmp(&first[length], &next, sizeof(next)) == 0) {
        for (unsigned i = 0; i < 4; i++)
            next.words[i] += 16;
        length++;
    }
    return length;
}

/*
 * Loads an element of an array by an address register. Each stretch that is contiguous in a bank is looked up
 * as a table, and selects choose among the stretches. No index leaves the array.
 */
static struct ir_vector load_relative(struct arb_lowering *l, const struct source *source)
{
    struct ir_builder *b = l->b;
    ir_value index = ir_iadd(b, l->addresses[source->address], ir_int(b, source->offset));
    struct ir_vector result = {{IR_NONE}};

    for (unsigned start = 0; start < source->array_size && !ir_failed(b);) {
        const struct arb_parameter *first = &l->program->parameters[source->index + start];
        unsigned length = MAX(table_length(first, source->array_size - start), 1);
        struct ir_vector value = load_parameter(b, first);

        for (unsigned i = 0; i < 4; i++) {
            if (length > 1)
                value.c[i] =
                    ir_load_table(b, (struct ir_uniform){first->bank, first->words[i]}, length * 4 - 3,
                                  ir_shl(b, ir_isub(b, index, ir_int(b, start)), ir_int(b, 2)));
            result.c[i] = start ? ir_select(b, ir_ile(b, ir_int(b, start), index), value.c[i], result.c[i])
                                : value.c[i];
        }
        start += length;
    }
    return result;
}

static struct ir_vector load_input(struct arb_lowering *l, unsigned input)
{
    unsigned options = l->program->options;
    struct ir_vector value = vector_constant(l->b, 0, 0, 0, 1);

    if (l->program->stage == ARB_VERTEX) {
        unsigned count = input == ATTRIBUTE_FOG_COORD ? 1 : input == ATTRIBUTE_NORMAL ? 3 : 4;
        struct ir_vector attribute = shader_attribute(l->s, input);
        memcpy(value.c, attribute.c, count * sizeof(ir_value));
    } else if (input == INPUT_POSITION) {
        value = shader_frag_coord(l->s, options & OPTION_ORIGIN_UPPER_LEFT, options & OPTION_INTEGER_CENTERS);
    } else {
        for (unsigned i = 0; i < (input == INPUT_FOG ? 1 : 4); i++)
            value.c[i] = shader_varying(l->s, input * 4 + i);
    }
    return value;
}

static struct ir_vector load_register(struct arb_lowering *l, const struct source *source)
{
    if (source->file == FILE_TEMPORARY)
        return l->temporaries[source->index];
    if (source->file == FILE_INPUT)
        return load_input(l, source->index);
    return source->array_size ? load_relative(l, source)
                              : load_parameter(l->b, &l->program->parameters[source->index]);
}

static struct ir_vector load_source(struct arb_lowering *l, const struct source *source)
{
    struct ir_vector value = build_swizzle(l->b, load_register(l, source), source->swizzle);
    FOR_EACH_BIT(i, source->negated)
        value.c[i] = ir_fneg(l->b, value.c[i]);
    return value;
}

static struct ir_vector sample(struct arb_lowering *l, const struct instruction *instruction,
                               struct ir_vector coords)
{
    if (instruction->opcode == OPCODE_TXP)
        coords = vector_scale(l->b, coords, build_reciprocal(l->b, coords.c[3]));
    struct sample_request request = {
        .coords = {coords.c[0], coords.c[1], coords.c[2]},
        .reference = coords.c[2],
        .lod_mode = instruction->opcode == OPCODE_TXB ? LOD_BIAS : LOD_IMPLICIT,
        .lod = coords.c[3],
    };
    return shader_sample(l->s, instruction->texture_unit, &request);
}

static void lower_instruction(struct arb_lowering *l, const struct instruction *instruction)
{
    const struct opcode_info *info = &arb_opcodes[instruction->opcode];
    struct ir_vector sources[3] = {0};
    struct ir_builder *b = l->b;

    for (unsigned i = 0; i < info->sources; i++)
        sources[i] = load_source(l, &instruction->sources[i]);
    if (instruction->opcode == OPCODE_KIL) {
        for (unsigned i = 0; i < 4; i++)
            shader_discard(l->s, ir_flt(b, sources[0].c[i], ir_float(b, 0)));
        return;
    }

    struct ir_vector result = info->traits & SAMPLES ? sample(l, instruction, sources[0])
                                                     : arb_compute(b, instruction->opcode, sources);
    if (instruction->file == FILE_ADDRESS) {
        l->addresses[instruction->index] = result.c[0];
        return;
    }
    struct ir_vector *destination =
        &(instruction->file == FILE_OUTPUT ? l->outputs : l->temporaries)[instruction->index];
    FOR_EACH_BIT(i, instruction->write_mask)
        destination->c[i] = instruction->saturates ? build_saturate(b, result.c[i]) : result.c[i];
}

static void write_vertex(struct arb_lowering *l)
{
    uint32_t written = l->program->outputs;

    if (l->program->options & OPTION_POSITION_INVARIANT) {
        struct ir_vector vertex = shader_attribute(l->s, ATTRIBUTE_POSITION);
        shader_write_position(l->s, shader_transform(l->s, vertex));
        shader_write_clip_vertex(l->s, vector_transform(l->b, uniform_matrix(BANK_MODELVIEW, 0), vertex));
    } else {
        struct ir_vector position = l->outputs[OUTPUT_POSITION];
        shader_write_position(l->s, position);
        shader_write_clip_vertex(
            l->s, vector_transform(l->b, uniform_matrix(BANK_PROJECTION_INVERSE, 0), position));
    }
    if (written & BIT(OUTPUT_POINT_SIZE))
        shader_write_point_size(l->s, l->outputs[OUTPUT_POINT_SIZE].c[0]);
    FOR_EACH_BIT(output, written & (BIT(OUTPUT_POSITION) - 1))
        for (unsigned i = 0; i < (output == OUTPUT_FOG ? 1 : 4); i++)
            shader_write_varying(l->s, output * 4 + i, l->outputs[output].c[i]);
}

static void write_fragment(struct arb_lowering *l)
{
    FOR_EACH_BIT(output, l->program->outputs) {
        if (output == OUTPUT_DEPTH)
            shader_write_depth(l->s, l->outputs[output].c[2]);
        else if (l->program->options & OPTION_DRAW_BUFFERS)
            shader_write_data(l->s, output - OUTPUT_COLOR, l->outputs[output]);
        else
            shader_write_color(l->s, l->outputs[output]);
    }
}

bool arb_lower(const struct shader *shader, struct shader_builder *s, struct ir_builder *b)
{
    const struct arb_program *program = CONTAINER_OF(shader, const struct arb_program, shader);
    unsigned temporary_count = MAX(program->usage[ARB_TEMPORARIES], 1);
    struct arb_lowering l = {.program = program, .s = s, .b = b};

    l.temporaries = malloc(temporary_count * sizeof(*l.temporaries));
    if (!l.temporaries)
        return false;
    for (unsigned i = 0; i < temporary_count; i++)
        l.temporaries[i] = vector_constant(b, 0, 0, 0, 0);
    for (unsigned i = 0; i < OUTPUT_COUNT; i++)
        l.outputs[i] = vector_constant(b, 0, 0, 0, 1);
    for (unsigned i = 0; i < MAX_ADDRESS_REGISTERS; i++)
        l.addresses[i] = ir_int(b, 0);

    for (unsigned i = 0; i < program->usage[ARB_INSTRUCTIONS]; i++)
        lower_instruction(&l, &program->instructions[i]);
    if (program->stage == ARB_VERTEX)
        write_vertex(&l);
    else
        write_fragment(&l);
    free(l.temporaries);
    return true;
}
