/* Linking units into stages, and stages into a program (OpenGL 2.1, section 2.15.2). */
#include "glsl/link/link.h"

#include <stdlib.h>

#include "glsl/lower/lower.h"

static struct linked_stage *create_stage(struct linker *linker, enum stage kind)
{
    struct linked_stage *stage = JOB_NEW(&linker->job, struct linked_stage);
    stage->stage = kind;
    stage->base.shader.build = lower_stage;
    stage->base.shader.id = shader_new_id();
    return stage;
}

static unsigned es_version(const struct glsl_unit *unit)
{
    return unit->version == 100 || unit->version == 300 ? unit->version : 0;
}

static void add_unit(struct linker *linker, const struct glsl_unit *unit)
{
    LINK_CHECK(glsl_unit_compiled(unit), "linking with a shader that has not been compiled successfully");
    linker->es_version = es_version(linker->request->units[0]);
    LINK_CHECK(linker->es_version == es_version(unit),
               "GLSL ES shaders cannot be linked with shaders of another version");
    if (!linker->stages[unit->stage])
        linker->stages[unit->stage] = create_stage(linker, unit->stage);
    struct linked_stage *stage = linker->stages[unit->stage];

    struct linked_unit linked = {.unit = unit, .routines = call_graph_add_unit(&linker->job, unit)};
    for (size_t i = 0; i < unit->functions.count; i++) {
        linked.routines[i].unit = stage->units.count;
        linked.routines[i].number = stage->routine_count++;
    }
    link_globals(linker, stage, &linked);
    LIST_ADD(&linker->job, stage->units, linked);
}

static uint64_t function_key(const struct function *function)
{
    uint64_t key = hash_bytes(function->name, strlen(function->name));
    for (uint32_t i = 0; i < function->parameter_count; i++)
        key = key * 31 +
              hash_bytes(function->parameters[i]->type->name, strlen(function->parameters[i]->type->name));
    return key;
}

static bool routine_matches(const void *value, const void *wanted)
{
    const struct function *a = ((const struct routine *)value)->function, *b = wanted;
    return strcmp(a->name, b->name) == 0 && function_parameters_equal(a, b);
}

static struct routine *find_definition(const struct linker *linker, const struct function *function)
{
    return hash_find_match(&linker->function_names, function_key(function), routine_matches, function);
}

static void define_routine(struct linker *linker, struct routine *routine)
{
    const struct function *function = routine->function;
    if (!function->body)
        return;
    LINK_CHECK(!find_definition(linker, function), "function `%s' is multiply defined", function->name);
    job_insert(&linker->job, &linker->function_names, function_key(function), routine);
}

static void resolve_routine(struct linker *linker, struct routine *routine)
{
    const struct function *prototype = routine->function;
    if (prototype->body || !(routine->definition = find_definition(linker, prototype)))
        return;
    const struct function *function = routine->definition->function;
    bool matches = type_equal(prototype->result, function->result);
    for (uint32_t i = 0; i < prototype->parameter_count; i++)
        matches &= prototype->parameters[i]->direction == function->parameters[i]->direction;
    LINK_CHECK(matches, "function `%s' does not match its prototype in another shader", function->name);
}

/* Leaves out each unit's first routine, which is its initializer. */
static void visit_routines(struct linker *linker, const struct linked_stage *stage,
                           void (*visit)(struct linker *, struct routine *))
{
    for (size_t i = 0; i < stage->units.count; i++)
        for (size_t j = 1; j < stage->units.items[i].unit->functions.count; j++)
            visit(linker, &stage->units.items[i].routines[j]);
}

static void link_functions(struct linker *linker, struct linked_stage *stage)
{
    hash_free(&linker->function_names);
    visit_routines(linker, stage, define_routine);
    visit_routines(linker, stage, resolve_routine);
    stage->main = find_definition(linker, &(struct function){.name = "main"});
    LINK_CHECK(stage->main, "%s shader lacks `main'", stage_name(stage->stage));

    uint32_t cost = 0;
    for (size_t i = 0; i <= stage->units.count; i++) {
        struct routine *root = i < stage->units.count ? stage->units.items[i].routines : stage->main;
        call_graph_measure(&linker->job, root, true);
        cost = cost_add(cost, root->cost);
        stage->depth = MAX(stage->depth, root->depth);
        stage->base.shader.discards |= root->discards;
    }
    for (size_t i = 0; i < stage->globals.count; i++)
        if (stage->globals.items[i]->variable.assigned)
            cost = cost_add(cost, stage->globals.items[i]->size);
    job_check_limit(&linker->job, cost, GLSL_MAX_OPERATIONS, "operations in a shader after inlining");
    job_check_depth(&linker->job, stage->depth);
    stage->global_count = linker->globals.count;
}

