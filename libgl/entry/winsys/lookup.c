#include "entry/winsys/lookup.h"

#include "base/util.h"
#include "entry/lookup.h"

/* Only the addresses are wanted, so each gets a C name without the real type. */
#define BUILT(name) void function_##name(void) __asm__(#name);
#define UNBUILT(name, failure) BUILT(name)
#include "entry/winsys/functions.def"
#undef BUILT

static const struct {
    const char *name;
    void (*function)(void);
} functions[] = {
#define BUILT(name) {#name, function_##name},
#include "entry/winsys/functions.def"
};

void *entry_find(const char *name)
{
    if (!name)
        return NULL;
    if (strncmp(name, "gl", 2) == 0 && name[2] != 'X')
        return entry_find_gl(name);
    for (size_t i = 0; i < ARRAY_SIZE(functions); i++) {
        if (strcmp(name, functions[i].name) == 0)
            return functions[i].function;
    }
    return NULL;
}
