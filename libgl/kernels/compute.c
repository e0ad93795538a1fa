/* A compute kernel: a shader, and the numbers of its invocations. */
#include "base/assert.h"
#include "kernels/builder.h"
#include "kernels/kernels.h"

#define GROUP_RECORD(member) ((uint32_t)offsetof(struct group_record, member))

struct compute_builder {
    struct shader_builder base;
    ir_value local_index, local_id[3], group_id[3];
};

static const struct compute_builder *compute_builder(struct shader_builder *s)
{
    ASSERT(s->stage == STAGE_COMPUTE);
    return CONTAINER_OF(s, struct compute_builder, base);
}

ir_value shader_invocation_number(struct shader_builder *s, enum invocation_number number, unsigned axis)
{
    const struct compute_builder *c = compute_builder(s);
    struct ir_builder *b = s->b;
    switch (number) {
    case INVOCATION_LOCAL_INDEX:
        return c->local_index;
    case INVOCATION_LOCAL_ID:
        return c->local_id[axis];
    case INVOCATION_GROUP_ID:
        return c->group_id[axis];
    case INVOCATION_GROUP_COUNT:
        return ir_load_record(b, GROUP_RECORD(counts[axis]));
    default:
        return ir_iadd(b, ir_imul(b, c->group_id[axis], ir_int(b, s->key->shader->group.size[axis])),
                       c->local_id[axis]);
    }
}

/* It is exact while both are at most MAX_GROUP_INVOCATIONS. */
static ir_value divide_small(struct ir_builder *b, ir_value value, uint32_t divisor)
{
    enum { SHIFT = 21 };
    if (__builtin_popcount(divisor) == 1)
        return ir_shr(b, value, ir_int(b, __builtin_ctz(divisor)));
    return ir_shr(b, ir_imul(b, value, ir_int(b, divide_up(BIT(SHIFT), divisor))), ir_int(b, SHIFT));
}

static ir_value take_multiple(struct ir_builder *b, ir_value value, ir_value factor, uint32_t constant)
{
    return ir_isub(b, value, ir_imul(b, factor, ir_int(b, constant)));
}

/* Where a block lies within a row, its y and z are the same in all lanes, and the IR can see that x is
 * consecutive. */
static void find_local_id(struct compute_builder *c, const uint32_t size[3])
{
    struct ir_builder *b = c->base.b;
    ir_value row = size[1] * size[2] == 1
                       ? ir_int(b, 0)
                       : divide_small(b, size[0] % IR_LANES ? c->local_index : ir_block_position(b), size[0]);
    c->local_id[0] = take_multiple(b, c->local_index, row, size[0]);
    c->local_id[2] = size[2] == 1 ? ir_int(b, 0) : divide_small(b, row, size[1]);
    c->local_id[1] = take_multiple(b, row, c->local_id[2], size[1]);
}

static void number_invocations(struct compute_builder *c, const struct compute_info *info)
{
    struct ir_builder *b = c->base.b;
    uint32_t invocations = group_invocations(&info->shape);
    ir_value lanes = ir_lane_numbers(b);
    for (unsigned axis = 0; axis < 3; axis++)
        c->group_id[axis] = ir_load_record(b, GROUP_RECORD(id[axis]));
    if (info->groups_in_block > 1) {
        ir_value group = divide_small(b, lanes, invocations);
        c->group_id[0] = ir_iadd(b, c->group_id[0], group);
        c->local_index = take_multiple(b, lanes, group, invocations);
    } else {
        c->local_index = ir_iadd(b, ir_block_position(b), lanes);
    }
    find_local_id(c, info->shape.size);
}

struct ir_program *kernel_build_compute(const struct shader_key *key, struct compute_info *info)
{
    const struct shader *shader = key->shader;
    struct ir_builder *b = ir_builder_create();
    if (!b)
        return NULL;

    uint32_t invocations = group_invocations(&shader->group);
    bool cooperates = shader->group.shared_words || shader->has_barriers;
    *info = (struct compute_info){shader->group, cooperates ? 1 : MAX(IR_LANES / invocations, 1)};
    struct compute_builder c = {.base = {.b = b, .stage = STAGE_COMPUTE, .key = key}};
    c.base.live = invocations % IR_LANES ? ir_block_mask(b, 0) : ir_bool(b, true);
    number_invocations(&c, info);
    return shader_builder_finish(&c.base, shader->build(shader, &c.base, b));
}
