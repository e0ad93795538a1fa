/* This file links units into stages, and stages into a program (OpenGL 2.1, section 2.15.2). */
#include "glsl/link/link.h"

#include <stdlib.h>

#include "glsl/lower/lower.h"

static const struct stage_rules {
    enum role inputs, outputs; /* of the variables that a shader declares itself */
    bool required_in_es;
    /* These place what no other stage supplies or reads. Either may be NULL. */
    void (*link_inputs)(struct linker *linker, struct linked_stage *stage);
    void (*link_outputs)(struct linker *linker, struct linked_stage *stage);
} stage_rules[STAGE_COUNT] = {
    [STAGE_VERTEX] = {ROLE_ATTRIBUTE, ROLE_VARYING, .required_in_es = true, .link_inputs = link_attributes},
    [STAGE_TESS_CONTROL] = {.inputs = ROLE_VARYING, .outputs = ROLE_VARYING},
    [STAGE_TESS_EVALUATION] = {.inputs = ROLE_VARYING, .outputs = ROLE_VARYING},
    [STAGE_GEOMETRY] = {.inputs = ROLE_VARYING, .outputs = ROLE_VARYING},
    [STAGE_FRAGMENT] = {ROLE_VARYING, ROLE_FRAG_DATA, .required_in_es = true,
                        .link_outputs = link_fragment_outputs},
    [STAGE_COMPUTE] = {.link_inputs = link_shared_variables},
};

/* An array may be bound by the name of its first element. */
static bool binds(const struct glsl_binding *binding, const struct variable *variable)
{
    size_t length = strlen(variable->name);
    return strncmp(binding->name, variable->name, length) == 0 &&
           (!binding->name[length] ||
            (type_is_array(variable->type) && strcmp(binding->name + length, "[0]") == 0));
}

struct choice link_choice(const struct glsl_binding_list *bindings, const struct variable *variable)
{
    if (variable->layout.given & LAYOUT_LOCATION)
        return (struct choice){(int)variable->layout.location, variable->layout.index};
    for (size_t i = 0; i < bindings->count; i++)
        if (binds(&bindings->items[i], variable))
            return (struct choice){(int)bindings->items[i].location, bindings->items[i].second_source};
    return (struct choice){.location = NO_PLACE};
}

const char *link_part_name(struct phase *phase, const char *name, const struct glsl_type *type,
                           uint32_t index)
{
    return type_is_array(type) ? phase_format(phase, "%s[%u]", name, index)
                               : phase_format(phase, "%s.%s", name, type->fields[index].name);
}

bool link_stage_writes(const struct linked_stage *stage, enum role role)
{
    for (size_t i = 0; i < stage->globals.count; i++)
        if (global_has_role(stage->globals.items[i], role) && stage->globals.items[i]->variable.assigned)
            return true;
    return false;
}

static unsigned es_version(const struct glsl_unit *unit)
{
    return unit->language & GLSL_ES ? unit->version : 0;
}

/* No other rule has a meaning until all units are compiled, and in languages that go together. */
static bool check_units(struct linker *linker)
{
    const struct glsl_link_request *request = linker->request;
    for (size_t i = 0; i < request->unit_count; i++) {
        LINK_REQUIRE_OR(false, glsl_unit_compiled(request->units[i]),
                        "linking with a shader that has not been compiled successfully");
        linker->version = MAX(linker->version, request->units[i]->version);
        linker->es_version = es_version(request->units[0]);
        LINK_REQUIRE_OR(false, linker->es_version == es_version(request->units[i]),
                        "GLSL ES shaders cannot be linked with shaders of another version");
        linker->is_spirv = request->units[0]->module;
        LINK_REQUIRE_OR(false, linker->is_spirv == (request->units[i]->module != NULL),
                        "SPIR-V shaders cannot be linked with GLSL ones");
        for (size_t j = 0; linker->is_spirv && j < i; j++)
            LINK_REQUIRE_OR(false, request->units[j]->stage != request->units[i]->stage,
                            "a stage has more than one SPIR-V shader");
    }
    return true;
}

static struct linked_stage *create_stage(struct linker *linker, enum stage kind)
{
    struct linked_stage *stage = PHASE_NEW(&linker->phase, struct linked_stage);
    stage->stage = kind;
    stage->base.shader.build = lower_stage;
    stage->base.shader.id = shader_new_id();
    linker->program->stages[kind] = &stage->base;
    linker->program->stage_set |= BIT(kind);
    return stage;
}

