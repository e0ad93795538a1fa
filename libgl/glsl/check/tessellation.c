/* This file checks what only tessellation shaders have (GLSL 4.60, sections 4.3.4, 4.3.6 and 4.4). */
#include "glsl/builtin/builtin.h"
#include "glsl/compiler.h"

/* An input has room for any patch, and an output for the `vertices' of a layout, once there is one. */
void check_patch_array(struct compiler *c, struct variable *variable, struct location at)
{
    enum stage stage = c->dialect->stage;
    if (stage == STAGE_GEOMETRY || !storage_is_per_vertex(variable->storage, variable->qualifiers, stage))
        return;
    bool is_input = variable->storage == STORAGE_INPUT;
    const char *kind = is_input ? "input" : "output";
    CHECK(type_is_array(variable->type), at, "%s `%s' has type %s, expected an array", kind, variable->name,
          variable->type->name);
    uint32_t length = is_input ? MAX_PATCH_VERTICES : c->unit->tessellation.vertices;
    if (!length) {
        CHECK(!c->output_length || !variable->type->length || variable->type->length == c->output_length, at,
              "output `%s' has size %u, expected %u like an earlier one", variable->name,
              variable->type->length, c->output_length);
        c->output_length = MAX(c->output_length, variable->type->length);
        return;
    }
    CHECK(variable_fits_length(variable, length), at,
          "the size or an index of %s `%s' does not suit %u vertices", kind, variable->name, length);
    if (!variable->type->length)
        variable->type = type_array(&c->phase, variable->type->element, length);
}

void check_patch_qualifier(struct compiler *c, const struct declarator *d, enum storage_class storage)
{
    enum stage stage = storage == STORAGE_INPUT ? STAGE_TESS_EVALUATION : STAGE_TESS_CONTROL;
    CHECK(!(d->qualifiers.flags & QUALIFIER_PATCH) || c->dialect->stage == stage, d->location,
          "only a control shader's output or an evaluation shader's input can be `patch'");
}

void check_tessellation_layout(struct compiler *c, const struct declarator *d)
{
    const struct layout *layout = &d->qualifiers.layout;
    CHECK(!(layout->given & LAYOUT_VERTICES) || layout->vertices - 1 < MAX_PATCH_VERTICES, d->location,
          "`vertices' is %u, expected 1 to %u", layout->vertices, MAX_PATCH_VERTICES);
    CHECK(!(layout->given & LAYOUT_PRIMITIVE) || layout->primitive == GEOMETRY_TRIANGLES ||
              layout->primitive >= PRIMITIVE_NAME_QUADS,
          d->location, "invalid layout for input, expected triangles, quads or isolines");
    const char *conflict = tessellation_layout_merge(&c->unit->tessellation, layout);
    CHECK(!conflict, d->location, "the %s differs from that of an earlier layout", conflict);
    for (size_t i = 0; i < c->unit->globals.count; i++)
        if (variable_is_per_vertex(c->unit->globals.items[i], c->dialect->stage))
            check_patch_array(c, c->unit->globals.items[i], d->location);
}

void check_control_target(struct compiler *c, const struct node *target)
{
    const struct variable *variable = node_variable(target);
    if (!variable_is_per_vertex(variable, c->dialect->stage) || c->module)
        return;
    const struct node *index = NULL;
    for (const struct node *node = target; node_is_access(node); node = node->children[0])
        index = node->kind == NODE_INDEX ? node->children[1] : NULL;
    CHECK(
        index && index->kind == NODE_VARIABLE && variable_has_role(index->variable, ROLE_CONTROL_INVOCATION),
        target->location, "output `%s' can only be assigned at the index `gl_InvocationID'", variable->name);
}
