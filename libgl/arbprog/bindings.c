/* This file parses the names of a program's inputs and outputs. */
#include "arbprog/parser.h"

unsigned arb_parse_index(struct parser *p, unsigned limit, const char *what)
{
    arb_expect(p, '[');
    unsigned index = arb_expect_integer(p, limit, what);
    arb_expect(p, ']');
    return index;
}

unsigned arb_parse_optional_index(struct parser *p, unsigned limit, const char *what)
{
    return p->token.kind == '[' ? arb_parse_index(p, limit, what) : 0;
}

static unsigned parse_coordinate_set(struct parser *p)
{
    return arb_parse_optional_index(p, MAX_TEXTURE_COORDS, "set of texture coordinates");
}

unsigned arb_parse_side(struct parser *p)
{
    return !arb_accept_member(p, "front") && arb_accept_member(p, "back");
}

/* Parses an optional ".primary" or ".secondary", and returns 1 for the latter. */
static unsigned parse_color_type(struct parser *p)
{
    return !arb_accept_member(p, "primary") && arb_accept_member(p, "secondary");
}

static unsigned fail_member(struct parser *p, const char *expected)
{
    arb_accept(p, '.');
    arb_fail_expecting(p, expected);
    return 0;
}

static unsigned parse_vertex_input(struct parser *p)
{
    if (arb_accept_member(p, "position"))
        return ATTRIBUTE_POSITION;
    if (arb_accept_member(p, "normal"))
        return ATTRIBUTE_NORMAL;
    if (arb_accept_member(p, "color"))
        return ATTRIBUTE_COLOR + parse_color_type(p);
    if (arb_accept_member(p, "fogcoord"))
        return ATTRIBUTE_FOG_COORD;
    if (arb_accept_member(p, "texcoord"))
        return ATTRIBUTE_TEXCOORD + parse_coordinate_set(p);
    if (arb_accept_member(p, "attrib"))
        return ATTRIBUTE_GENERIC + arb_parse_index(p, MAX_GENERIC_ATTRIBUTES, "attribute");
    return fail_member(p, "a vertex attribute");
}

static unsigned parse_fragment_input(struct parser *p)
{
    if (arb_accept_member(p, "position"))
        return INPUT_POSITION;
    if (arb_accept_member(p, "color"))
        return INPUT_COLOR + parse_color_type(p);
    if (arb_accept_member(p, "fogcoord"))
        return INPUT_FOG;
    if (arb_accept_member(p, "texcoord"))
        return INPUT_TEXCOORD + parse_coordinate_set(p);
    return fail_member(p, "a fragment attribute");
}

/*
 * Returns a bit for each generic attribute that may alias one of `inputs` (ARB_vertex_program, table X.2.1).
 */
static uint64_t generic_aliases(uint64_t inputs)
{
    uint64_t aliases = inputs & (BIT(ATTRIBUTE_POSITION) | 0xffu << ATTRIBUTE_TEXCOORD);
    for (unsigned attribute = ATTRIBUTE_NORMAL; attribute <= ATTRIBUTE_FOG_COORD; attribute++)
        aliases |= (inputs & BIT(attribute)) << 1;
    return aliases << ATTRIBUTE_GENERIC;
}

bool arb_at_input(const struct parser *p)
{
    return arb_token_is(&p->token, parsing_fragments(p) ? "fragment" : "vertex");
}

unsigned arb_parse_input(struct parser *p)
{
    if (!arb_at_input(p))
        arb_fail_expecting(p, "an attribute");
    arb_advance(p);

    unsigned input = parsing_fragments(p) ? parse_fragment_input(p) : parse_vertex_input(p);
    if (!(p->inputs & BIT(input)))
        arb_take(p, ARB_ATTRIBUTES);
    p->inputs |= BIT(input);
    if (p->inputs & generic_aliases(p->inputs))
        arb_fail(p, "a conventional attribute and the generic one that may alias it are both bound");
    return input;
}

static unsigned parse_vertex_output(struct parser *p)
{
    if (arb_accept_member(p, "position"))
        return OUTPUT_POSITION;
    if (arb_accept_member(p, "color")) {
        unsigned primary = arb_parse_side(p) ? OUTPUT_BACK_COLOR : OUTPUT_COLOR;
        return primary + parse_color_type(p);
    }
    if (arb_accept_member(p, "fogcoord"))
        return OUTPUT_FOG;
    if (arb_accept_member(p, "pointsize"))
        return OUTPUT_POINT_SIZE;
    if (arb_accept_member(p, "texcoord"))
        return OUTPUT_TEXCOORD + parse_coordinate_set(p);
    return fail_member(p, "a result of a vertex program");
}

static unsigned parse_fragment_output(struct parser *p)
{
    if (arb_accept_member(p, "depth"))
        return OUTPUT_DEPTH;
    if (!arb_accept_member(p, "color"))
        return fail_member(p, "a result of a fragment program");
    if (p->program->options & OPTION_DRAW_BUFFERS)
        return OUTPUT_COLOR + arb_parse_optional_index(p, MAX_COLOR_BUFFERS, "draw buffer");
    return OUTPUT_COLOR;
}

unsigned arb_parse_output(struct parser *p)
{
    if (!arb_accept_word(p, "result"))
        arb_fail_expecting(p, "a result");
    return parsing_fragments(p) ? parse_fragment_output(p) : parse_vertex_output(p);
}
