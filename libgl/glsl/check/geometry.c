/* This file checks what only geometry shaders have (GLSL 1.50, sections 4.3.4, 4.3.8 and 8.10). */
#include "glsl/compiler.h"

void check_geometry_input(struct compiler *c, struct variable *variable, struct location at)
{
    const struct geometry_settings *settings = &c->unit->geometry;
    if (c->dialect->stage != STAGE_GEOMETRY || variable->storage != STORAGE_INPUT)
        return;
    CHECK(type_is_array(variable->type), at, "input `%s' has type %s, expected an array", variable->name,
          variable->type->name);
    uint32_t length = settings->given[SETTING_INPUT]
                          ? geometry_input_vertices(settings->values[SETTING_INPUT])
                          : c->input_length;
    if (!length) {
        c->input_length = variable->type->length;
        return;
    }
    CHECK(variable_fits_length(variable, length) ||
              (!settings->given[SETTING_INPUT] && !variable->type->length),
          at, "the size or an index of input `%s' does not suit %u vertices", variable->name, length);
    if (settings->given[SETTING_INPUT] && !variable->type->length)
        variable->type = type_array(&c->phase, variable->type->element, length);
}

static void give(struct compiler *c, enum geometry_setting setting, unsigned value, struct location at)
{
    CHECK(geometry_settings_give(&c->unit->geometry, setting, value), at,
          "the %s differs from that of an earlier layout", geometry_setting_name(setting));
}

void check_geometry_input_layout(struct compiler *c, const struct declarator *d)
{
    const struct qualifiers *q = &d->qualifiers;
    struct location at = d->location;
    if (q->layout.given & LAYOUT_INVOCATIONS) {
        CHECK(q->layout.invocations >= 1 && q->layout.invocations <= MAX_GEOMETRY_INVOCATIONS, at,
              "invocations is %u, expected 1 to %u", q->layout.invocations, MAX_GEOMETRY_INVOCATIONS);
        give(c, SETTING_INVOCATIONS, q->layout.invocations, at);
    }
    if (!(q->layout.given & LAYOUT_PRIMITIVE))
        return;
    CHECK(q->layout.primitive < GEOMETRY_INPUT_COUNT, at,
          "invalid layout for input, expected points, lines, triangles or one of those with adjacency");
    CHECK(!(q->repeated & LAYOUT_PRIMITIVE) || dialect_has_free_order(c->dialect), at,
          "a layout for input takes only one primitive");
    give(c, SETTING_INPUT, q->layout.primitive, at);
    for (size_t i = 0; i < c->unit->globals.count; i++)
        if (variable_is_per_vertex(c->unit->globals.items[i], STAGE_GEOMETRY))
            check_geometry_input(c, c->unit->globals.items[i], at);
}

void check_geometry_output_layout(struct compiler *c, const struct declarator *d)
{
    const struct qualifiers *q = &d->qualifiers;
    struct location at = d->location;
    if (q->layout.given & LAYOUT_PRIMITIVE) {
        CHECK(q->layout.primitive == GEOMETRY_POINTS || q->layout.primitive == PRIMITIVE_NAME_LINE_STRIP ||
                  q->layout.primitive == PRIMITIVE_NAME_TRIANGLE_STRIP,
              at, "invalid layout for output, expected points, line_strip or triangle_strip");
        give(c, SETTING_OUTPUT,
             q->layout.primitive == GEOMETRY_POINTS             ? GEOMETRY_OUT_POINTS
             : q->layout.primitive == PRIMITIVE_NAME_LINE_STRIP ? GEOMETRY_OUT_LINE_STRIP
                                                                : GEOMETRY_OUT_TRIANGLE_STRIP,
             at);
    }
    if (q->layout.given & LAYOUT_MAX_VERTICES) {
        CHECK(q->layout.max_vertices <= MAX_GEOMETRY_VERTICES, at,
              "limit exceeded: max_vertices is more than %u", MAX_GEOMETRY_VERTICES);
        give(c, SETTING_MAX_VERTICES, q->layout.max_vertices, at);
    }
}

/* As in Mesa, only the linker objects to a stream that does not exist. */
static uint32_t check_stream(struct compiler *c, struct node *argument)
{
    CHECK(node_is_constant(argument), argument->location, "the stream must be a constant expression");
    uint32_t stream = *node_evaluate(c, argument);
    c->unit->highest_stream = MAX(c->unit->highest_stream, stream);
    return stream;
}

struct node *check_geometry_call(struct compiler *c, const char *name, struct arguments arguments)
{
    enum { COST_OF_EMITTING = 64 }; /* It stores every output. */
    bool names_stream = arguments.count == 1 && arguments.items[0]->type == TYPE_INT &&
                        c->dialect->extensions & EXTENSION_GPU_SHADER5;
    if (c->dialect->stage != STAGE_GEOMETRY || arguments.count != names_stream)
        return NULL;
    bool emits = strcmp(name, names_stream ? "EmitStreamVertex" : "EmitVertex") == 0;
    if (!emits && strcmp(name, names_stream ? "EndStreamPrimitive" : "EndPrimitive") != 0)
        return NULL;
    struct node *node = node_create(c, emits ? NODE_EMIT_VERTEX : NODE_END_PRIMITIVE, &type_void,
                                    arguments.location, NULL, 0);
    node->stream = names_stream ? check_stream(c, arguments.items[0]) : 0;
    node->cost += emits ? COST_OF_EMITTING : 0;
    return node;
}