static bool writes(const struct linked_stage *stage, enum role role)
{
    for (size_t i = 0; i < stage->globals.count; i++)
        if (global_has_role(stage->globals.items[i], role) && stage->globals.items[i]->variable.assigned)
            return true;
    return false;
}

static void link_program(struct job *job)
{
    struct linker *linker = CONTAINER_OF(job, struct linker, job);
    for (size_t i = 0; i < linker->request->unit_count; i++)
        add_unit(linker, linker->request->units[i]);
    link_global_sizes(linker);
    for (enum stage i = 0; i < STAGE_COUNT; i++) {
        LINK_CHECK(linker->stages[i] || linker->request->offer->api == API_DESKTOP,
                   "program lacks a %s shader", stage_name(i));
        if (linker->stages[i])
            link_functions(linker, linker->stages[i]);
    }

    struct linked_stage *vertex = linker->stages[STAGE_VERTEX], *fragment = linker->stages[STAGE_FRAGMENT];
    if (fragment) {
        bool own_outputs = link_outputs(linker);
        LINK_CHECK(
            writes(fragment, ROLE_FRAG_COLOR) + writes(fragment, ROLE_FRAG_DATA) + own_outputs < 2,
            "fragment shader writes to more than one of `gl_FragColor', `gl_FragData' and its own outputs");
        fragment->base.shader.writes_depth = writes(fragment, ROLE_FRAG_DEPTH);
        fragment->base.shader.writes_stencil = writes(fragment, ROLE_FRAG_STENCIL);
        link_activity(linker, fragment);
    }
    if (vertex && fragment)
        link_varyings(linker);
    link_captures(linker);
    if (vertex) {
        LINK_CHECK(linker->es_version || writes(vertex, ROLE_POSITION),
                   "vertex shader does not write to `gl_Position'");
        link_activity(linker, vertex);
        link_attributes(linker);
    }
    link_uniforms(linker);
    link_feedback_stage(linker);
    for (enum stage i = 0; i < STAGE_COUNT; i++)
        linker->program->stages[i] = linker->stages[i] ? &linker->stages[i]->base : NULL;
}

/* The stages point into their units' trees. */
static void link_and_retain(struct job *job)
{
    const struct linker *linker = CONTAINER_OF(job, struct linker, job);
    struct glsl_program *program = linker->program;
    link_program(job);
    program->units = JOB_ARRAY(job, struct glsl_unit *, linker->request->unit_count);
    for (; program->unit_count < linker->request->unit_count; program->unit_count++) {
        program->units[program->unit_count] = linker->request->units[program->unit_count];
        atomic_fetch_add(&program->units[program->unit_count]->references, 1);
    }
}

static enum job_result try_link(struct glsl_program *program, const struct glsl_link_request *request,
                                bool large_stack)
{
    struct linker linker = {.job = {.arena = &program->arena, .large_stack = large_stack},
                            .request = request,
                            .program = program};
    enum job_result result = job_run(&linker.job, link_and_retain);
    hash_free(&linker.global_names);
    hash_free(&linker.function_names);
    hash_free(&linker.member_names);
    free(program->log);
    if (result != JOB_DONE) {
        arena_free(&program->arena);
        *program = (struct glsl_program){0};
    }
    program->log = linker.job.log;
    program->linked = result == JOB_DONE;
    return result;
}

struct glsl_program *glsl_link(const struct glsl_link_request *request)
{
    struct glsl_program *program = calloc(1, sizeof(*program));
    if (!program)
        return NULL;
    enum job_result result = try_link(program, request, false);
    if (result == JOB_NEEDS_STACK)
        result = try_link(program, request, true);
    atomic_init(&program->references, 1);
    if (result != JOB_OUT_OF_MEMORY)
        return program;
    glsl_program_release(program);
    return NULL;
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
    for (size_t i = 0; i < program->unit_count; i++)
        glsl_unit_release(program->units[i]);
    arena_free(&program->arena);
    free(program->log);
    free(program);
}
