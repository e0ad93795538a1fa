/*
 * The one table behind glGet*, glEnable, glDisable and glIsEnabled. Its rows stand in api/commands/get/.
 * A row becomes a `case`, so its values are expressions, which may use `ctx`, `unit` (the active texture
 * unit) and whatever api/state/ declares. It exists in the contexts that have its enum. `flags` is 0, or has
 * any enum query_flag.
 *
 *   VALUE(pname, flags, value, ...)       one or more numbers of any type
 *   ARRAY(pname, flags, count, pointer)   `count` numbers of any type
 *   COMPUTED(pname, flags, function)      bool function(ctx, pname, struct query_value *); false on an error
 *
 *   ENABLE(cap, flags, groups, dirty, field)             a bool
 *   ENABLE_BIT(cap, flags, groups, dirty, field, mask)   a bit in an unsigned integer of up to 32 bits
 *   IS_ENABLED(cap, flags, value)                        a client array
 *   POINTER(pname, flags, value)                         for glGetPointerv
 *
 * glGet* answers for capabilities too. `groups` are the glPushAttrib groups that save a capability, with
 * GL_ENABLE_BIT spelled out; the attribute stack looks after these itself. `dirty` is set when one changes.
 */
#pragma once

#include "api/base/gl.h"

enum query_flag {
    NORMALIZED = BIT(0),     /* a colour, normal or depth: glGetIntegerv maps [-1, 1] to all integers */
    PER_UNIT = BIT(1),       /* exists for the first MAX_TEXTURE_COORDS units; else GL_INVALID_OPERATION */
    FRAGMENT_COLOR = BIT(2), /* kept as given, but reported in [0, 1] while fragment colours are clamped */

    /* For an enum that other contexts have too, in another meaning: the row needs this of the offer. */
    FIXED_FUNCTION = BIT(3),
    LEGACY = BIT(4),

    OFF_BEYOND = BIT(5), /* with PER_UNIT: the other units may be asked too, and have it disabled */
};

enum { MAX_QUERY_VALUES = 64 }; /* The longest answer lists the compressed formats. */

struct query_value {
    unsigned count;
    double values[MAX_QUERY_VALUES];
};

/* The conversions of OpenGL 2.1, section 6.1.2, for the glGet*iv calls. They saturate, and give 0 for a NaN.
 */
GLint query_round(double value);
GLint query_normalized(double value);
/* To the integers from -limit - 1 to limit. */
int64_t query_round_within(double value, double limit);

static inline bool query_is_offered(const struct offer *offer, unsigned flags)
{
    return (!(flags & FIXED_FUNCTION) || offer->has.fixed_function) &&
           (!(flags & LEGACY) || offer->has.legacy);
}

/* Whether a row's flags fit the context. If not, this raises the error. */
bool query_available(struct context *ctx, const char *argument, GLenum name, unsigned flags);
