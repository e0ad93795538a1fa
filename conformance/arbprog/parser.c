/* What the parser takes, what it refuses, and where it says the fault is. */
#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "arbprog/arbprog.h"

#include <cmocka.h>

#define VP "!!ARBvp1.0\n"
#define FP "!!ARBfp1.0\n"

static const char *const valid[] = {
    VP "END and then \1 anything",
    VP "# caf\xe9\rTEMP a, $b; ALIAS c = a; MOV c.xw, -$b.wzyx; END",
    VP "PARAM m[] = {state.matrix.texture[7].invtrans.row[1..3], program.env[0..9], -.5e+1, {1., 2}};"
       "ADDRESS a; ARL a.x, vertex.attrib[3].y; MOV result.color.back.secondary, m[a.x - 64]; END",
    VP
    "OPTION ARB_position_invariant; TEMP TEX, texture, fragment; SWZ TEX, vertex.normal, -0, 1, -x, +w; END",
    FP "OPTION ARB_fog_exp; OPTION ARB_draw_buffers; TEMP vertex; KIL -fragment.position.rgba;"
       "TXP_SAT result.color[7].ga, fragment.texcoord[7], texture[15], 3D; END",
    FP "OPTION ARB_fragment_program_shadow; TEX result.depth, state.depth.range, texture, SHADOWRECT; END",
};

/* An @ marks the position of the error, and is not part of the text. */
static const char *const invalid[] = {
    "@ !!ARBvp1.0 END",
    VP "TEMP a;@",
    VP "TEMP a, @a; END",
    VP "TEMP @MOV; END",
    VP "TEMP a; @OPTION ARB_position_invariant; END",
    VP "TEMP a; MOV a.@yx, a; END",
    VP "TEMP a; MOV a, a.@rgba; END",
    VP "TEMP a; RCP a, a@; END",
    VP "TEMP a; @MOV_SAT a, a; END",
    VP "OUTPUT o = result.color; MOV o, @o; END",
    VP "PARAM p[] = {1, 2}; MOV result.color, p[@2]; END",
    VP "PARAM p[3] = {1, 2@}; END",
    VP "PARAM p = program.env[@99999999999999999999]; END",
    VP "ADDRESS a; PARAM p[] = {program.env[0], program.env[0]}; MOV result.color, p[a.x]; END@",
    VP "ADD result.color, vertex.color, vertex.attrib[3]@; END",
    FP "OPTION ARB_fog_exp; OPTION @ARB_fog_linear; END",
    FP "TEMP a; TEX a, a, texture[1], 2D; TEX a, a, texture[1], @CUBE; END",
    FP "TEMP a; TEX a, a, texture, @SHADOW2D; END",
    FP "MOV result.color@[0], 1; END",
};

static struct arb_program *compile(const char *text, size_t length, struct arb_error *error)
{
    /* A copy without a terminator lets the address sanitizer see any read past the end. */
    char *copy = memcpy(malloc(length + !length), text, length);
    struct arb_program *program =
        arb_compile(strstr(text, "ARBfp") ? ARB_FRAGMENT : ARB_VERTEX, copy, length, error);
    free(copy);
    return program;
}

static void takes_valid_programs_and_none_of_their_beginnings(UNUSED void **state)
{
    struct arb_error error;
    for (size_t i = 0; i < ARRAY_SIZE(valid); i++) {
        struct arb_program *program = compile(valid[i], strlen(valid[i]), &error);
        if (!program)
            fail_msg("%s\n%s", valid[i], error.message);
        arb_program_destroy(program);

        for (size_t length = 0; length < (size_t)(strstr(valid[i], "END") + 3 - valid[i]); length++) {
            assert_null(compile(valid[i], length, &error));
            assert_true(error.position <= length);
        }
    }
}

static void points_at_the_fault(UNUSED void **state)
{
    for (size_t i = 0; i < ARRAY_SIZE(invalid); i++) {
        char text[256];
        struct arb_error error;
        int position = (int)strcspn(invalid[i], "@");
        int length = snprintf(text, sizeof(text), "%.*s%s", position, invalid[i], invalid[i] + position + 1);
        if (compile(text, length, &error) || error.position != (size_t)position)
            fail_msg("%s\n%s", invalid[i], error.message);
    }
}

static void counts_resources(UNUSED void **state)
{
    static const char text[] =
        FP "TEMP a, b; TEX a, fragment.texcoord, texture, 2D; MAD b, a, 2, {2, 2, 2, 2};"
           "TEX result.color, b, texture, 2D; END";
    static const unsigned expected[ARB_RESOURCE_COUNT] = {
        [ARB_INSTRUCTIONS] = 3,     [ARB_ALU_INSTRUCTIONS] = 1, [ARB_TEX_INSTRUCTIONS] = 2,
        [ARB_TEX_INDIRECTIONS] = 2, [ARB_TEMPORARIES] = 2,      [ARB_PARAMETERS] = 1,
        [ARB_ATTRIBUTES] = 1,
    };
    struct arb_error error;
    struct arb_program *program = compile(text, strlen(text), &error);
    for (unsigned resource = 0; resource < ARB_RESOURCE_COUNT; resource++)
        assert_int_equal(arb_program_usage(program, resource), expected[resource]);
    arb_program_destroy(program);
}

static void names_the_limit_that_is_passed(UNUSED void **state)
{
    static const char text[] =
        VP "PARAM p[] = {program.env[0..1023], program.env[0..1023], program.env[0..1023],"
           "program.env[0..1023], 1}; END";
    struct arb_error error;
    assert_null(compile(text, strlen(text), &error));
    assert_non_null(strstr(error.message, "more than 4096 parameters"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(takes_valid_programs_and_none_of_their_beginnings),
        cmocka_unit_test(points_at_the_fault),
        cmocka_unit_test(counts_resources),
        cmocka_unit_test(names_the_limit_that_is_passed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
