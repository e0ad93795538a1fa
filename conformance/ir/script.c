#include "script.h"

#include <stdlib.h>

/* Seed 0 numbers the lanes. */
static void lanes_from_seed(uint32_t *words, uint64_t seed)
{
    bool counts = seed == 0;
    for (unsigned lane = 0; lane < IR_LANES; lane++)
        words[lane] = counts ? lane : random_word(&seed);
}

static ir_value build_step(struct ir_builder *b, const struct ir_instruction *step, const ir_value *args)
{
    uint32_t words[IR_LANES], immediate = step->immediate;
    struct ir_uniform word = {WORD_BANK, step->source}, pointer = {POINTER_BANK, step->source};
    /* clang-format off */
    switch (step->opcode) {
    case OP_constant: return step->is_mask ? ir_bool(b, immediate) : ir_int(b, immediate);
    case OP_lanes: lanes_from_seed(words, immediate); return ir_lanes(b, words);
    case OP_uniform: return ir_load_uniform(b, word);
    case OP_argument: return ir_call_argument(b);
    case OP_record: return ir_load_record(b, immediate);
    case OP_indirect: return ir_load_indirect(b, step->source, immediate);
    case OP_position: return ir_block_position(b);
    case OP_block_mask: return ir_block_mask(b, immediate);
    case OP_table: return ir_load_table(b, word, immediate, args[0]);
    case OP_buffer: return ir_load_buffer(b, (struct ir_uniform){BUFFER_BANK, step->source}, args[0]);
    case OP_gather: return ir_gather(b, pointer, args[0], step->scale, immediate, args[1]);
    case OP_load_plane: return ir_load_plane(b, immediate);
    case OP_variable: return ir_variable_create(b, args[0]);
    case OP_get: return ir_get(b, args[0]);
    case OP_array: return ir_array_create(b, immediate);
    case OP_array_get: return ir_array_get(b, args[0], args[1]);
    case OP_store_plane: ir_store_plane(b, immediate, args[0], args[1]); break;
    case OP_count: ir_count(b, args[0]); break;
    case OP_set: ir_set(b, args[0], args[1]); break;
    case OP_array_set: ir_array_set(b, args[0], args[1], args[2], args[3]); break;
    case OP_if: ir_if_any(b, args[0]); break;
    case OP_else: ir_else(b); break;
    case OP_end_if: ir_end_if(b); break;
    case OP_loop: ir_loop(b); break;
    case OP_break: ir_break_if_none(b, args[0]); break;
    case OP_end_loop: ir_end_loop(b); break;
    case OP_return: ir_return_if_none(b, args[0]); break;
    case OP_function: return ir_begin_function(b);
    case OP_end_function: ir_end_function(b); break;
    case OP_invoke: ir_invoke(b, args[0]); break;
    default: return build_opcode(b, step->opcode, args);
    }
    /* clang-format on */
    return IR_NONE;
}

struct ir_program *script_build(const struct script *script)
{
    struct ir_builder *b = ir_builder_create();
    if (!b)
        return NULL;
    ir_value *values = test_calloc(script->count, sizeof(*values));
    for (uint32_t i = 1; i < script->count; i++) {
        const ir_value *args = script->steps[i].args;
        ir_value operands[] = {values[args[0]], values[args[1]], values[args[2]], values[args[3]]};
        values[i] = build_step(b, &script->steps[i], operands);
    }
    test_free(values);
    return ir_finish(b);
}

struct interpreter {
    const struct script *script;
    const void *const *banks;
    struct ir_call *call;
    const struct script_record *record;
    const struct ir_block *block;
    uint32_t values[SCRIPT_STEPS][IR_LANES];
    uint32_t array[SCRIPT_ARRAY][IR_LANES];
};

static uint32_t word_at(const void *base, ptrdiff_t offset)
{
    uint32_t word;
    memcpy(&word, (const char *)base + offset, sizeof(word));
    return word;
}

