/* The x86 executor: from scheduled code to executable memory. */
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#include "base/log.h"
#include "ir/x86/compiler.h"

static size_t deepest_nesting(const struct ir_code *code)
{
    size_t depth = 0, deepest = 0;
    for (ir_value v = 1; v < code->count; v++) {
        depth += ir_has(&code->at[v], IR_OPENS) - ir_has(&code->at[v], IR_CLOSES);
        deepest = MAX(deepest, depth);
    }
    return deepest;
}

static void walk(struct compiler *c)
{
    registers_reset(c);
    c->frame = c->frames;
    emit_prologue(c);
    for (ir_value v = 1; v < c->code.count; v++) {
        if (is_leaf(c, v))
            continue;
        enum ir_opcode opcode = c->code.at[v].opcode;
        begin_instruction(c, v);
        if (opcode_is_pure(opcode) || opcode == OP_logic || opcode == OP_mand_not)
            emit_arithmetic(c);
        else if (opcode_is_control(opcode))
            emit_control(c);
        else
            emit_memory(c);
        end_instruction(c);
    }
    emit_epilogue(c);
}

/* Returns the size of the scratch, or 0 when memory runs out. */
static size_t generate(struct compiler *c)
{
    uint32_t count = c->code.count;
    c->values = calloc(count, sizeof(*c->values));
    c->slots = calloc(count, sizeof(*c->slots));
    c->candidates = malloc(count * sizeof(*c->candidates));
    c->frames = calloc(deepest_nesting(&c->code) + 1, sizeof(*c->frames));
    c->last_uses = ir_find_last_uses(&c->code);
    if (!c->values || !c->slots || !c->candidates || !c->frames || !c->last_uses)
        return 0;

    c->as.muted = true;
    walk(c);
    for (ir_value v = 1; v < count; v++)
        c->slots[v] = c->code.at[v].opcode == OP_array ? c->code.at[v].immediate : c->values[v].spilled;
    uint32_t slot_count = ir_assign_slots(&c->code, c->last_uses, c->slots);

    c->as.muted = false;
    walk(c);
    x86_align(&c->as, IR_VECTOR_BYTES);
    x86_place(&c->as, &c->pool.label);
    x86_data(&c->as, c->pool.words, c->pool.count * sizeof(*c->pool.words));
    return slot_count && !c->as.failed ? slot_offset(slot_count) : 0;
}

/* Each kernel has private pages of its own, so no other thread and no forked child sees them change. */
static void *install(const void *bytes, size_t size)
{
    void *pages = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_POPULATE, -1, 0);
    if (pages == MAP_FAILED)
        return NULL;
    memcpy(pages, bytes, size);
    if (mprotect(pages, size, PROT_READ | PROT_EXEC) == 0)
        return pages;
    LOG_ONCE("executable memory is refused; using the slower portable executor");
    munmap(pages, size);
    return NULL;
}

/* The format is that of Linux's tools/perf/Documentation/jit-interface.txt. */
static void tell_perf(const void *code, size_t size, const char *name)
{
    char path[40];
    snprintf(path, sizeof(path), "/tmp/perf-%d.map", getpid());
    int file = open(path, O_WRONLY | O_CREAT | O_APPEND | O_NOFOLLOW | O_CLOEXEC, 0600);
    if (file < 0)
        return;
    dprintf(file, "%zx %zx tessera %s\n", (size_t)code, size, name);
    close(file);
}

bool x86_compile(struct kernel *kernel, const struct ir_program *program, struct ir_code *code, bool avx512,
                 const char *name)
{
    struct compiler c = {
        .as.evex = avx512,
        .program = program,
        .avx512 = avx512,
        .guarding_masks = avx512 ? 0 : ir_find_guarding_masks(code),
    };
    kernel->public.scratch_size = x86_lower(&c, code) ? generate(&c) : 0;
    if (kernel->public.scratch_size) {
        kernel->machine_code = install(c.as.bytes, c.as.size);
        kernel->machine_code_size = c.as.size;
        kernel->public.run = kernel->machine_code;
    }
    if (kernel->machine_code && settings_get()->debug & DEBUG_PERF)
        tell_perf(kernel->machine_code, c.pool.label.position, name);

    free(c.as.bytes);
    free(c.code.at);
    free(c.values);
    free(c.slots);
    free(c.candidates);
    free(c.frames);
    free(c.last_uses);
    pool_clear(&c.pool);
    return kernel->machine_code;
}
