/*
 * Random chains of operations on doubles and 64-bit integers give what scalar C gives, on every executor,
 * with operands from every kind of place. Each result is exposed, so even NaNs must agree in every bit.
 */
#include <float.h>
#include <math.h>
#include <stdio.h>

#include "harness.h"

enum { INPUTS = 4, STEPS = 6, BLOCKS = 8, ITEMS = BLOCKS * IR_LANES, CHAINS = 1500 };
enum place { FROM_PLANE, FROM_UNIFORM, FROM_CONSTANT, FROM_LANES, PLACE_COUNT };

/* A value, and the bits that it must have in each lane of each block. */
struct known {
    ir_value value;
    uint64_t bits[ITEMS];
};

struct chain {
    struct ir_builder *b;
    uint64_t seed;
    struct known values[INPUTS + STEPS];
    char names[INPUTS + STEPS][24];
    unsigned count;
};

static uint64_t random_bits(uint64_t *seed)
{
    static const double numbers[] = {0,
                                     0.5,
                                     1,
                                     1.5,
                                     2.5,
                                     0x1.fffffffffffffp-2,
                                     0x1p31 - 0.5,
                                     0x1p31,
                                     0x1p31 + 0.5,
                                     0x1p32,
                                     0x1p52,
                                     0x1p52 - .5,
                                     0x1p63,
                                     0x1p63 - 1024,
                                     0x1p64 - 2048,
                                     0x1p64,
                                     FLT_MAX,
                                     0x1.ffffffp127,
                                     0x1p-150,
                                     0x1.8p-149,
                                     0x1p32 - 0.5,
                                     DBL_MIN,
                                     DBL_TRUE_MIN,
                                     DBL_MAX,
                                     INFINITY,
                                     NAN};
    uint64_t bits = (uint64_t)random_next(seed) << 32;
    bits |= (uint32_t)random_next(seed);
    switch (random_below(seed, 6)) {
    case 0:
        return double_to_bits(numbers[random_below(seed, ARRAY_SIZE(numbers))]) | bits << 63;
    case 1:
        return double_to_bits(ldexp((double)(int64_t)bits, (int)random_below(seed, 80) - 70));
    case 2:
        return (int64_t)bits >> random_below(seed, 64);
    case 3:
        /* These lie just beside the point halfway between two floats. */
        return ((bits >> 39 | 1) << random_below(seed, 40)) + random_below(seed, 3) - 1;
    case 4:
        bits = (uint64_t)random_word(seed) << 32;
        return bits | random_word(seed);
    default:
        return bits;
    }
}

static uint32_t plane_offset(unsigned value, unsigned word)
{
    return (2 * value + word) * IR_VECTOR_BYTES;
}

static void add_input(struct chain *c)
{
    struct known *input = &c->values[c->count];
    enum place place = random_below(&c->seed, 2) ? FROM_PLANE : random_below(&c->seed, PLACE_COUNT);
    /* Lanes that change in twos become constants that are equal throughout each zipped half. */
    unsigned lane_bits = random_below(&c->seed, 2) ? IR_LANES - 1 : 2;
    for (unsigned i = 0; i < ITEMS; i++) {
        unsigned same_as = place == FROM_PLANE ? i : place == FROM_LANES ? i & lane_bits : 0;
        input->bits[i] = same_as == i ? random_bits(&c->seed) : input->bits[same_as];
    }
    ir_value words[2];
    for (unsigned word = 0; word < 2; word++) {
        uint32_t lanes[IR_LANES], offset = plane_offset(c->count, word);
        for (unsigned lane = 0; lane < IR_LANES; lane++)
            lanes[lane] = input->bits[lane] >> 32 * word;
        words[word] = place == FROM_PLANE     ? ir_load_plane(c->b, offset)
                      : place == FROM_UNIFORM ? ir_load_uniform(c->b, (struct ir_uniform){0, offset})
                                              : ir_lanes(c->b, lanes);
    }
    input->value = ir_join_int64(c->b, words[0], words[1]);
    snprintf(c->names[c->count++], sizeof(*c->names), "%s", "input");
}

static uint64_t settled(double x)
{
    return isnan(x) ? IR_QUIET_DOUBLE_NAN : double_to_bits(x);
}

