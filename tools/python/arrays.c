/* The maps of tessera.h in loops, for tessera/maps.py: a call through ctypes costs far more than a map. */
#include "base/util.h"
#include "tessera.h"

#define OVER_ARRAY(name, Setting, In, Out, step)                                              \
    EXPORT void tessera_each_##name(Setting setting, const In in[], Out out[], size_t count); \
    void tessera_each_##name(Setting setting, const In in[], Out out[], size_t count)         \
    {                                                                                         \
        for (size_t i = 0; i < count; i++)                                                    \
            (step);                                                                           \
    }

typedef const struct tessera_viewport *viewport_pointer;
typedef const struct tessera_depth_range *range_pointer;

/* The pixel, and whether it is lit. */
static void find_pixel(viewport_pointer viewport, const double ndc[2], int answer[3])
{
    answer[2] = tessera_viewport_pixel(viewport, ndc, answer);
    if (!answer[2])
        answer[0] = answer[1] = 0;
}

OVER_ARRAY(clip_outcode, int, double, uint8_t, out[i] = tessera_clip_outcode(in + 4 * i, setting))
OVER_ARRAY(viewport_map, viewport_pointer, double, double,
           tessera_viewport_map(setting, in + 2 * i, out + 2 * i))
OVER_ARRAY(viewport_unmap, viewport_pointer, double, double,
           tessera_viewport_unmap(setting, in + 2 * i, out + 2 * i))
OVER_ARRAY(viewport_pixel, viewport_pointer, double, int, find_pixel(setting, in + 2 * i, out + 3 * i))
OVER_ARRAY(depth_map, range_pointer, double, double, out[i] = tessera_depth_map(setting, in[i]))
OVER_ARRAY(depth_unmap, range_pointer, double, double, out[i] = tessera_depth_unmap(setting, in[i]))
OVER_ARRAY(depth_to_word, int, double, uint32_t, out[i] = tessera_depth_to_word(setting, in[i]))
OVER_ARRAY(depth_from_word, int, uint32_t, double, out[i] = tessera_depth_from_word(setting, in[i]))