static void add_unit(struct linker *linker, const struct glsl_unit *unit)
{
    if (!linker->stages[unit->stage])
        linker->stages[unit->stage] = create_stage(linker, unit->stage);
    struct linked_stage *stage = linker->stages[unit->stage];

    struct linked_unit linked = {.unit = unit, .routines = call_graph_add_unit(&linker->phase, unit)};
    for (size_t i = 0; i < unit->functions.count; i++) {
        linked.routines[i].unit = stage->units.count;
        linked.routines[i].number = stage->routine_count++;
    }
    stage->base.shader.tests_early |= unit->tests_early;
    link_globals(linker, stage, &linked);
    LIST_ADD(&linker->phase, stage->units, linked);
}

/* Makes one whole of a stage's units, once all globals of the program are known. */
static void complete_stage(struct linker *linker, struct linked_stage *stage)
{
    const struct stage_rules *rules = &stage_rules[stage->stage];
    stage->global_count = linker->globals.count;
    for (size_t i = 0; i < stage->globals.count; i++) {
        struct global *global = stage->globals.items[i];
        const struct variable *variable = &global->variable;
        if (variable->storage == STORAGE_INPUT || variable->storage == STORAGE_OUTPUT)
            global->role = variable->builtin                    ? variable->builtin->role
                           : variable->storage == STORAGE_INPUT ? rules->inputs
                                                                : rules->outputs;
    }
    /* As in Mesa, the varyings of SPIR-V may overlap where no stage could read them. */
    if (!linker->is_spirv) {
        link_claim_locations(linker, stage, STORAGE_INPUT);
        stage->located_outputs = link_claim_locations(linker, stage, STORAGE_OUTPUT);
    }
    link_check_vertex_outputs(linker, stage);
    const struct glsl_unit *dispatchers = link_subroutines(linker, stage);
    if (dispatchers)
        add_unit(linker, dispatchers);
    link_functions(linker, stage);
}

/* Returns the stage whose vertices go on to transform feedback and to clipping, or NULL. */
static struct linked_stage *last_vertex_stage(const struct linker *linker)
{
    for (unsigned i = STAGE_FRAGMENT; i-- > 0;)
        if (linker->stages[i])
            return linker->stages[i];
    return NULL;
}

/* The stages of SPIR-V meet by location alone, as those of separable programs do. */
static void join_pair(struct linker *linker, struct linked_stage *producer, struct linked_stage *consumer)
{
    if (linker->is_spirv) {
        link_open_end(linker, producer, STORAGE_OUTPUT);
        link_open_end(linker, consumer, STORAGE_INPUT);
        return;
    }
    link_varyings(linker, producer, consumer);
    link_check_redeclarations(linker, producer, STORAGE_OUTPUT);
    if (consumer->stage != STAGE_FRAGMENT)
        link_check_redeclarations(linker, consumer, STORAGE_INPUT);
}

/* This goes from the last stage to the first, since a stage needs to compute only what the next one reads. */
static void join_stages(struct linker *linker)
{
    struct linked_stage *consumer = NULL;
    for (unsigned i = STAGE_COUNT; i-- > 0;) {
        struct linked_stage *stage = linker->stages[i];
        if (!stage)
            continue;
        if (consumer)
            join_pair(linker, stage, consumer);
        else if (linker->request->separable && stage_rules[i].outputs == ROLE_VARYING)
            link_open_end(linker, stage, STORAGE_OUTPUT);
        if (stage_rules[i].link_outputs)
            stage_rules[i].link_outputs(linker, stage);
        link_activity(linker, stage);
        if (i == STAGE_TESS_CONTROL)
            link_private_outputs(linker, stage);
        if (stage_rules[i].link_inputs)
            stage_rules[i].link_inputs(linker, stage);
        if (!consumer)
            link_list_end(linker, stage, STORAGE_OUTPUT);
        consumer = stage;
    }
    if (!consumer)
        return;
    if (linker->request->separable && stage_rules[consumer->stage].inputs == ROLE_VARYING)
        link_open_end(linker, consumer, STORAGE_INPUT);
    link_list_end(linker, consumer, STORAGE_INPUT);
}

/* The names that the reader of SPIR-V made up have served the linker, and are not for the application. */
static void forget_names(struct glsl_program *program)
{
    struct glsl_resource_list *variables[] = {&program->uniforms, &program->buffer_variables,
                                              &program->captures, &program->inputs, &program->outputs};
    struct glsl_block_list *blocks[] = {&program->blocks, &program->storage_blocks};
    for (size_t i = 0; i < ARRAY_SIZE(variables); i++)
        for (size_t j = 0; j < variables[i]->count; j++)
            variables[i]->items[j].name = "";
    for (size_t i = 0; i < ARRAY_SIZE(blocks); i++)
        for (size_t j = 0; j < blocks[i]->count; j++)
            blocks[i]->items[j].name = "";
}