static uint64_t expected_result(enum ir_opcode opcode, uint64_t a, uint64_t b, uint64_t c)
{
    double x = double_from_bits(a), y = double_from_bits(b);
    int64_t i = a, j = b;
    uint32_t count = b & 127;
    /* clang-format off */
    switch (opcode) {
    case OP_fadd: return settled(x + y);
    case OP_fsub: return settled(x - y);
    case OP_fmul: return settled(x * y);
    case OP_fdiv: return settled(x / y);
    case OP_fsqrt: return settled(sqrt(x));
    case OP_ffma: return settled(fma(x, y, double_from_bits(c)));
    case OP_fmin: return x < y ? a : b;
    case OP_fmax: return x > y ? a : b;
    case OP_fabs: return a << 1 >> 1;
    case OP_fneg: return a ^ 1ull << 63;
    case OP_ffloor: return settled(floor(x));
    case OP_fceil: return settled(ceil(x));
    case OP_ftrunc: return settled(trunc(x));
    case OP_fround: return settled(rint(x));
    case OP_feq: return x == y ? a : c;
    case OP_fne: return x != y ? a : c;
    case OP_flt: return x < y ? a : c;
    case OP_fle: return x <= y ? a : c;
    case OP_iadd: return a + b;
    case OP_isub: return a - b;
    case OP_imul: return a * b;
    case OP_idiv: return !j ? 1ull << 63 : j == -1 ? -a : (uint64_t)(i / j);
    case OP_iabs: return i < 0 ? -a : a;
    case OP_imin: return MIN(i, j);
    case OP_imax: return MAX(i, j);
    case OP_umin: return MIN(a, b);
    case OP_umax: return MAX(a, b);
    case OP_and: return a & b;
    case OP_or: return a | b;
    case OP_xor: return a ^ b;
    case OP_shl: return count > 63 ? 0 : a << count;
    case OP_shr: return count > 63 ? 0 : a >> count;
    case OP_sar: return i >> MIN(count, 63);
    case OP_ieq: return a == b ? a : c;
    case OP_ine: return a != b ? a : c;
    case OP_ilt: return i < j ? a : c;
    case OP_ile: return i <= j ? a : c;
    case OP_ult: return a < b ? a : c;
    default: return a <= b ? a : c;
    }
    /* clang-format on */
}

static uint64_t integer_of(double x, unsigned bits, bool is_signed)
{
    double half = ldexp(1, (int)bits - 1);
    if (!is_signed && x >= half)
        return x >= 2 * half ? UINT64_MAX : (uint64_t)x;
    return fabs(trunc(x)) < half ? (uint64_t)(int64_t)x : 1ull << (bits - 1);
}

#define NUMBER_AS(type)                                 \
    (from == IR_FLOAT    ? (type)float_from_bits(bits)  \
     : from == IR_DOUBLE ? (type)double_from_bits(bits) \
     : from == IR_INT    ? (type)(int32_t)bits          \
     : from == IR_UINT   ? (type)(uint32_t)bits         \
     : from == IR_INT64  ? (type)(int64_t)bits          \
                         : (type)bits)

static uint64_t expected_conversion(uint64_t bits, enum ir_number from, enum ir_number to)
{
    if (to == IR_DOUBLE)
        return settled(NUMBER_AS(double));
    if (to == IR_FLOAT)
        return isnan(NUMBER_AS(float)) ? IR_QUIET_NAN : float_to_bits(NUMBER_AS(float));
    bool wide = to >= IR_DOUBLE;
    uint64_t integer = from == IR_FLOAT || from == IR_DOUBLE
                           ? integer_of(NUMBER_AS(double), wide ? 64 : 32, to == IR_INT || to == IR_INT64)
                           : NUMBER_AS(uint64_t);
    return wide ? integer : (uint32_t)integer;
}

static ir_value as_number(struct chain *c, const struct known *known, enum ir_number type)
{
    ir_value low = ir_word(c->b, known->value, 0), high = ir_word(c->b, known->value, 1);
    return type < IR_DOUBLE ? low : (type == IR_DOUBLE ? ir_join_double : ir_join_int64)(c->b, low, high);
}

static const struct known *pick(struct chain *c)
{
    return &c->values[random_below(&c->seed, c->count)];
}

static void add_conversion(struct chain *c)
{
    enum ir_number from, to;
    do {
        from = random_below(&c->seed, IR_UINT64 + 1);
        to = random_below(&c->seed, IR_UINT64 + 1);
    } while (from == to || MAX(from, to) < IR_DOUBLE);
    const struct known *operand = pick(c);
    struct known *result = &c->values[c->count];
    result->value = ir_convert(c->b, as_number(c, operand, from), from, to);
    if (to < IR_DOUBLE)
        result->value = ir_join_int64(c->b, result->value, ir_int(c->b, 0));
    for (unsigned i = 0; i < ITEMS; i++)
        result->bits[i] = expected_conversion(operand->bits[i], from, to);
    snprintf(c->names[c->count++], sizeof(*c->names), "convert %d to %d", from, to);
}

static bool takes_wide_values(enum ir_opcode opcode)
{
    return opcode <= OP_fround || (opcode >= OP_iadd && opcode <= OP_sar) || opcode_compares(opcode);
}

