/*
 * The call graph tells who calls whom. GLSL forbids recursion, so any call can be inlined, and no function
 * needs a stack.
 */
#pragma once

#include "glsl/tree.h"

/* A routine is a function's node in the graph. Its totals include everything that it calls. */
struct routine {
    const struct function *function;
    struct routine *definition; /* itself if it has a body; NULL for a prototype that nothing defines */
    struct routine *siblings;   /* its unit's functions, by index */
    uint32_t unit;              /* its unit's position in the stage */
    uint32_t number;            /* among all routines of the stage */
    enum { ROUTINE_UNSEEN, ROUTINE_OPEN, ROUTINE_MEASURED } state;
    uint32_t depth, call_depth;
    bool discards;

    /* The linker sets these. */
    const struct outline *outline; /* NULL if it is inlined */
    uint32_t cost;                 /* of the code at each place that calls it */
};

/* Returns an array with a routine for each function of the unit. */
struct routine *call_graph_add_unit(struct phase *phase, const struct glsl_unit *unit);
/* Finds the totals. It fails on recursion, and with `complete` on a call that leads nowhere. */
void call_graph_measure(struct phase *phase, struct routine *routine, bool complete);
void call_graph_check_unit(struct phase *phase, const struct glsl_unit *unit);

bool function_parameters_equal(const struct function *a, const struct function *b);
/* Tells whether a function has the result and the parameters that a subroutine type asks for. */
bool function_suits_subroutine(const struct function *function, const struct glsl_type *type);

static inline struct routine *routine_callee(const struct routine *caller, const struct function *called)
{
    return caller->siblings[called->index].definition;
}