static uint32_t interpret_lane(struct interpreter *in, const struct ir_instruction *step, unsigned lane)
{
    uint32_t args[IR_MAX_OPERANDS], words[IR_LANES], immediate = step->immediate;
    for (unsigned i = 0; i < IR_MAX_OPERANDS; i++)
        args[i] = in->values[step->args[i]][lane];
    uint32_t *planes = (uint32_t *)((char *)in->call->planes + in->block->offset) + lane;
    uint32_t *element = &in->array[MIN(args[1], SCRIPT_ARRAY - 1)][lane];
    const void *const *pointers = in->banks[POINTER_BANK];
    const struct ir_buffer *buffer = in->banks[BUFFER_BANK];
    buffer += step->opcode == OP_buffer ? step->source / sizeof(*buffer) : 0;

    /* clang-format off */
    switch (step->opcode) {
    case OP_constant: return immediate;
    case OP_lanes: lanes_from_seed(words, immediate); return words[lane];
    case OP_uniform: return word_at(in->banks[WORD_BANK], step->source);
    case OP_argument: return in->call->argument;
    case OP_record: return word_at(in->record, immediate);
    case OP_indirect: return word_at(in->record->pointers[step->source], immediate);
    case OP_position: return in->block->position;
    case OP_block_mask: return -(in->block->masks[immediate] >> lane & 1);
    case OP_table: return word_at(in->banks[WORD_BANK], step->source + MIN(args[0], immediate - 1) * 4);
    case OP_buffer: return args[0] < buffer->word_count ? word_at(buffer->words, args[0] * 4) : 0;
    case OP_gather: return args[1] ? word_at(*pointers, (int32_t)(args[0] * step->scale + immediate)) : 0;
    case OP_load_plane: return planes[immediate / 4];
    case OP_store_plane: return planes[immediate / 4] = args[1] ? args[0] : planes[immediate / 4];
    case OP_count: return in->call->counter += args[0] & 1;
    case OP_variable: case OP_get: return args[0];
    case OP_set: return in->values[step->args[0]][lane] = args[1];
    case OP_array_get: return *element;
    case OP_array_set: return *element = args[3] ? args[2] : *element;
    default: return 0;
    }
    /* clang-format on */
}

/* Runs to the end of a function or the script. A jump goes on after the step in its `immediate`. */
static void interpret_from(struct interpreter *in, uint32_t first)
{
    static const uint32_t no_lanes[IR_LANES];
    for (uint32_t i = first; i < in->script->count; i++) {
        const struct ir_instruction *step = &in->script->steps[i];
        const ir_value *args = step->args;
        bool none = memcmp(in->values[args[0]], no_lanes, sizeof(no_lanes)) == 0;
        if (opcode_is_pure(step->opcode))
            reference_run(step->opcode, in->values[i], in->values[args[0]], in->values[args[1]],
                          in->values[args[2]]);
        else if ((step->opcode == OP_return && none) || step->opcode == OP_end_function)
            return;
        else if (step->opcode == OP_invoke)
            interpret_from(in, args[0] + 1);
        else if (opcode_is_control(step->opcode))
            i = none && step->immediate ? step->immediate : i;
        else
            for (unsigned lane = 0; lane < IR_LANES; lane++)
                in->values[i][lane] = interpret_lane(in, step, lane);
    }
}

void script_interpret(const struct script *script, const void *const banks[IR_MAX_BANKS],
                      struct ir_call *call)
{
    struct interpreter *in = calloc(1, sizeof(*in));
    assert_non_null(in);
    in->script = script;
    in->banks = banks;
    in->call = call;
    for (const struct ir_group *group = call->groups; group < call->groups + call->group_count; group++) {
        in->record = group->record;
        for (in->block = group->blocks; in->block < group->blocks + group->block_count; in->block++) {
            memset(in->array, 0, sizeof(in->array));
            interpret_from(in, 1);
        }
    }
    free(in);
}
