#include "api/state/languages.h"

#include "glsl/glsl.h"

const char *language_name(const struct offer *offer, unsigned index)
{
    /* clang-format off */
#define BOTH_PROFILES(number) {number, false, #number}, {number, true, #number " compatibility"}
    static const struct {
        uint16_t number;
        bool legacy;
        const char *name;
    } names[] = {
        BOTH_PROFILES(460), BOTH_PROFILES(450), BOTH_PROFILES(440), BOTH_PROFILES(430), BOTH_PROFILES(420),
        BOTH_PROFILES(410), BOTH_PROFILES(400), BOTH_PROFILES(330), BOTH_PROFILES(150),
        {140, false, "140"}, {130, false, "130"}, {120, false, "120"}, {110, false, "110"},
        {110, false, ""}, /* for a shader without the directive */
        {320, false, "320 es"}, {310, false, "310 es"}, {300, false, "300 es"}, {100, false, "100"},
    };
#undef BOTH_PROFILES
    /* clang-format on */
    for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
        if (glsl_has_version(offer, names[i].number) && (!names[i].legacy || offer->has.legacy) &&
            index-- == 0)
            return names[i].name;
    }
    return NULL;
}

unsigned language_name_count(const struct offer *offer)
{
    unsigned count = 0;
    while (language_name(offer, count))
        count++;
    return count;
}
