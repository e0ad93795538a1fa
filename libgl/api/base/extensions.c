#include "api/base/extensions.h"

#include <pthread.h>

#include "api/base/gl.h"

static const struct extension {
    const char *name;
    enum api_set apis;
} extensions[] = {
#define EXTENSION(name, apis) {"GL_" #name, apis},
#include "api/base/extensions.def"
#undef EXTENSION
};

/* Each name is followed by a space, since old programs search for it that way. */
static char strings[API_COUNT][sizeof(
#define EXTENSION(name, apis) "GL_" #name " "
#include "api/base/extensions.def"
    )];

static void join_names(void)
{
    for (enum api api = 0; api < API_COUNT; api++) {
        char *end = strings[api];
        for (size_t i = 0; i < ARRAY_SIZE(extensions); i++) {
            if (extensions[i].apis & BIT(api))
                end = stpcpy(stpcpy(end, extensions[i].name), " ");
        }
    }
}

const char *extensions_string(enum api api)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, join_names);
    return strings[api];
}

unsigned extension_count(enum api api)
{
    unsigned count = 0;
    for (size_t i = 0; i < ARRAY_SIZE(extensions); i++)
        count += (extensions[i].apis & BIT(api)) != 0;
    return count;
}

const char *extension_name(enum api api, unsigned index)
{
    for (size_t i = 0; i < ARRAY_SIZE(extensions); i++) {
        if (extensions[i].apis & BIT(api) && index-- == 0)
            return extensions[i].name;
    }
    return NULL;
}
