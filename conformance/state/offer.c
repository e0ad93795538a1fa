/* The offers that no window system hands out yet get their commands and enums by the same rules. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "api/base/vocabulary.h"
#include "api/commands.h"

static struct vocabulary vocabulary_of(struct offer offer)
{
    struct vocabulary vocabulary = {0};
    vocabulary_fill(&vocabulary, &offer);
    return vocabulary;
}

static void a_core_profile_lacks_what_was_removed(UNUSED void **state)
{
    for (unsigned version = 30; version <= 33; version++) {
        struct offer offer = offer_make(PROFILE_CORE, version);
        assert_true(offer.has.GL_2_1 && offer.has.GL_3_0 && !offer.has.GL_4_0 && !offer.has.ES_2_0);
        assert_false(offer.has.legacy || offer.has.fixed_function || offer.has.ARB_vertex_program);

        struct vocabulary core = vocabulary_of(offer);
        assert_true(core.commands[COMMAND_DrawArrays] && core.commands[COMMAND_GetStringi]);
        assert_false(core.commands[COMMAND_Begin] || core.commands[COMMAND_Orthof]);
        assert_false(vocabulary_has_enum(&core, GL_LIGHTING) || vocabulary_has_enum(&core, GL_QUAD_STRIP));
        /* GL_CLIP_PLANE0 went, but its value has another name. */
        assert_true(vocabulary_has_enum(&core, GL_CLIP_DISTANCE0));
    }
    struct vocabulary later = vocabulary_of(offer_make(PROFILE_CORE, 46));
    assert_true(vocabulary_has_enum(&later, GL_QUADS)); /* it came back for tessellation */
    assert_true(vocabulary_of(offer_make(PROFILE_COMPATIBILITY, 46)).commands[COMMAND_Begin]);
}

static void a_version_brings_its_commands_and_extensions(UNUSED void **state)
{
    assert_false(vocabulary_of(offer_make(PROFILE_ES2, 30)).commands[COMMAND_SampleMaski]);
    assert_true(vocabulary_of(offer_make(PROFILE_ES2, 31)).commands[COMMAND_SampleMaski]);
    assert_false(offer_make(PROFILE_ES2, 20).has.EXT_color_buffer_float);
    assert_true(offer_make(PROFILE_ES2, 32).has.EXT_color_buffer_float);
}

static void an_extension_takes_its_names_with_it(UNUSED void **state)
{
    struct offer offer = offer_make(PROFILE_COMPATIBILITY, 21);
    unsigned count = offer_extension_count(&offer);
    assert_true(vocabulary_of(offer).commands[COMMAND_ClipControl]);

    offer.has.ARB_clip_control = false;
    struct vocabulary without = vocabulary_of(offer);
    assert_false(without.commands[COMMAND_ClipControl] || vocabulary_has_enum(&without, GL_CLIP_ORIGIN));
    assert_int_equal(offer_extension_count(&offer), count - 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_core_profile_lacks_what_was_removed),
        cmocka_unit_test(a_version_brings_its_commands_and_extensions),
        cmocka_unit_test(an_extension_takes_its_names_with_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
