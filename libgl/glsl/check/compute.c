/* This file checks what only compute shaders have (GLSL 4.60, sections 4.3.8 and 4.4.1.4). */
#include "glsl/compiler.h"

/* The constant has no name of its own, so that the linker leaves it to this unit. */
static void declare_group_size(struct compiler *c)
{
    struct variable *variable = PHASE_NEW(&c->phase, struct variable);
    *variable = (struct variable){.type = type_basic(GLSL_UINT, 3, 1),
                                  .value = c->unit->local_size,
                                  .storage = STORAGE_CONSTANT,
                                  .read_only = true};
    scope_add_global(c, variable);
    scope_symbol(c, &c->global_scope, name_of(c, "gl_WorkGroupSize"))->variable = variable;
}

void check_local_size(struct compiler *c, const struct declarator *d)
{
    const struct layout *layout = &d->qualifiers.layout;
    uint32_t size[3];
    for (unsigned axis = 0; axis < 3; axis++) {
        size[axis] = layout->given & LAYOUT_LOCAL_SIZE_X << axis ? layout->local_size[axis] : 1;
        CHECK(size[axis] >= 1 && size[axis] <= MAX_GROUP_INVOCATIONS, d->location,
              "local_size_%c is %u, expected 1 to %u", 'x' + axis, size[axis], MAX_GROUP_INVOCATIONS);
    }
    phase_check_limit(&c->phase, (uint64_t)size[0] * size[1] * size[2], MAX_GROUP_INVOCATIONS,
                      "invocations in a work group");
    uint32_t *declared = c->unit->local_size;
    CHECK(!*declared || memcmp(declared, size, sizeof(size)) == 0, d->location,
          "the local size differs from that of an earlier layout");
    if (!*declared)
        declare_group_size(c);
    memcpy(declared, size, sizeof(size));
}

void check_shared(struct compiler *c, const struct declarator *d)
{
    CHECK(c->dialect->stage == STAGE_COMPUTE, d->location, "only a compute shader has shared variables");
    CHECK(at_global_scope(c), d->location, "`%s' must be declared at global scope", d->name->text);
}
