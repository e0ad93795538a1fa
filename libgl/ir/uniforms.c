/*
 * The layout of the packed uniforms: the bytes that are still read, in order of bank. Each draw copies them,
 * at a cost for each range and a smaller one for each byte, so reads that lie close together share a range.
 *
 * It relies on dead code being gone, and runs only once, since it changes the meaning of `source`.
 */
#include <stdlib.h>

#include "base/assert.h"
#include "ir/program.h"

/* Copying this many bytes that nothing reads costs less than starting another range. */
enum { MAX_GAP = 32 };

struct read {
    struct ir_range range;
    ir_value instruction;
};

static int compare_reads(const void *a, const void *b)
{
    const struct read *x = a, *y = b;
    return (x->range.source > y->range.source) - (x->range.source < y->range.source);
}

static uint32_t bytes_read(const struct ir_instruction *instruction)
{
    if (instruction->opcode == OP_gather)
        return sizeof(void *);
    if (instruction->opcode == OP_buffer || ir_has(instruction, IR_ACCESSES))
        return sizeof(struct ir_buffer);
    return (instruction->opcode == OP_table ? instruction->immediate : 1) * sizeof(uint32_t);
}

static void merge_reads(struct ir_program *program, const struct read *reads, size_t count)
{
    struct ir_range *last = NULL;
    size_t start = 0;
    for (size_t i = 0; i < count; i++) {
        struct ir_range range = reads[i].range;
        if (!last || (range.source ^ last->source) >> IR_BANK_SHIFT ||
            range.source - last->source > last->size + MAX_GAP) {
            start += last ? last->size : 0;
            last = &program->ranges[program->range_count++];
            *last = range;
        }
        last->size = MAX(last->size, range.source - last->source + range.size);

        struct ir_instruction *instruction = &program->code.at[reads[i].instruction];
        instruction->source = start + (range.source - last->source);
        /* An executor may load a table as whole vectors. */
        size_t padding = instruction->opcode == OP_table ? -range.size % IR_VECTOR_BYTES : 0;
        program->uniform_size = MAX(program->uniform_size, instruction->source + range.size + padding);
    }
}

bool ir_lay_out_uniforms(struct ir_program *program)
{
    ASSERT(!program->ranges);
    const struct ir_code *code = &program->code;
    size_t count = 0;
    for (ir_value v = 1; v < code->count; v++)
        count += ir_reads_bank(&code->at[v]);
    if (!count)
        return true;

    struct read *reads = malloc(count * sizeof(*reads));
    program->ranges = malloc(count * sizeof(*program->ranges));
    bool allocated = reads && program->ranges;
    if (allocated) {
        count = 0;
        for (ir_value v = 1; v < code->count; v++)
            if (ir_reads_bank(&code->at[v]))
                reads[count++] = (struct read){{code->at[v].source, bytes_read(&code->at[v])}, v};
        qsort(reads, count, sizeof(*reads), compare_reads);
        merge_reads(program, reads, count);
    }
    free(reads);
    return allocated;
}

bool ir_program_gathers(const struct ir_program *program, struct ir_uniform pointer)
{
    uint32_t source = pointer.bank << IR_BANK_SHIFT | pointer.offset, packed = 0, i = 0;
    while (i < program->range_count && source - program->ranges[i].source >= program->ranges[i].size)
        packed += program->ranges[i++].size;
    if (i == program->range_count)
        return false;
    packed += source - program->ranges[i].source;
    for (ir_value v = 1; v < program->code.count; v++)
        if (program->code.at[v].opcode == OP_gather && program->code.at[v].source == packed)
            return true;
    return false;
}
