/* The code for random programs is sound for each executor, whether or not this processor runs it. */
#include <stdio.h>

#include "executors/decode.h"
#include "ir/script.h"

enum { SEED_COUNT = 300 };

static void random_programs_give_sound_code(UNUSED void **state)
{
    struct script *script = test_malloc(sizeof(*script));
    for (uint64_t seed = 1; seed <= SEED_COUNT; seed++) {
        char name[16];
        snprintf(name, sizeof(name), "seed %u", (unsigned)seed);
        script_generate(script, seed << 32);
        struct ir_program *program = script_build(script);
        assert_non_null(program);
        assert_int_equal(count_code_faults(program, name), 0);
        ir_program_destroy(program);
    }
    test_free(script);
}

#define CODE(bytes) (const uint8_t *)(bytes), sizeof(bytes) - 1
#define RETURN "\xc5\xf8\x77\xc3"                   /* vzeroupper; ret */
#define ADD_ZMM "\x62\xf1\x7c\x48\x58\xc0"          /* vaddps zmm0, zmm0, zmm0 */
#define LOAD(distance) "\x8b\x05" distance "\0\0\0" /* mov eax, [rip + distance] */

static void each_kind_of_fault_is_found(UNUSED void **state)
{
    static const struct {
        const uint8_t *code;
        size_t size;
        enum executor executor;
        const char *fault; /* a part of it, or NULL */
    } cases[] = {
        {CODE(ADD_ZMM RETURN), EXECUTOR_AVX512, NULL},
        {CODE(ADD_ZMM RETURN), EXECUTOR_AVX2, "feature"},
        {CODE("\x62\xf2\x7d\x48\x8d\xc0" RETURN), EXECUTOR_AVX512, "feature"}, /* vpermb, of VBMI */
        {CODE("\x0f\x58\xc0" RETURN), EXECUTOR_AVX2, "feature"},               /* addps */
        {CODE("\xc5\xfc\x53\xc0" RETURN), EXECUTOR_AVX2, "other bits"},        /* vrcpps */
        {CODE("\x62\xf2\x7d\x49\x90\x04\x80" RETURN), EXECUTOR_AVX512,
         "no valid"}, /* gathers into its index */
        {CODE(ADD_ZMM), EXECUTOR_AVX512, "beyond the end"},
        {CODE(ADD_ZMM "\xc3"), EXECUTOR_AVX512, "vzeroupper"},
        {CODE("\x74\x01" RETURN), EXECUTOR_AVX2, "overlaps"},        /* jz into the next instruction */
        {CODE("\xff\xe0"), EXECUTOR_AVX2, "cannot be checked"},      /* jmp rax */
        {CODE("\xe8\x04\0\0\0" RETURN "\xc3"), EXECUTOR_AVX2, NULL}, /* call, to a plain ret */
        {CODE("\xe8\x04\0\0\0" RETURN ADD_ZMM "\xc3"), EXECUTOR_AVX2, "feature"},
        {CODE(LOAD("\x04") RETURN "1234"), EXECUTOR_AVX2, NULL},
        {CODE(LOAD("\x04") RETURN "123"), EXECUTOR_AVX2, "outside the data"},
        {CODE("\x89\x05\x04\0\0\0" RETURN "1234"), EXECUTOR_AVX2, "own pages"}, /* the store */
        {CODE("\x53\x31\xdb\x5b" RETURN), EXECUTOR_AVX2, NULL}, /* push rbx; xor ebx, ebx; pop rbx */
        {CODE("\x31\xdb" RETURN), EXECUTOR_AVX2, "without saving"},
    };
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        size_t offset;
        const char *fault = find_code_fault(cases[i].code, cases[i].size, cases[i].executor, &offset);
        if (fault ? !cases[i].fault || !strstr(fault, cases[i].fault) : cases[i].fault != NULL)
            fail_msg("case %zu: the code %s", i, fault ? fault : "passes");
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(each_kind_of_fault_is_found),
                                       cmocka_unit_test(random_programs_give_sound_code)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
