/* This file matches the calls in a stage's units with their definitions (GLSL 1.20, section 6.1). */
#include "glsl/link/link.h"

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
    LINK_REQUIRE(!find_definition(linker, function), "function `%s' is multiply defined", function->name);
    phase_insert(&linker->phase, &linker->function_names, function_key(function), routine);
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

struct measurement {
    struct phase *phase;
    struct linked_stage *stage;
    struct routine *main;
};

/* Follows all calls from the initializers and from main(). */
static void measure_stage(void *data)
{
    const struct measurement *m = data;
    struct linked_stage *stage = m->stage;
    for (size_t i = 0; i <= stage->units.count; i++) {
        struct routine *root = i < stage->units.count ? stage->units.items[i].routines : m->main;
        call_graph_measure(m->phase, root, true);
        stage->depth = MAX(stage->depth, root->depth);
        stage->base.shader.discards |= root->discards;
    }
    phase_check_depth(m->phase, stage->depth);
}

void link_functions(struct linker *linker, struct linked_stage *stage)
{
    unsigned earlier_errors = linker->phase.error_count;
    hash_free(&linker->function_names);
    visit_routines(linker, stage, define_routine);
    visit_routines(linker, stage, resolve_routine);
    struct routine *main = find_definition(linker, &(struct function){.name = "main"});
    LINK_REQUIRE(main, "%s shader lacks `main'", stage_name(stage->stage));
    phase_try(&linker->phase, measure_stage, &(struct measurement){&linker->phase, stage, main});
    if (linker->phase.error_count == earlier_errors) {
        stage->main = main;
        link_calls(linker, stage);
    }
}
