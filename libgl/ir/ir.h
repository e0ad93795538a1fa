/*
 * Building IR programs. A program describes the work on one block of IR_LANES lanes: 16 vertices, or 4x4
 * pixels with lane = 4 * y + x. ir/kernel.h says how it is run.
 *
 * The builder folds constants and reuses equal values. It never changes a float result: x * 1 folds, x * 0
 * and x + 0 do not. Each value is computed at the slowest rate its operands allow (once for a call, once for
 * a group, or for each block), wherever it was built.
 *
 * When memory runs out or a program outgrows IR_MAX_INSTRUCTIONS, the builder notes it and goes on returning
 * harmless values, so only the result of ir_finish() needs a check.
 */
#pragma once

#include "base/util.h"
#include "ir/opcodes.h"

enum { IR_LANES = 16, IR_MAX_BANKS = 64, IR_RECORD_POINTERS = 4, IR_MAX_INSTRUCTIONS = 1 << 20 };

/* An index into the program. No value is IR_NONE, so zeroed memory holds no values. */
typedef uint32_t ir_value;
enum { IR_NONE };

struct ir_builder;
struct ir_program;

struct ir_builder *ir_builder_create(void); /* NULL when memory runs out */
bool ir_failed(const struct ir_builder *b);
size_t ir_size(const struct ir_builder *b);
/* Frees the builder and runs the passes. NULL if the builder has failed. */
struct ir_program *ir_finish(struct ir_builder *b);
void ir_program_destroy(struct ir_program *program);

/* ir_fadd(b, x, y) and so on, one for each row of ir/opcodes.h. */
#define IR_OPERANDS_1 ir_value x
#define IR_OPERANDS_2 ir_value x, ir_value y
#define IR_OPERANDS_3 ir_value x, ir_value y, ir_value z
#define IR_DECLARE(name, operands, traits) ir_value ir_##name(struct ir_builder *b, IR_OPERANDS_##operands);
IR_PURE_OPCODES(IR_DECLARE)
#undef IR_DECLARE

/* x * y + z as a step of a dot product: fused, unless ir_round_products() has asked for two roundings. */
ir_value ir_fmad(struct ir_builder *b, ir_value x, ir_value y, ir_value z);
void ir_round_products(struct ir_builder *b);

/*
 * What rounding has taken from a float, as a second float (ir/rounding_error.c). It is zero unless
 * ir_follow_errors() was called before anything was built. The source may replace the error of each uniform
 * value, since the caller may have rounded that value itself.
 */
typedef ir_value (*ir_error_source)(void *data, ir_value uniform, ir_value error);
void ir_follow_errors(struct ir_builder *b, ir_error_source source, void *data);
ir_value ir_rounding_error(struct ir_builder *b, ir_value value);
/* For a value that was just loaded from a plane: what an earlier program has rounded away. */
void ir_inherit_error(struct ir_builder *b, ir_value loaded, ir_value error);

/*
 * Declares that the bits of a float are seen, and returns it. If arithmetic made it a NaN, that is then
 * IR_QUIET_NAN on every processor. A NaN that was only loaded or moved keeps its bits.
 */
ir_value ir_expose_bits(struct ir_builder *b, ir_value value);
/* If `value` is ir_fmin(x, bound), this is x, and otherwise IR_NONE. */
ir_value ir_minimum_operand(const struct ir_builder *b, ir_value value, ir_value bound);

/* Constants. */
ir_value ir_int(struct ir_builder *b, uint32_t bits);
ir_value ir_float(struct ir_builder *b, float value);
ir_value ir_bool(struct ir_builder *b, bool value); /* a mask */
ir_value ir_lanes(struct ir_builder *b, const uint32_t words[IR_LANES]);
ir_value ir_lane_numbers(struct ir_builder *b);
/* True if `value` is one known word or mask bit in all lanes; a true mask gives all ones. */
bool ir_constant(const struct ir_builder *b, ir_value value, uint32_t *bits);
/* True if `value` is known to be the same in all lanes of all blocks of a call. */
bool ir_is_uniform(const struct ir_builder *b, ir_value value);

/*
 * A wide value is a double or a 64-bit integer. The opcodes from fadd to fround and from feq to fle also take
 * doubles, those from iadd to sar and from ieq to ule also take 64-bit integers, and select and
 * ir_expose_bits() take both. A word beside a wide operand is converted, as a float or as a signed integer;
 * but a shift's count is always a word. Everything else needs the value's two words.
 */
