/* What gl.xml says of each command and enum, and whether it gives them to the current context. */
#pragma once

#include "support/harness.h"

/* `sources` has words like "ES2/3.0" and "COMPATIBILITY/GL_ARB_sync": a profile, and a version or extension.
 */
struct registered_command {
    const char *name, *sources;
    const char
        *parameters; /* a letter for each that is no float: e for an enum, p for a pointer, i otherwise */
};

struct registered_enum {
    const char *name, *sources;
    GLenum value;
    const char *groups;
};

/* Both end with a row without a name. */
extern const struct registered_command registered_commands[];
extern const struct registered_enum registered_enums[];

bool has_word(const char *words, const char *word);
/* Notes the extensions of the current context, for is_given(). */
void survey_extensions(void);
/* Goes by those, and by the current context's GL_VERSION. */
bool is_given(const char *sources);
