/* What every EGL entry point starts with. */
#pragma once

#define EGL_EGLEXT_PROTOTYPES 1
#include <EGL/egl.h>
#include <EGL/eglext.h>

#include "winsys/lock.h"

/* What eglGetError() returns next. */
void egl_set_error(EGLint error);
/* The API that this thread has bound. */
EGLenum egl_bound_api(void);

#define EGL_ENTER()      \
    WINSYS_LOCK_SCOPE(); \
    egl_set_error(EGL_SUCCESS)

/* Every EGL call reports failure with a zero, of whichever type. */
#define EGL_FAIL(error)       \
    do {                      \
        egl_set_error(error); \
        return 0;             \
    } while (0)

#define EGL_REQUIRE(condition, error) \
    do {                              \
        if (!(condition))             \
            EGL_FAIL(error);          \
    } while (0)

/* For a step that gives an error code. */
#define EGL_TRY(step)                                       \
    do {                                                    \
        EGLint step_error = (step);                         \
        EGL_REQUIRE(step_error == EGL_SUCCESS, step_error); \
    } while (0)

/* Walks an attribute list, whose items are EGLint in EGL 1.4 and EGLAttrib in the calls that 1.5 added. */
struct egl_attributes {
    const EGLint *narrow;
    const EGLAttrib *wide;
    EGLAttrib name, value;
};

/* Sets `name` and `value`. False at the end. */
static inline bool egl_next_attribute(struct egl_attributes *list)
{
    list->name = list->narrow ? *list->narrow++ : list->wide ? *list->wide++ : EGL_NONE;
    if (list->name == EGL_NONE)
        return false;
    list->value = list->narrow ? *list->narrow++ : *list->wide++;
    return true;
}