ir_value ir_double(struct ir_builder *b, double value);
ir_value ir_int64(struct ir_builder *b, uint64_t bits);
ir_value ir_join_double(struct ir_builder *b, ir_value low, ir_value high);
ir_value ir_join_int64(struct ir_builder *b, ir_value low, ir_value high);
bool ir_is_wide(const struct ir_builder *b, ir_value value);
/* Word 0 is the low one. A value that is not wide is its own word. */
ir_value ir_word(const struct ir_builder *b, ir_value value, unsigned index);
/* The whole product of two unsigned words. */
ir_value ir_multiply_unsigned(struct ir_builder *b, ir_value x, ir_value y);

enum ir_number { IR_FLOAT, IR_INT, IR_UINT, IR_DOUBLE, IR_INT64, IR_UINT64 };

/*
 * Converts to or from a wide type, as C does. A NaN or a number out of range gives the least signed integer.
 * An unsigned result has all ones for what is too large, and the bits of the signed one for what is negative.
 */
ir_value ir_convert(struct ir_builder *b, ir_value value, enum ir_number from, enum ir_number to);

/*
 * Uniforms lie in the caller's banks. Only the words that a program still reads after its passes are copied
 * for a draw (ir_kernel_pack). Offsets are in bytes.
 */
struct ir_uniform {
    uint32_t bank, offset;
};

ir_value ir_load_uniform(struct ir_builder *b, struct ir_uniform word);
/* Word `index` of `count`, clamped as unsigned. Cheap for a count of up to 16, or a uniform index. */
ir_value ir_load_table(struct ir_builder *b, struct ir_uniform first, uint32_t count, ir_value index);
/*
 * The word at `*pointer + index * scale + offset`, with a signed index, a scale of 1 or 4 and any alignment.
 * Lanes outside `mask` read nothing and give 0. The memory does not change during a call.
 */
ir_value ir_gather(struct ir_builder *b, struct ir_uniform pointer, ir_value index, uint32_t scale,
                   int32_t offset, ir_value mask);

/* Memory that a program uses in place. */
struct ir_buffer {
    const void *words;
    uint64_t word_count; /* at most INT32_MAX */
};

/*
 * Word `index` of the struct ir_buffer at `buffer`, or 0 if it has no such word. The memory does not change
 * during a call and no index is unsafe, so the load is hoisted as far as its index allows.
 */
ir_value ir_load_buffer(struct ir_builder *b, struct ir_uniform buffer, ir_value index);
ir_value ir_buffer_size(struct ir_builder *b, struct ir_uniform buffer); /* its word_count */

/*
 * Memory that may change during a call: the struct ir_buffer at `memory`, whose words are aligned, or the
 * call's IR_SHARED, which no other thread sees. Accesses keep their order within a lane. Indices are
 * unsigned. A lane outside the mask or the memory reads 0 and writes nothing. Of lanes that store to one
 * place, any may win. Accesses to neighbouring words are joined if they come in rising order, with one mask.
 */
#define IR_SHARED ((struct ir_uniform){IR_MAX_BANKS, 0})

enum ir_atomic {
    IR_ATOMIC_ADD,
    IR_ATOMIC_IMIN,
    IR_ATOMIC_UMIN,
    IR_ATOMIC_IMAX,
    IR_ATOMIC_UMAX,
    IR_ATOMIC_AND,
    IR_ATOMIC_OR,
    IR_ATOMIC_XOR,
    IR_ATOMIC_FADD,
    IR_ATOMIC_EXCHANGE,
    IR_ATOMIC_COMPARE_EXCHANGE, /* of ir_compare_exchange() */
    IR_ATOMIC_COUNT,
};

ir_value ir_load(struct ir_builder *b, struct ir_uniform memory, ir_value index, ir_value mask);
/* Stores the lowest 1, 2 or 4 bytes of `word`, whose bits it exposes. The index counts in that size. */
void ir_store(struct ir_builder *b, struct ir_uniform memory, unsigned size, ir_value index, ir_value word,
              ir_value mask);
/* These two give the word that each lane found. The lanes take their turns from the lowest up. */
ir_value ir_atomic(struct ir_builder *b, struct ir_uniform memory, enum ir_atomic operation, ir_value index,
                   ir_value word, ir_value mask);
ir_value ir_compare_exchange(struct ir_builder *b, struct ir_uniform memory, ir_value index,
                             ir_value expected, ir_value word, ir_value mask);
