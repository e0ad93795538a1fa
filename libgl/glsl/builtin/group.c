/*
 * These are the functions of ARB_shader_group_vote and ARB_shader_ballot. A subgroup is a quad of four lanes,
 * in every stage. No executor splits a quad, so the results are the same on all of them.
 */
#include "glsl/builtin/builtin.h"

enum { SUBGROUP_SIZE = 4 };

/* Returns a word that depends only on the lane's place in its quad. */
static ir_value by_invocation(struct ir_builder *b, const uint32_t words[SUBGROUP_SIZE])
{
    uint32_t lanes[IR_LANES];
    for (unsigned lane = 0; lane < IR_LANES; lane++)
        lanes[lane] = words[lane % 2 + lane / 4 % 2 * 2];
    return ir_lanes(b, lanes);
}

ir_value builtin_subgroup_word(struct ir_builder *b, enum subgroup_value value, unsigned word)
{
    static const uint32_t words[][SUBGROUP_SIZE] = {
        [SUBGROUP_VALUE_SIZE] = {SUBGROUP_SIZE, SUBGROUP_SIZE, SUBGROUP_SIZE, SUBGROUP_SIZE},
        [SUBGROUP_VALUE_INVOCATION] = {0, 1, 2, 3},
        [SUBGROUP_VALUE_EQUAL] = {0x1, 0x2, 0x4, 0x8},
        [SUBGROUP_VALUE_GREATER_EQUAL] = {0xf, 0xe, 0xc, 0x8},
        [SUBGROUP_VALUE_GREATER] = {0xe, 0xc, 0x8, 0x0},
        [SUBGROUP_VALUE_LESS_EQUAL] = {0x1, 0x3, 0x7, 0xf},
        [SUBGROUP_VALUE_LESS] = {0x0, 0x1, 0x3, 0x7},
    };
    return word ? ir_int(b, 0) : by_invocation(b, words[value]);
}

/* Returns a bit for each active invocation of the subgroup in which `mask` holds. */
static ir_value votes_for(const struct builtin_call *call, ir_value mask)
{
    struct ir_builder *b = call->b;
    ir_value voting = ir_mand(b, call->active, mask), own = builtin_subgroup_word(b, SUBGROUP_VALUE_EQUAL, 0);
    ir_value bits = ir_select(b, voting, own, ir_int(b, 0));
    ir_value left = ir_quad_left(b, bits), row = ir_or(b, left, ir_quad_right(b, bits));
    ir_value lower = ir_quad_lower(b, row);
    return ir_or(b, lower, ir_quad_upper(b, row));
}

static ir_value any_votes(const struct builtin_call *call, ir_value mask)
{
    ir_value votes = votes_for(call, mask);
    return ir_ine(call->b, votes, ir_int(call->b, 0));
}

static ir_value any(const struct builtin_call *call, UNUSED unsigned index)
{
    return any_votes(call, call->arguments[0][0]);
}

static ir_value all(const struct builtin_call *call, UNUSED unsigned index)
{
    return ir_mnot(call->b, any_votes(call, ir_mnot(call->b, call->arguments[0][0])));
}

static ir_value all_equal(const struct builtin_call *call, unsigned index)
{
    ir_value none = ir_mnot(call->b, any(call, index));
    return ir_mor(call->b, none, all(call, index));
}

static ir_value ballot(const struct builtin_call *call, UNUSED unsigned index)
{
    ir_value votes = votes_for(call, call->arguments[0][0]);
    return ir_join_int64(call->b, votes, ir_int(call->b, 0));
}

static ir_value has_bits(struct ir_builder *b, ir_value word, uint32_t bits)
{
    ir_value kept = ir_and(b, word, ir_int(b, bits));
    return ir_ine(b, kept, ir_int(b, 0));
}

/* Each lane takes `x` from its own choice of lane, by that one's column and row in the quad. */
static ir_value read_lane(struct ir_builder *b, ir_value x, ir_value right, ir_value upper)
{
    ir_value rows[] = {ir_quad_lower(b, x), IR_NONE};
    rows[1] = ir_quad_upper(b, x);
    for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
        ir_value left = ir_quad_left(b, rows[i]);
        rows[i] = ir_select(b, right, ir_quad_right(b, rows[i]), left);
    }
    return ir_select(b, upper, rows[1], rows[0]);
}

static ir_value read_invocation(const struct builtin_call *call, unsigned index)
{
    ir_value invocation = call->arguments[1][0], right = has_bits(call->b, invocation, 1);
    return read_lane(call->b, call->arguments[0][index], right, has_bits(call->b, invocation, 2));
}

static ir_value read_first(const struct builtin_call *call, unsigned index)
{
    struct ir_builder *b = call->b;
    ir_value active = votes_for(call, ir_bool(b, true));
    ir_value first = ir_and(b, active, ir_isub(b, ir_int(b, 0), active)), right = has_bits(b, first, 0xa);
    return read_lane(b, call->arguments[0][index], right, has_bits(b, first, 0xc));
}

#define OF_GROUP (BUILTIN_VARIES | BUILTIN_GROUP)
#define VOTE(name, builder)                                                            \
    {name, "B:B", 16, GLSL_FROM_460, 0, OF_GROUP, .word = (builder)},                  \
        {name "ARB", "B:B", 16, 0, EXTENSION_GROUP_VOTE, OF_GROUP, .word = (builder)}, \
    {                                                                                  \
        name "EXT", "B:B", 16, 0, EXTENSION_ES_GROUP_VOTE, OF_GROUP, .word = (builder) \
    }

const struct builtin_function builtin_group_functions[] = {
    VOTE("anyInvocation", any),
    VOTE("allInvocations", all),
    VOTE("allInvocationsEqual", all_equal),
    {"ballotARB", "Q:B", 8, 0, EXTENSION_BALLOT, OF_GROUP, .word = ballot},
    {"readInvocationARB", "g:gU n:nU w:wU", 10, 0, EXTENSION_BALLOT, OF_GROUP, .word = read_invocation},
    {"readFirstInvocationARB", "g:g n:n w:w", 16, 0, EXTENSION_BALLOT, OF_GROUP, .word = read_first},
    {0},
};
