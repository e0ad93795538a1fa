/* This file checks what only fragment shaders have: reading colours, blend layouts and interpolants. */
#include "glsl/builtin/builtin.h"
#include "glsl/compiler.h"

void check_blend_layout(struct compiler *c, const struct declarator *d)
{
    c->unit->blend_equations |= d->qualifiers.layout.blend_support;
}

void check_early_tests(struct compiler *c, UNUSED const struct declarator *d)
{
    c->unit->tests_early = true;
}

bool may_read_colors(const struct compiler *c)
{
    return c->dialect->stage == STAGE_FRAGMENT && c->dialect->extensions & EXTENSIONS_FRAMEBUFFER_FETCH;
}

/* EXT_shader_framebuffer_fetch_non_coherent asks for its layout. Reads are coherent here with it too. */
void check_color_read(struct compiler *c, const char *name, enum layout_id layout, struct location at)
{
    CHECK(layout & LAYOUT_NONCOHERENT || c->dialect->extensions & EXTENSION_FRAMEBUFFER_FETCH, at,
          "`%s' needs the layout `noncoherent', or GL_EXT_shader_framebuffer_fetch", name);
}

/* GLSL 4.60, section 8.14.2. Only GLSL 4.40 and later take a swizzle, and GLSL ES no part of a struct. */
void check_interpolant(struct compiler *c, const struct node *argument)
{
    const struct variable *variable = node_variable(argument);
    CHECK(variable && variable->storage == STORAGE_INPUT &&
              (!variable->builtin || variable_has_role(variable, ROLE_VARYING)),
          argument->location, "the interpolant must be an input of the shader, or a part of one");
    for (const struct node *part = argument; node_is_access(part); part = part->children[0]) {
        CHECK(part->kind != NODE_SWIZZLE || c->dialect->language & GLSL_FROM_440, part->location,
              "the interpolant cannot have a swizzle before GLSL 4.40");
        CHECK(part->kind != NODE_FIELD || c->dialect->language & GLSL_DESKTOP, part->location,
              "the interpolant cannot be a member of a struct");
    }
}