/* Other threads see the accesses before it ahead of those after it. */
void ir_fence(struct ir_builder *b);
/*
 * Goes on when every other block of the group has reached a barrier or its end. It may stand in any region.
 * Only a barrier orders the accesses of different lanes, since an executor may run a block in parts.
 */
void ir_barrier(struct ir_builder *b);

/* True if the finished program still gathers through `pointer`. */
bool ir_program_gathers(const struct ir_program *program, struct ir_uniform pointer);

/* Words of the call, the group and the block, the same in all lanes. */
ir_value ir_call_argument(struct ir_builder *b);
ir_value ir_load_record(struct ir_builder *b, uint32_t offset);
/* The word at `offset` behind one of the pointers that start the record. */
ir_value ir_load_indirect(struct ir_builder *b, unsigned pointer, uint32_t offset);
ir_value ir_block_position(struct ir_builder *b);
ir_value ir_block_mask(struct ir_builder *b, unsigned index);

/* Calls `map` for each ir_load_indirect() that the passes have left, so that only those need a place. */
void ir_program_map_indirect(struct ir_program *program, uint32_t (*map)(void *data, uint32_t offset),
                             void *data);

/* A word for each lane, at the call's planes + the block's offset + `offset`, all aligned to 64 bytes. */
ir_value ir_load_plane(struct ir_builder *b, uint32_t offset);
void ir_store_plane(struct ir_builder *b, uint32_t offset, ir_value word, ir_value mask);
/*
 * Each lane stores into its own choice among `count` planes that follow each other from `offset`. The row is
 * clamped as unsigned. The program may not otherwise load or store those planes.
 */
void ir_store_row(struct ir_builder *b, uint32_t offset, uint32_t count, ir_value row, ir_value word);
/* Calls `visit` with the offset of each ir_load_plane() that the passes have left. */
void ir_program_visit_loads(const struct ir_program *program, void (*visit)(void *data, uint32_t offset),
                            void *data);
/* Adds the number of lanes in `mask` to the call's counter. */
void ir_count(struct ir_builder *b, ir_value mask);

/*
 * Control flow is the same for all lanes, and divergence is the builder's user's job, with masks and selects.
 * An executor may work on part of a block at a time (whole quads), so the lanes of a mask that matter must
 * get the same result whether or not other lanes cause a region to be run. A value built inside a region must
 * not be used after it: variables carry results out of regions and around loops.
 */
void ir_if_any(struct ir_builder *b, ir_value mask);
void ir_else(struct ir_builder *b); /* optional: runs when no lane of the mask is set */
void ir_end_if(struct ir_builder *b);
void ir_loop(struct ir_builder *b);
void ir_break_if_none(struct ir_builder *b, ir_value mask); /* leaves the innermost loop */
/*
 * Takes `cost` from the block's share of the call's loop budget (ir/kernel.h), and leaves the innermost loop
 * if that is overdrawn. Each part of a block that an executor runs on its own has a whole share.
 */
void ir_break_if_spent(struct ir_builder *b, uint32_t cost);
void ir_end_loop(struct ir_builder *b);
void ir_return_if_none(struct ir_builder *b, ir_value mask); /* goes on to the next block */

/*
 * A function is a region that runs wherever it is invoked, and not where it is built. It is built outside all
 * other regions, and invoked only after its end, so there is no recursion. It has no parameters: it can use
 * every value and variable from before it, and variables carry its arguments and results. It may not contain
 * ir_return_if_none().
 */
typedef uint32_t ir_function;
ir_function ir_begin_function(struct ir_builder *b);
void ir_end_function(struct ir_builder *b);
void ir_invoke(struct ir_builder *b, ir_function function);

/* A word or a mask, like its first value. It lives to the end of the region that it was made in. */
typedef uint32_t ir_variable;
ir_variable ir_variable_create(struct ir_builder *b, ir_value first);
ir_value ir_get(struct ir_builder *b, ir_variable variable);
void ir_set(struct ir_builder *b, ir_variable variable, ir_value value);

/* Words that each lane indexes on its own, zero at the start of a block. Indices are clamped as unsigned. */
typedef uint32_t ir_array;
ir_array ir_array_create(struct ir_builder *b, uint32_t count);
ir_value ir_array_get(struct ir_builder *b, ir_array array, ir_value index);
void ir_array_set(struct ir_builder *b, ir_array array, ir_value index, ir_value word, ir_value mask);
