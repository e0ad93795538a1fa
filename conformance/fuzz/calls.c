/* Plays a script of GL calls (script.h) in new contexts. */
#include <string.h>

#include "base/util.h"
#include "fuzz/client.h"
#include "fuzz/script.h"

enum { MAX_CONTEXTS = 3 };

static struct test_context *contexts[MAX_CONTEXTS];
static unsigned context_count;

/* Opens a context that shares objects with the first. Once there are enough, `api` chooses one of them. */
void Context(GLuint api, GLuint samples, GLuint depth)
{
    static const int depth_bits[] = {32, 24, 16, -1};
    static const struct test_options apis[] = {
        {0},
        {.gles1 = true},
        {.gles2 = true},
        {.gles3 = true},
        {.version = 33},
        {.version = 33, .core = true},
        {.version = 46},
        {.version = 46, .core = true},
        {.gles3 = true, .version = 32},
    };
    static struct test_options options;
    if (context_count == MAX_CONTEXTS) {
        test_context_bind(contexts[api % MAX_CONTEXTS]);
    } else {
        if (!context_count)
            options = apis[api % ARRAY_SIZE(apis)];
        options.width = 67;
        options.height = 21;
        options.samples = samples % 2 * 4;
        options.depth_bits = depth_bits[options.samples ? depth % 2 : depth % 4];
        options.share = context_count ? contexts[0] : NULL;
        contexts[context_count++] = test_context_open(options);
    }
    client_note_list();
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static struct script script;
    script_parse(&script, data, size);
    for (unsigned i = 0; i < script.count; i++) {
        const struct call *call = &script.calls[i];
        if (!context_count && strcmp(call->command->name, "Context") != 0)
            Context(0, 0, 0);
        call->command->play(call->numbers);
        client_end_call();
    }
    while (context_count)
        test_context_close(contexts[--context_count]);
    client_end_script();
    return 0;
}
