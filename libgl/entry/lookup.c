#include "entry/lookup.h"

#include <stdlib.h>

#include "api/commands/call.h"
#include "base/log.h"

/* Each member is a distance from itself, so that thousands of rows cost no relocation at load time. */
struct exported_symbol {
    int32_t name, function;
};

/* C has no constant expression for such a distance, but every assembler has. */
#define BUILT(index, name)                               \
    ".long .Lname" #index " - .\n .long " #name " - .\n" \
    ".pushsection .rodata.symbol_names, \"a\"\n"         \
    ".Lname" #index ": .asciz \"" #name "\"\n .popsection\n"
#define UNBUILT BUILT
__asm__(".pushsection .rodata\n .balign 4\n entry_symbols:\n"
#include "entry/symbols.def"
        ".popsection");
#undef BUILT

#define BUILT(index, name) ROW_##name,
enum {
#include "entry/symbols.def"
    SYMBOL_COUNT
};

extern const struct exported_symbol entry_symbols[SYMBOL_COUNT] __attribute__((visibility("hidden")));

static void *follow(const int32_t *distance)
{
    return (void *)((uintptr_t)distance + *distance);
}

static int compare_names(const void *name, const void *symbol)
{
    return strcmp(name, follow(&((const struct exported_symbol *)symbol)->name));
}

void *entry_find_gl(const char *name)
{
    const struct exported_symbol *symbol =
        bsearch(name, entry_symbols, SYMBOL_COUNT, sizeof(*symbol), compare_names);
    return symbol ? follow(&symbol->function) : NULL;
}

void *entry_unbuilt(unsigned index)
{
    static atomic_bool said[SYMBOL_COUNT];

    const char *name = follow(&entry_symbols[index].name);
    struct context *ctx = call_current();
    if (!ctx)
        return NULL;
    ctx->command = name;
    if (!atomic_exchange(&said[index], true))
        log_line("%s is not implemented", name);
    api_error(ctx, GL_INVALID_OPERATION, "the call is not implemented");
    return NULL;
}
