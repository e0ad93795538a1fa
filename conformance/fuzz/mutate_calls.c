/* Mutates scripts call by call. Changing bytes would almost never give a call that passes validation. */
#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/util.h"
#include "fuzz/script.h"

static unsigned random_state;

static unsigned below(unsigned limit)
{
    return rand_r(&random_state) % limit;
}

#define ANY_OF(array) (array)[below(ARRAY_SIZE(array))]

static double any_enum(unsigned group)
{
    return enum_groups[group].values[below(enum_groups[group].count)];
}

static GLbitfield any_bits(unsigned group)
{
    GLbitfield bits = 0;
    for (unsigned n = 1 + below(3); n; n--)
        bits |= (GLbitfield)any_enum(group);
    return bits;
}

static double any_integer(void)
{
    static const double edges[] = {-1,     -2,      -64,    31,     63,         64,
                                   65,     127,     255,    256,    1024,       4097,
                                   16384,  16385,   65535,  65536,  INT32_MAX,  INT32_MIN,
                                   0x1p30, -0x1p30, 0x1p32, 0x1p62, -INT32_MAX, INT32_MAX - 3};
    return below(5) ? below(below(2) ? 5 : 20) : ANY_OF(edges);
}

static double any_float(void)
{
    static const double edges[] = {0,    -0.0,  1,      -1,      1e-40,    1e-20,    1e9,       -1e9, 0x1p31,
                                   1e20, -1e20, 0x1p24, FLT_MAX, -FLT_MAX, INFINITY, -INFINITY, NAN,  1e300};
    return below(4) ? below(2) ? below(33) / 16.0 - 1 : below(160) / 2.0 - 8 : ANY_OF(edges);
}

static double any_number(const struct command *command, unsigned parameter)
{
    unsigned group = command->groups[parameter];
    switch (command->kinds[parameter]) {
    case 'e':
        return any_enum(below(8) ? group : 0);
    case 'b':
        return below(4) ? any_bits(group) : below(2) ? 0x4500 : UINT32_MAX;
    case 'n':
        return below(16) ? below(4) : any_integer();
    case 'f':
        return any_float();
    case 'p':
        return below(3) ? any_integer() : any_float();
    default:
        return any_integer();
    }
}

static struct call any_call(void)
{
    /* Most commands only set state, which is not looked at until something is drawn. */
    static const char *const draws[] = {
        "Rectf -1 -1 0.5 1", "DrawRect", "DrawShapes 1", "DrawShapes 7", "Enable", "Enable", "Clear 0x4500"};
    static struct script drawn;
    if (!below(4)) {
        const char *text = ANY_OF(draws);
        script_parse(&drawn, (const uint8_t *)text, strlen(text));
        if (strchr(text, ' '))
            return drawn.calls[0];
    } else {
        drawn.calls[0].command = &commands[below(command_count)];
    }
    struct call call = {.command = drawn.calls[0].command};
    for (unsigned i = 0; call.command->kinds[i]; i++)
        call.numbers[i] = any_number(call.command, i);
    return call;
}

static void insert(struct script *script, unsigned at, struct call call)
{
    if (script->count == MAX_CALLS)
        return;
    memmove(&script->calls[at + 1], &script->calls[at], (script->count++ - at) * sizeof(call));
    script->calls[at] = call;
}

static void erase(struct script *script, unsigned at, unsigned count)
{
    script->count -= count;
    memmove(&script->calls[at], &script->calls[at + count], (script->count - at) * sizeof(struct call));
}

static void change_number(struct call *call)
{
    size_t count = strlen(call->command->kinds);
    if (!count)
        return;
    unsigned i = below(count);
    call->numbers[i] = below(4) ? any_number(call->command, i) : call->numbers[i] + below(7) - 3;
}

static void mutate(struct script *script)
{
    unsigned choice = script->count ? below(10) : 0;
    if (choice < 3) {
        insert(script, below(script->count + 1), any_call());
        return;
    }
    unsigned at = below(script->count);
    struct call call = script->calls[at];
    if (choice < 7) {
        change_number(&script->calls[at]);
    } else if (choice < 9) {
        if (below(2))
            change_number(&call);
        insert(script, below(script->count + 1), call);
    } else {
        erase(script, at, 1 + below(below(2) ? 1 : script->count - at));
    }
}

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t max_size, unsigned seed)
{
    static struct script script;
    random_state = seed;
    script_parse(&script, data, size);
    for (unsigned n = 1 + below(8); n; n--)
        mutate(&script);
    return script_print(&script, data, max_size);
}

/* Puts a run of the second script's calls into the first. */
size_t LLVMFuzzerCustomCrossOver(const uint8_t *first, size_t first_size, const uint8_t *second,
                                 size_t second_size, uint8_t *out, size_t max_size, unsigned seed)
{
    static struct script script, other;
    random_state = seed;
    script_parse(&script, first, first_size);
    script_parse(&other, second, second_size);
    unsigned at = below(script.count + 1);
    unsigned start = below(2) ? 0 : below(other.count + 1);
    unsigned end = start + below(other.count - start + 1);
    for (unsigned i = end; i > start; i--)
        insert(&script, at, other.calls[i - 1]);
    return script_print(&script, out, max_size);
}