/* A comparison chooses between the first and the third operand. */
static void add_operation(struct chain *c)
{
    enum ir_opcode opcode;
    do
        opcode = OP_fadd + random_below(&c->seed, OP_ule);
    while (!takes_wide_values(opcode));
    bool on_doubles = opcode <= OP_fround || (opcode >= OP_feq && opcode <= OP_fle);
    const struct known *from[3];
    ir_value x[3];
    for (unsigned i = 0; i < 3; i++) {
        from[i] = pick(c);
        x[i] = as_number(c, from[i], on_doubles ? IR_DOUBLE : IR_INT64);
    }
    if (opcode >= OP_shl && opcode <= OP_sar)
        x[1] = ir_and(c->b, ir_word(c->b, x[1], 0), ir_int(c->b, 127));
    struct known *result = &c->values[c->count];
    result->value = build_opcode(c->b, opcode, x);
    if (opcode_compares(opcode))
        result->value = ir_select(c->b, result->value, x[0], x[2]);
    for (unsigned i = 0; i < ITEMS; i++)
        result->bits[i] = expected_result(opcode, from[0]->bits[i], from[1]->bits[i], from[2]->bits[i]);
    snprintf(c->names[c->count++], sizeof(*c->names), "%s", ir_opcodes[opcode].name);
}

static void run_chain(const struct chain *c, const struct ir_program *program, unsigned variant)
{
    _Alignas(IR_VECTOR_BYTES) uint32_t planes[BLOCKS][INPUTS + STEPS][2][IR_LANES] = {0};
    struct ir_block blocks[BLOCKS];
    for (unsigned i = 0; i < ITEMS; i++) {
        blocks[i / IR_LANES] = (struct ir_block){.offset = i / IR_LANES * sizeof(planes[0])};
        for (unsigned word = 0; word < 2 * INPUTS; word++)
            planes[i / IR_LANES][word / 2][word % 2][i % IR_LANES] =
                c->values[word / 2].bits[i] >> word % 2 * 32;
    }
    struct ir_group group = {.blocks = blocks, .block_count = BLOCKS};
    struct ir_call call = {.planes = planes, .groups = &group, .group_count = 1};
    run_variant(variant, program, (const void *[IR_MAX_BANKS]){planes}, &call);
    for (unsigned v = INPUTS; v < c->count; v++) {
        for (unsigned i = 0; i < ITEMS; i++) {
            uint32_t(*words)[IR_LANES] = planes[i / IR_LANES][v];
            unsigned long long found = (uint64_t)words[1][i % IR_LANES] << 32 | words[0][i % IR_LANES];
            if (found != c->values[v].bits[i])
                fail_msg("%s: %s gives %#llx, not %#llx", variant_name(variant), c->names[v], found,
                         (unsigned long long)c->values[v].bits[i]);
        }
    }
}

static void chains_match_scalar_arithmetic(UNUSED void **state)
{
    for (unsigned seed = 1; seed <= CHAINS; seed++) {
        struct chain c = {.b = ir_builder_create(), .seed = seed};
        while (c.count < INPUTS)
            add_input(&c);
        while (c.count < INPUTS + STEPS) {
            unsigned v = c.count;
            (random_below(&c.seed, 3) ? add_operation : add_conversion)(&c);
            ir_value value = ir_expose_bits(c.b, c.values[v].value);
            for (unsigned word = 0; word < 2; word++)
                ir_store_plane(c.b, plane_offset(v, word), ir_word(c.b, value, word), ir_bool(c.b, true));
        }
        struct ir_program *program = ir_finish(c.b);
        for (unsigned variant = 0; variant < VARIANT_COUNT; variant++)
            if (variant_supported(variant))
                run_chain(&c, program, variant);
        ir_program_destroy(program);
    }
}

static unsigned count_of(const struct ir_program *program, enum ir_opcode opcode)
{
    unsigned count = 0;
    for (ir_value v = 1; v < program->code.count; v++)
        count += program->code.at[v].opcode == opcode;
    return count;
}

static void a_chain_is_shuffled_only_at_its_ends(UNUSED void **state)
{
    struct ir_builder *b = ir_builder_create();
    ir_value low = ir_load_plane(b, 0), x = ir_join_double(b, low, ir_load_plane(b, IR_VECTOR_BYTES));
    ir_value factor = ir_convert(b, ir_load_uniform(b, (struct ir_uniform){0, 0}), IR_FLOAT, IR_DOUBLE);
    factor = ir_fadd(b, factor, ir_double(b, 0.1));
    assert_true(ir_is_uniform(b, factor));
    x = ir_fneg(b, ir_fsqrt(b, ir_fmul(b, x, factor)));
    ir_store_plane(b, 0, ir_word(b, x, 1), ir_bool(b, true));
    struct ir_program *program = ir_finish(b);
    assert_int_equal(count_of(program, OP_dadd), 1);
    assert_int_equal(count_of(program, OP_dsqrt), 2);
    assert_int_equal(count_of(program, OP_zip_second), 1);
    assert_int_equal(count_of(program, OP_unzip_low) + count_of(program, OP_unzip_high), 1);
    ir_program_destroy(program);
}

static void a_wide_value_is_no_word(UNUSED void **state)
{
    struct ir_builder *b = ir_builder_create();
    ir_store_plane(b, 0, ir_double(b, 1), ir_bool(b, true));
    assert_null(ir_finish(b));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(chains_match_scalar_arithmetic),
        cmocka_unit_test(a_chain_is_shuffled_only_at_its_ends),
        cmocka_unit_test(a_wide_value_is_no_word),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
