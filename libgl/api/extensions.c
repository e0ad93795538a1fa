#include "api/extensions.h"

/* An extension's api_set is pasted onto these, which keep or drop its name. */
#define GL_HAS_GL_ONLY(name) name
#define GL_HAS_ANY_API(name) name
#define GL_HAS_ES_ONLY(name)
#define ES_HAS_GL_ONLY(name)
#define ES_HAS_ANY_API(name) name
#define ES_HAS_ES_ONLY(name) name

/* Each name is followed by a space, since old programs search for it that way. */
static const char gl_extensions[] =
#define EXTENSION(name, apis) GL_HAS_##apis("GL_" #name " ")
#include "api/extensions.def"
#undef EXTENSION
    ;

static const char es_extensions[] =
#define EXTENSION(name, apis) ES_HAS_##apis("GL_" #name " ")
#include "api/extensions.def"
    ;

const char *extensions_string(enum api api)
{
    return api == API_GL ? gl_extensions : es_extensions;
}