static void link_program(struct phase *phase)
{
    struct linker *linker = CONTAINER_OF(phase, struct linker, phase);
    if (!check_units(linker))
        return;
    for (size_t i = 0; i < linker->request->unit_count; i++)
        add_unit(linker, linker->request->units[i]);
    if (linker->program->stage_set & TESSELLATION_STAGES)
        link_tessellation(linker);
    if (linker->stages[STAGE_GEOMETRY])
        link_geometry(linker, linker->stages[STAGE_GEOMETRY]);
    if (linker->stages[STAGE_COMPUTE])
        link_compute(linker, linker->stages[STAGE_COMPUTE]);
    link_global_sizes(linker);
    for (enum stage i = 0; i < STAGE_COUNT; i++) {
        LINK_CHECK(linker->stages[i] || linker->stages[STAGE_COMPUTE] || !stage_rules[i].required_in_es ||
                       linker->request->separable || linker->request->offer->api == API_DESKTOP,
                   "program lacks a %s shader", stage_name(i));
        if (linker->stages[i])
            complete_stage(linker, linker->stages[i]);
    }

    /* Only fixed function can stand in for every stage. Above, ES has named those that it lacks. */
    LINK_CHECK(linker->program->stage_set || linker->request->offer->has.legacy ||
                   (linker->request->offer->api == API_ES && !linker->request->separable),
               "program has no shader");
    struct linked_stage *last = last_vertex_stage(linker);
    LINK_CHECK(!last || linker->es_version || linker->version >= 140 ||
                   link_stage_writes(last, ROLE_POSITION),
               "%s shader does not write to `gl_Position'", stage_name(last->stage));
    link_captures(linker, last);
    join_stages(linker);
    if (linker->stages[STAGE_GEOMETRY])
        link_check_geometry_outputs(linker, linker->stages[STAGE_GEOMETRY]);
    link_uniforms(linker);
    link_check_unsupplied(linker);
    if (linker->is_spirv)
        forget_names(linker->program);
    if (!phase->error_count)
        link_keep_recipe(linker);
}

static enum phase_result try_link(struct glsl_program *program, const struct glsl_link_request *request,
                                  bool large_stack)
{
    struct linker linker = {.phase = {.arena = &program->arena, .large_stack = large_stack},
                            .request = request,
                            .program = program};
    enum phase_result result = phase_run(&linker.phase, link_program);
    hash_free(&linker.global_names);
    hash_free(&linker.function_names);
    hash_free(&linker.member_names);
    free(program->log);
    if (result != PHASE_DONE) {
        arena_free(&program->arena);
        *program = (struct glsl_program){0};
    }
    program->log = linker.phase.log;
    program->linked = result == PHASE_DONE;
    return result;
}

struct glsl_program *glsl_link(const struct glsl_link_request *request)
{
    struct glsl_program *program = calloc(1, sizeof(*program));
    if (!program)
        return NULL;
    enum phase_result result = try_link(program, request, false);
    if (result == PHASE_NEEDS_STACK)
        result = try_link(program, request, true);
    atomic_init(&program->references, 1);
    if (result != PHASE_OUT_OF_MEMORY)
        return program;
    glsl_program_release(program);
    return NULL;
}

struct glsl_program *glsl_program_refuse(const char *log)
{
    struct glsl_program *program = calloc(1, sizeof(*program));
    if (!program || !glsl_program_add_log(program, log)) {
        free(program);
        return NULL;
    }
    atomic_init(&program->references, 1);
    return program;
}

bool glsl_program_add_log(struct glsl_program *program, const char *text)
{
    size_t length = program->log ? strlen(program->log) : 0, size = strlen(text) + 1;
    char *log = realloc(program->log, length + size);
    if (!log)
        return false;
    memcpy(log + length, text, size);
    program->log = log;
    return true;
}

bool glsl_program_is_spirv(const struct glsl_program *program)
{
    return program->recipe.unit_count && program->recipe.units[0]->module;
}

void glsl_program_retain(struct glsl_program *program)
{
    if (program)
        atomic_fetch_add(&program->references, 1);
}

void glsl_program_release(struct glsl_program *program)
{
    if (!program || atomic_fetch_sub(&program->references, 1) != 1)
        return;
    for (size_t i = 0; i < program->recipe.unit_count; i++)
        glsl_unit_release(program->recipe.units[i]);
    arena_free(&program->arena);
    free(program->log);
    free(program);
}
