/* The validator accepts what the passes make, and names each kind of damage to it. */
#include <stdlib.h>

#include "harness.h"

/* Scheduled code with a function, and a branch in a loop. The caller frees its instructions. */
static struct ir_code schedule_sample(void)
{
    struct ir_builder *b = ir_builder_create();
    ir_variable sum = ir_variable_create(b, ir_fsqrt(b, ir_load_record(b, 32)));
    ir_function function = ir_begin_function(b);
    ir_count(b, ir_block_mask(b, 0));
    ir_end_function(b);
    ir_loop(b);
    ir_invoke(b, function);
    ir_break_if_none(b, ir_flt(b, ir_get(b, sum), ir_float(b, 9)));
    ir_if_any(b, ir_block_mask(b, 0));
    ir_set(b, sum, ir_shl16(b, ir_load_plane(b, 0), ir_int(b, 3)));
    ir_end_if(b);
    ir_end_loop(b);
    ir_store_plane(b, 0, ir_get(b, sum), ir_block_mask(b, 1));
    struct ir_program *program = ir_finish(b);
    struct ir_code code;
    assert_true(ir_schedule(&program->code, true, &code));
    ir_program_destroy(program);
    return code;
}

static ir_value find(const struct ir_code *code, enum ir_opcode opcode)
{
    ir_value v = 0;
    while (code->at[v].opcode != opcode)
        assert_in_range(++v, 1, code->count - 1);
    return v;
}

/* Frees the code. */
static void assert_fault(struct ir_code *code, ir_value v, const char *problem)
{
    struct ir_fault fault;
    assert_false(ir_validate(code, IR_SCHEDULED, &fault));
    assert_string_equal(fault.problem, problem);
    assert_int_equal(fault.value, v);
    free(code->at);
}

static void sound_code_passes(UNUSED void **state)
{
    struct ir_code code = schedule_sample();
    struct ir_fault fault;
    assert_true(ir_validate(&code, IR_SCHEDULED, &fault));
    free(code.at);
}

static void wrong_operands_are_found(UNUSED void **state)
{
    static const struct {
        enum ir_opcode user;
        unsigned index;
        enum ir_opcode operand;
        const char *problem;
    } cases[] = {
        {OP_flt, 1, OP_nop, "has the wrong number of operands"},
        {OP_flt, 2, OP_record, "has the wrong number of operands"},
        {OP_flt, 0, OP_shl16, "comes before its operand"},
        {OP_flt, 0, OP_variable, "has an operand that is no value"},
        {OP_store_plane, 0, OP_shl16, "uses a value from a region that has ended"},
        {OP_break, 0, OP_get, "confuses a word and a mask"},
        {OP_shl16, 1, OP_record, "needs a constant"},
        {OP_invoke, 0, OP_record, "invokes what is no function"},
        {OP_get, 0, OP_record, "has the wrong storage"},
    };
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        struct ir_code code = schedule_sample();
        ir_value user = find(&code, cases[i].user);
        code.at[user].args[cases[i].index] = find(&code, cases[i].operand);
        assert_fault(&code, user, cases[i].problem);
    }
}

static void wrong_rates_are_found(UNUSED void **state)
{
    struct ir_code code = schedule_sample();
    ir_value root = find(&code, OP_fsqrt);
    code.at[root].rate = RATE_CALL;
    assert_fault(&code, root, "changes less often than its operand");

    code = schedule_sample();
    code.at[root].rate = RATE_BLOCK;
    assert_fault(&code, root, "is outside the loop that it changes in");
}

static void wrong_control_flow_is_found(UNUSED void **state)
{
    struct ir_code code = schedule_sample();
    ir_value end_if = find(&code, OP_end_if), leave = find(&code, OP_break);
    code.at[end_if].opcode = OP_end_loop;
    assert_fault(&code, end_if, "closes a region of another kind");

    code = schedule_sample();
    code.at[find(&code, OP_if)].immediate++;
    assert_fault(&code, end_if, "is not linked from the start of its region");

    code = schedule_sample();
    code.at[leave].immediate = find(&code, OP_blocks);
    assert_fault(&code, leave, "has no loop to leave");

    code = schedule_sample();
    code.count--;
    assert_fault(&code, find(&code, OP_groups), "opens a region that never ends");
}

static void misplaced_functions_are_found(UNUSED void **state)
{
    struct ir_code code = schedule_sample();
    ir_value count = find(&code, OP_count), invoke = find(&code, OP_invoke);
    code.at[count] = code.at[invoke];
    assert_fault(&code, count, "is recursive");

    code = schedule_sample();
    code.at[count].opcode = OP_return;
    assert_fault(&code, count, "is inside a function");

    code = schedule_sample();
    code.at[invoke] = code.at[find(&code, OP_function)];
    assert_fault(&code, invoke, "is inside another region");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sound_code_passes),
        cmocka_unit_test(wrong_operands_are_found),
        cmocka_unit_test(wrong_rates_are_found),
        cmocka_unit_test(wrong_control_flow_is_found),
        cmocka_unit_test(misplaced_functions_are_found),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
