/*
 * From GL's enums to the driver's own. TRANSLATION(foo, ...) defines translate_foo(), which gives -1 for an
 * enum that its table lacks. A command's guard and the derivation of the pipeline so go by the same table.
 */
#pragma once

#include "api/base/gl.h"
#include "core/pipeline.h"

#define TRANSLATION(name, ...)                       \
    static inline int translate_##name(GLenum value) \
    {                                                \
        switch (value) {                             \
            __VA_ARGS__                              \
        }                                            \
        return -1;                                   \
    }

#define MEANS(value, meaning)                                                \
    case value: /* NOLINT(bugprone-branch-clone): enums may mean the same */ \
        return meaning;

#include "api/base/translations.def"
