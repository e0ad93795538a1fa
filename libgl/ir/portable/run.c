/* The portable executor's interpreter. */
#include "ir/portable/step.h"
#include "ir/semantics.h"

struct machine {
    struct ir_call *call;
    const char *uniforms;
    char *scratch;
    const struct ir_group *group;
    const struct ir_block *block;
    int32_t budget_left;
    bool repeats_round, some_block_waits;
};

/* With barriers, this lies in the first slot of each block's scratch, which no value has. */
struct paused_block {
    const struct portable_step *next; /* NULL once it has ended */
    int32_t budget_left;
};

#define SLOT(field) ((union lanes *)(m->scratch + step->field))

static ALWAYS_INLINE const struct portable_step *first_step(const struct ir_kernel *kernel)
{
    return CONTAINER_OF(kernel, const struct kernel, public)->steps;
}

static ALWAYS_INLINE uint32_t read_word(const char *address)
{
    uint32_t word;
    memcpy(&word, address, sizeof(word));
    return word;
}

static ALWAYS_INLINE const char *read_pointer(const char *address)
{
    const char *pointer;
    memcpy(&pointer, address, sizeof(pointer));
    return pointer;
}

static ALWAYS_INLINE void fill(union lanes *result, uint32_t word)
{
    EACH_PART(i)
        result->parts[i] = splat(word);
}

static ALWAYS_INLINE void expand_mask(union lanes *result, uint32_t bits)
{
    static const union lanes lane_bits = {
        .words = {1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768}};
    EACH_PART(i)
        result->parts[i] = (words)((lane_bits.parts[i] & bits) != 0);
}

static ALWAYS_INLINE uint32_t count_lanes(const union lanes *mask)
{
    uint32_t count = 0;
    EACH_LANE(lane)
        count -= mask->words[lane];
    return count;
}

static ALWAYS_INLINE union lanes *plane(const struct machine *m, const struct portable_step *step)
{
    return (union lanes *)((char *)m->call->planes + m->block->offset + step->immediate);
}

static ALWAYS_INLINE void gather(const struct machine *m, const struct portable_step *step)
{
    uintptr_t base = (uintptr_t)read_pointer(m->uniforms + step->source) + (int32_t)step->immediate;
    const union lanes *index = SLOT(a), *mask = SLOT(b);
    intptr_t scale = step->scale;
    words result[PARTS];
    /* Inserting into a vector avoids a wide load from narrow stores, which stalls. */
    UNROLLED
    EACH_LANE(lane)
        result[lane / PART_LANES][lane % PART_LANES] =
            mask->words[lane] ? read_word((const char *)(base + (int32_t)index->words[lane] * scale)) : 0;
    memcpy(SLOT(result), result, sizeof(result));
}

static ALWAYS_INLINE void load_from_buffer(const struct machine *m, const struct portable_step *step)
{
    struct ir_buffer buffer;
    memcpy(&buffer, m->uniforms + step->source, sizeof(buffer));
    EACH_LANE(lane) {
        size_t index = SLOT(a)->words[lane];
        SLOT(result)->words[lane] =
            index < buffer.word_count ? read_word((const char *)buffer.words + index * sizeof(uint32_t)) : 0;
    }
}

static ALWAYS_INLINE void access_buffer(const struct machine *m, const struct portable_step *step)
{
    const union lanes *mask = step->opcode == OP_load    ? SLOT(b)
                              : step->opcode == OP_store ? SLOT(c)
                                                         : SLOT(d);
    struct portable_access access = {m->call->shared, SLOT(a)->words, SLOT(b)->words,
                                     SLOT(c)->words,  mask->words,    SLOT(result)->words};
    if (!step->shared)
        memcpy(&access.memory, m->uniforms + step->source, sizeof(access.memory));
    portable_access_memory(&access, step);
}

static ALWAYS_INLINE void access_memory(const struct machine *m, const struct portable_step *step,
                                        enum ir_opcode opcode)
{
    union lanes *result = SLOT(result), *a = SLOT(a), *b = SLOT(b);
    switch (opcode) {
    case OP_constant:
        fill(result, step->immediate);
        break;
    case OP_uniform:
        fill(result, read_word(m->uniforms + step->source));
        break;
    case OP_argument:
        fill(result, m->call->argument);
        break;
    case OP_record:
        fill(result, read_word((const char *)m->group->record + step->immediate));
        break;
    case OP_indirect:
        fill(result, read_word(((const char *const *)m->group->record)[step->source] + step->immediate));
        break;
    case OP_position:
        fill(result, m->block->position);
        break;
    case OP_block_mask:
        expand_mask(result, m->block->masks[step->immediate]);
        break;
    case OP_table:
        EACH_LANE(lane)
            result->words[lane] = read_word(m->uniforms + step->source + a->words[lane] * sizeof(uint32_t));
        break;
    case OP_buffer:
        load_from_buffer(m, step);
        break;
    case OP_gather:
        gather(m, step);
        break;
    case OP_load_plane:
        *result = *plane(m, step);
        break;
    case OP_store_plane:
        run_select(plane(m, step), b, a, plane(m, step));
        break;
    case OP_store_row:
        EACH_LANE(lane)
            plane(m, step)[a->words[lane]].words[lane] = b->words[lane];
        break;
    case OP_count:
        m->call->counter += count_lanes(a);
        break;
    case OP_get:
        *result = *a;
        break;
    case OP_set:
        *a = *b;
        break;
    case OP_array:
        memset(result, 0, step->immediate * sizeof(*result));
        break;
    case OP_array_get:
        EACH_LANE(lane)
            result->words[lane] = a[b->words[lane]].words[lane];
        break;
    case OP_array_set:
        EACH_LANE(lane)
            if (SLOT(d)->words[lane])
                a[b->words[lane]].words[lane] = SLOT(c)->words[lane];
        break;
    default:
        break;
    }
}

