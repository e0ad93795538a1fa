/*
 * This file finds the overload of a built-in function. A function's `forms' are words such as "g:gf", with a
 * letter for the result and then one for each parameter. Within one overload, N is any one size from 1 to 4,
 * and C is any one number of columns.
 *
 *   f  float    v  vecN     g  either        2, 3, 4  vec2 to vec4
 *   I  int      i  ivecN    n  either        m  matCxN    t  matNxC    r  vecC
 *   U  unsigned u  uvecN    w  either
 *   B  bool     b  bvecN    c  either        s  matN      -  void
 *   D  double   d  or dvecN                  N  ivec2     W  uvec2
 *   L  int64_t  l  or i64vecN                Q  uint64_t  q  or u64vecN
 *
 * A form that starts with + has a twin with 64 bits for each number, in any shader that has those types.
 */
#include "glsl/builtin/builtin.h"

static const struct glsl_type *form_type(char letter, unsigned size, unsigned columns)
{
    if (size == 1 && strchr("viubmts", letter))
        return NULL;
    /* clang-format off */
    switch (letter) {
    case '-':           return &type_void;
    case 'f':           return TYPE_FLOAT;
    case 'B':           return TYPE_BOOL;
    case 'g': case 'v': return TYPE_VEC(size);
    case 'I':           return TYPE_INT;
    case 'n': case 'i': return type_basic(GLSL_INT, size, 1);
    case 'U':           return TYPE_UINT;
    case 'w': case 'u': return type_basic(GLSL_UINT, size, 1);
    case 'c': case 'b': return type_basic(GLSL_BOOL, size, 1);
    case 's':           return TYPE_MAT(size);
    case 'm':           return type_basic(GLSL_FLOAT, size, columns);
    case 't':           return type_basic(GLSL_FLOAT, columns, size);
    case 'r':           return TYPE_VEC(columns);
    case 'D':           return TYPE_DOUBLE;
    case 'd':           return type_basic(GLSL_DOUBLE, size, 1);
    case 'L':           return type_basic(GLSL_INT64, 1, 1);
    case 'l':           return type_basic(GLSL_INT64, size, 1);
    case 'Q':           return type_basic(GLSL_UINT64, 1, 1);
    case 'q':           return type_basic(GLSL_UINT64, size, 1);
    case 'N':           return type_basic(GLSL_INT, 2, 1);
    case 'W':           return type_basic(GLSL_UINT, 2, 1);
    default:            return TYPE_VEC(letter - '0');
    }
    /* clang-format on */
}

static bool instantiate(const char *form, unsigned size, unsigned columns, struct signature *signature)
{
    signature->result = form_type(form[0], size, columns);
    signature->count = 0;
    for (form += 2; *form && *form != ' '; form++)
        if (!(signature->parameters[signature->count++] = form_type(*form, size, columns)))
            return false;
    return signature->result;
}

static const struct glsl_type *widened(const struct glsl_type *type)
{
    return type_is_numeric(type)
               ? type_basic(type->base - GLSL_FLOAT + GLSL_DOUBLE, type->rows, type->columns)
               : type;
}

/* Returns false if the shader lacks the types. All numbers of a form that has a twin are of one kind. */
static bool widen(const struct dialect *dialect, struct signature *signature)
{
    if (!(dialect->extensions &
          (type_is_integer(signature->parameters[0]) ? EXTENSION_INT64 : EXTENSION_FP64)))
        return false;
    signature->result = widened(signature->result);
    for (size_t i = 0; i < signature->count; i++)
        signature->parameters[i] = widened(signature->parameters[i]);
    return true;
}

static bool is_in_language(const struct dialect *dialect, const struct builtin_function *function)
{
    if (function->flags & BUILTIN_DERIVATIVE && dialect->stage != STAGE_FRAGMENT)
        return false;
    return (!function->languages && !function->extensions) ||
           dialect_has(dialect, function->languages, function->extensions);
}

static bool is_available(const struct dialect *dialect, const struct builtin_function *function)
{
    return is_in_language(dialect, function) || function->flags & BUILTIN_TOLERATED ||
           (function->flags & BUILTIN_TOLERATED_FROM_120 && dialect->language & GLSL_FROM_120);
}

bool builtin_function_is_standard(const struct dialect *dialect, const struct builtin_function *function,
                                  const struct signature *signature)
{
    return function->flags & BUILTIN_TEXTURE
               ? builtin_texture_is_standard(dialect, function, signature)
               : is_in_language(dialect, function) || type_is_64bit(signature->parameters[0]);
}

