/* This file compiles one shader: it sets up the front end, runs it, and keeps the result as a glsl_unit. */
#include "glsl/compiler.h"

#include <stdlib.h>

#include "glsl/call_graph.h"
#include "glsl/parse/parser.h"

void check_language(struct compiler *c, enum language languages, struct location at, const char *feature)
{
    unsigned version = c->dialect->version;
    bool es = c->dialect->language & GLSL_ES;
    if (languages & c->dialect->language)
        return;
    unsigned needed = language_version(languages & (es ? GLSL_ES : GLSL_DESKTOP));
    const char *hint =
        phase_format(&c->phase, " (GLSL %s%u.%02u required)", es ? "ES " : "", needed / 100, needed % 100);
    COMPILE_ERROR(at, "%s is not allowed in GLSL %s%u.%02u%s", feature, es ? "ES " : "", version / 100,
                  version % 100, needed > version ? hint : "");
}

static bool assigns_own_output(const struct glsl_unit *unit)
{
    for (size_t i = 0; i < unit->globals.count; i++) {
        const struct variable *variable = unit->globals.items[i];
        if (variable->storage == STORAGE_OUTPUT && variable->assigned && !variable->builtin)
            return true;
    }
    return false;
}

static bool is_assigned(struct compiler *c, const char *builtin)
{
    const struct symbol *symbol = name_of(c, builtin)->symbol;
    return symbol && symbol->variable && symbol->variable->assigned;
}

static void compile(struct phase *phase)
{
    struct compiler *c = CONTAINER_OF(phase, struct compiler, phase);
    struct glsl_unit *unit = c->unit;
    phase_check_limit(phase, c->length, GLSL_MAX_SOURCE_BYTES, "bytes of source");
    if (!c->module)
        unit->source = memcpy(PHASE_ARRAY(phase, char, c->length + 1), c->text, c->length);
    lexer_start(&c->pp.lexer, phase, c->text, c->length);

    unit->initializer = c->function = PHASE_NEW(phase, struct function);
    *unit->initializer = (struct function){.name = "", .result = &type_void};
    LIST_ADD(phase, unit->functions, unit->initializer);

    set_initial_precisions(c);
    (c->module ? spirv_read : parse_shader)(c);
    check_open_blocks(c);
    REPORT_UNLESS(!c->oversized_uses, c->token.location,
                  "limit exceeded: more than %u components in one variable", GLSL_MAX_VARIABLE_WORDS);
    unit->language = c->dialect->language;
    unit->version = c->dialect->version;
    if (unit->stage == STAGE_GEOMETRY && !(c->dialect->extensions & EXTENSION_GEOMETRY))
        (unit->language & GLSL_ES ? phase_report : phase_warning)(
            phase, &c->token.location,
            "a geometry shader needs GLSL 1.50, GLSL ES 3.20 or GL_EXT_geometry_shader");
    REPORT_UNLESS(!(BIT(unit->stage) & TESSELLATION_STAGES) ||
                      c->dialect->extensions & EXTENSION_TESSELLATION,
                  c->token.location,
                  "a tessellation shader needs GLSL 4.00, GLSL ES 3.20 or an extension such as "
                  "GL_ARB_tessellation_shader");
    REPORT_UNLESS(unit->stage != STAGE_COMPUTE || c->dialect->extensions & EXTENSION_COMPUTE,
                  c->token.location,
                  "a compute shader needs GLSL 4.30, GLSL ES 3.10 or GL_ARB_compute_shader");
    bool color = is_assigned(c, "gl_FragColor") || is_assigned(c, "gl_SecondaryFragColorEXT");
    bool data = is_assigned(c, "gl_FragData") || is_assigned(c, "gl_SecondaryFragDataEXT");
    REPORT_UNLESS(!color || !data, c->token.location,
                  "fragment shader writes to both `gl_FragColor' and `gl_FragData'");
    REPORT_UNLESS(!(color || data) || !(c->dialect->language & GLSL_FROM_130) || !assigns_own_output(unit),
                  c->token.location, "fragment shader writes to both `%s' and an output of its own",
                  color ? "gl_FragColor" : "gl_FragData");
    call_graph_check_unit(phase, unit);
}

static enum phase_result try_compile(struct glsl_unit *unit, const char *text, size_t length,
                                     const struct glsl_module *module, const struct offer *offer,
                                     bool large_stack)
{
    struct compiler c = {
        .phase = {.arena = &unit->arena, .large_stack = large_stack, .position = &c.token.location},
        .text = text,
        .length = length,
        .module = module,
        .unit = unit,
        .pp = {.phase = &c.phase, .dialect.stage = unit->stage, .offer = *offer},
        .dialect = &c.pp.dialect,
        .token.location = {.line = 1, .column = 1},
        .scope = &c.global_scope,
        .block_layouts = {LAYOUT_SHARED | LAYOUT_COLUMN_MAJOR, LAYOUT_SHARED | LAYOUT_COLUMN_MAJOR},
    };
    enum phase_result result = phase_run(&c.phase, compile);
    hash_free(&c.pp.lexer.names);
    if (c.folder)
        ir_program_destroy(ir_finish(c.folder));

    free(unit->log);
    unit->log = c.phase.log;
    unit->compiled = result == PHASE_DONE;
    if (!unit->compiled) {
        arena_free(&unit->arena);
        *unit = (struct glsl_unit){
            .stage = unit->stage, .log = unit->log, .lacks_requested = unit->lacks_requested};
    }
    return result;
}

static struct glsl_unit *create_unit(const char *text, size_t length, const struct glsl_module *module,
                                     enum stage stage, const struct offer *offer)
{
    struct glsl_unit *unit = calloc(1, sizeof(*unit));
    if (!unit)
        return NULL;
    unit->stage = stage;
    enum phase_result result = try_compile(unit, text, length, module, offer, false);
    if (result == PHASE_NEEDS_STACK)
        result = try_compile(unit, text, length, module, offer, true);
    atomic_init(&unit->references, 1);
    if (result != PHASE_OUT_OF_MEMORY)
        return unit;
    glsl_unit_release(unit);
    return NULL;
}

struct glsl_unit *glsl_compile(const char *text, size_t length, enum stage stage, const struct offer *offer)
{
    return create_unit(text, length, NULL, stage, offer);
}

struct glsl_unit *glsl_specialize(const struct glsl_module *module, enum stage stage,
                                  const struct offer *offer)
{
    return create_unit("", 0, module, stage, offer);
}

bool glsl_unit_lacks_requested(const struct glsl_unit *unit)
{
    return unit->lacks_requested;
}

bool glsl_unit_compiled(const struct glsl_unit *unit)
{
    return unit && unit->compiled;
}

const char *glsl_unit_log(const struct glsl_unit *unit)
{
    return unit && unit->log ? unit->log : "";
}

void glsl_unit_release(struct glsl_unit *unit)
{
    if (!unit || atomic_fetch_sub(&unit->references, 1) != 1)
        return;
    arena_free(&unit->arena);
    free(unit->log);
    free(unit);
}