static ALWAYS_INLINE void renew_budget(struct machine *m)
{
    if (UNLIKELY(m->budget_left < 0)) {
        m->call->ran_away = true;
        m->call->loop_budget >>= m->call->loop_budget > IR_MIN_LOOP_BUDGET;
    }
    m->budget_left = m->call->loop_budget;
}

/*
 * Pauses a block of a kernel with barriers, or ends it if `next` is NULL. Returns the step at which the next
 * block goes on, or the one after `end_blocks` when all have ended.
 */
static ALWAYS_INLINE const struct portable_step *switch_blocks(struct machine *m,
                                                               const struct ir_kernel *kernel,
                                                               const struct portable_step *end_blocks,
                                                               const struct portable_step *next)
{
    struct paused_block paused = {next, m->budget_left};
    memcpy(m->scratch, &paused, sizeof(paused));
    m->some_block_waits |= next != NULL;
    do {
        m->scratch += kernel->scratch_size;
        if (++m->block == m->group->blocks + m->group->block_count) {
            m->block = m->group->blocks;
            m->scratch = m->call->scratch;
            m->repeats_round = m->some_block_waits;
            m->some_block_waits = false;
            if (!m->repeats_round)
                return end_blocks + 1;
        }
        if (m->repeats_round)
            memcpy(&paused, m->scratch, sizeof(paused));
        else
            paused = (struct paused_block){first_step(kernel) + end_blocks->immediate, m->call->loop_budget};
    } while (!paused.next);
    m->budget_left = paused.budget_left;
    return paused.next;
}

/* clang-format off */
#define MEMORY_OPCODES(X) \
    X(constant) X(uniform) X(argument) X(record) X(indirect) X(position) X(block_mask) X(table) X(gather) \
    X(buffer) X(load_plane) X(store_plane) X(store_row) X(count) \
    X(get) X(set) X(array) X(array_get) X(array_set)
/* clang-format on */

#define RUN_PURE(name, operands, traits)                     \
    case OP_##name:                                          \
        run_##name(SLOT(result), SLOT(a), SLOT(b), SLOT(c)); \
        continue;

#define RUN_MEMORY(name)                   \
    case OP_##name:                        \
        access_memory(m, step, OP_##name); \
        continue;

void SIMD_NAME(portable_run)(const struct ir_kernel *kernel, struct ir_call *call)
{
    const struct portable_step *steps = first_step(kernel);
    struct machine machine = {.call = call,
                              .uniforms = call->uniforms,
                              .scratch = call->scratch,
                              .group = call->groups,
                              .block = call->groups->blocks,
                              .budget_left = call->loop_budget};
    struct machine *m = &machine;

    for (const struct portable_step *next = steps;;) {
        const struct portable_step *step = next++;
        bool jumps = false;
        switch (step->opcode) {
            IR_PURE_OPCODES(RUN_PURE)
            MEMORY_OPCODES(RUN_MEMORY)
        case OP_lanes:
            memcpy(SLOT(result), next, IR_VECTOR_BYTES);
            next += STEPS_FOR_LANES;
            break;
        case OP_load:
        case OP_store:
        case OP_atomic:
            access_buffer(m, step);
            break;
        case OP_fence:
            /* ThreadSanitizer knows no fences, but an exchange orders as much. */
            __atomic_exchange_n(&SLOT(result)->words[0], 0, __ATOMIC_SEQ_CST);
            break;
        case OP_barrier:
            next = switch_blocks(m, kernel, steps + step->immediate, next);
            break;
        case OP_if:
        case OP_break:
        case OP_return:
            jumps = !count_lanes(SLOT(a));
            break;
        case OP_spend:
            m->budget_left -= (int32_t)step->source;
            jumps = m->budget_left < 0;
            break;
        case OP_else:
        case OP_end_loop:
        case OP_function:
            jumps = true;
            break;
        case OP_invoke:
            SLOT(a)->words[0] = next - steps;
            jumps = true;
            break;
        case OP_end_function:
            next = steps + SLOT(a)->words[0];
            break;
        case OP_groups:
            break;
        case OP_blocks:
            m->block = m->group->blocks;
            break;
        case OP_end_blocks:
            renew_budget(m);
            if (kernel->has_barriers)
                next = switch_blocks(m, kernel, step, NULL);
            else
                jumps = ++m->block < m->group->blocks + m->group->block_count;
            break;
        case OP_end_groups:
            if (++m->group == call->groups + call->group_count)
                return;
            jumps = true;
            break;
        default:
            __builtin_unreachable();
        }
        if (jumps)
            next = steps + step->immediate;
    }
}