static bool visit_forms(const struct dialect *dialect, const struct builtin_function *function,
                        overload_visitor visit, void *data)
{
    bool available = is_available(dialect, function);
    struct signature signature;
    for (const char *form = function->forms; form; form = strchr(form, ' ')) {
        form += *form == ' ';
        bool has_twin = *form == '+';
        for (unsigned columns = 2; columns <= (strchr(form, 'm') ? 4 : 2); columns++) {
            for (unsigned size = 1; size <= 4; size++) {
                if (!instantiate(form + has_twin, size, columns, &signature))
                    continue;
                if ((available && visit(data, function, &signature)) ||
                    (has_twin && widen(dialect, &signature) && visit(data, function, &signature)))
                    return true;
            }
        }
    }
    return false;
}

static void visit_overloads(const struct dialect *dialect, const char *name, overload_visitor visit,
                            void *data)
{
    static const struct builtin_function *const tables[] = {
        builtin_interpolation_functions, builtin_component_functions, builtin_vector_functions,
        builtin_integer_functions,       builtin_group_functions,     builtin_wide_functions};
    if (builtin_texture_visit(dialect, name, visit, data) || builtin_image_visit(dialect, name, visit, data))
        return;
    for (size_t i = 0; i < ARRAY_SIZE(tables); i++)
        for (const struct builtin_function *function = tables[i]; function->name; function++)
            if (function->name[0] == name[0] && strcmp(function->name, name) == 0 &&
                visit_forms(dialect, function, visit, data))
                return;
}

struct search {
    const struct dialect *dialect;
    const struct signature *arguments;
    /* These describe the best overload so far. */
    const struct builtin_function *function;
    struct signature signature;
    enum conversion_rank conversions[MAX_BUILTIN_PARAMETERS];
};

/* No call of a built-in function counts as ambiguous: of two overloads that are as good, the later wins. */
static bool try_overload(void *data, const struct builtin_function *function,
                         const struct signature *signature)
{
    struct search *search = data;
    if (signature->count != search->arguments->count)
        return false;
    enum conversion_rank conversions[MAX_BUILTIN_PARAMETERS] = {0};
    unsigned preferences = 0;
    bool exact = true;
    for (size_t i = 0; i < signature->count; i++) {
        const struct glsl_type *given = search->arguments->parameters[i], *own = signature->parameters[i];
        conversions[i] = i + function->output_count < signature->count
                             ? conversion_between(search->dialect, given, own)
                             : conversion_between(search->dialect, own, given);
        if (conversions[i] == CONVERSION_IMPOSSIBLE)
            return false;
        preferences |= conversion_preference(search->conversions[i], conversions[i]);
        exact &= conversions[i] == CONVERSION_EXACT;
    }
    if (search->function && preferences == PREFERS_FIRST)
        return false;
    search->function = function;
    search->signature = *signature;
    memcpy(search->conversions, conversions, sizeof(conversions));
    return exact;
}

const struct builtin_function *builtin_function_find(const struct dialect *dialect, const char *name,
                                                     struct signature *signature)
{
    struct search search = {.arguments = signature, .dialect = dialect};
    visit_overloads(dialect, name, try_overload, &search);
    *signature = search.signature;
    return search.function;
}

static bool take_first(void *data, UNUSED const struct builtin_function *function,
                       const struct signature *signature)
{
    *(struct signature *)data = *signature;
    return true;
}

const char *builtin_function_describe(struct phase *phase, const struct dialect *dialect, const char *name)
{
    struct signature signature = {0};
    visit_overloads(dialect, name, take_first, &signature);
    const char *text = signature.result ? "" : NULL;
    for (size_t i = 0; i < signature.count; i++)
        text = phase_format(phase, "%s%s%s", text, i ? ", " : "", signature.parameters[i]->name);
    return text;
}

void builtin_function_build(const struct builtin_function *function, const struct builtin_call *call,
                            ir_value *result)
{
    const struct signature *signature = &call->signature;
    for (unsigned i = 0; i < type_components(signature->result); i++) {
        if (function->word) {
            result[i] = function->word(call, i);
            continue;
        }
        ir_value x[MAX_BUILTIN_PARAMETERS] = {0};
        for (size_t j = 0; j < signature->count; j++)
            x[j] = call->arguments[j][signature->parameters[j]->rows > 1 ? i : 0];
        result[i] = function->unary    ? function->unary(call->b, x[0])
                    : function->binary ? function->binary(call->b, x[0], x[1])
                                       : function->ternary(call->b, x[0], x[1], x[2]);
    }
}
