/* This file parses a program as a whole: its options, its declarations and its limits. */
#include "arbprog/parser.h"

#include <stdlib.h>

enum { MAX_INSTRUCTIONS = 16384 };

static const struct {
    const char *name;
    uint16_t limits[ARB_STAGE_COUNT];
} resources[ARB_RESOURCE_COUNT] = {
    [ARB_INSTRUCTIONS] = {"instructions", {MAX_INSTRUCTIONS, MAX_INSTRUCTIONS}},
    [ARB_ALU_INSTRUCTIONS] = {"arithmetic instructions", {0, MAX_INSTRUCTIONS}},
    [ARB_TEX_INSTRUCTIONS] = {"texture instructions", {0, MAX_INSTRUCTIONS}},
    [ARB_TEX_INDIRECTIONS] = {"texture indirections", {0, MAX_INSTRUCTIONS}},
    [ARB_TEMPORARIES] = {"temporaries", {MAX_TEMPORARIES, MAX_TEMPORARIES}},
    [ARB_ADDRESS_REGISTERS] = {"address registers", {MAX_ADDRESS_REGISTERS, 0}},
    [ARB_PARAMETERS] = {"parameters", {MAX_PARAMETERS, MAX_PARAMETERS}},
    [ARB_ATTRIBUTES] = {"attributes", {MAX_GENERIC_ATTRIBUTES, 4 + MAX_TEXTURE_COORDS}},
};

unsigned arb_limit(enum arb_stage stage, enum arb_resource resource)
{
    return resources[resource].limits[stage];
}

unsigned arb_take(struct parser *p, enum arb_resource resource)
{
    unsigned limit = arb_limit(p->program->stage, resource);
    if (p->program->usage[resource] < limit)
        return p->program->usage[resource]++;
    arb_fail(p, "the program has more than %u %s", limit, resources[resource].name);
    return 0;
}

static bool has_name(const void *value, const void *wanted)
{
    const struct arb_symbol *symbol = value;
    const struct arb_token *name = wanted;
    return symbol->length == name->length && memcmp(symbol->name, name->text, name->length) == 0;
}

static const struct arb_symbol *find_symbol(const struct parser *p)
{
    return hash_find_match(&p->symbols, hash_bytes(p->token.text, p->token.length), has_name, &p->token);
}

/* This does not move past the name, so that the caller's errors point to it. */
const struct arb_symbol *arb_expect_symbol(struct parser *p)
{
    static const struct arb_symbol none;
    const struct arb_symbol *symbol = find_symbol(p);
    if (symbol)
        return symbol;
    arb_fail_expecting(p, "a declared name");
    return &none;
}

static bool is_reserved(const struct parser *p)
{
    static const char *const words[] = {"ALIAS", "ATTRIB", "END",     "OPTION", "OUTPUT",
                                        "PARAM", "TEMP",   "program", "result", "state"};
    bool saturates;

    for (size_t i = 0; i < ARRAY_SIZE(words); i++)
        if (arb_token_is(&p->token, words[i]))
            return true;
    return arb_at_input(p) || arb_token_is(&p->token, parsing_fragments(p) ? "texture" : "ADDRESS") ||
           arb_find_opcode(p, &saturates) != OPCODE_COUNT;
}

static struct arb_symbol parse_new_name(struct parser *p, enum arb_file file)
{
    if (p->token.kind != TOKEN_WORD || (*p->token.text >= '0' && *p->token.text <= '9') || is_reserved(p))
        arb_fail_expecting(p, "a name");
    else if (find_symbol(p))
        arb_fail_expecting(p, "a name that is not yet declared");

    struct arb_symbol symbol = {.name = p->token.text, .length = p->token.length, .file = file};
    arb_advance(p);
    return symbol;
}

static void declare(struct parser *p, struct arb_symbol symbol)
{
    struct arb_symbol *copy = arena_copy(&p->arena, &symbol, sizeof(symbol));
    if (!copy || !hash_insert(&p->symbols, hash_bytes(symbol.name, symbol.length), copy))
        arb_fail_memory(p);
}

static void parse_registers(struct parser *p, enum arb_file file, enum arb_resource resource)
{
    do {
        struct arb_symbol symbol = parse_new_name(p, file);
        symbol.index = arb_take(p, resource);
        declare(p, symbol);
    } while (arb_accept(p, ','));
}

static void parse_array(struct parser *p, struct arb_symbol *symbol)
{
    bool sized = p->token.kind != ']';
    unsigned size = sized ? arb_expect_integer(p, MAX_PARAMETERS + 1, "size of an array") : 0;

    arb_expect(p, ']');
    arb_expect(p, '=');
    arb_expect(p, '{');
    symbol->index = p->program->usage[ARB_PARAMETERS];
    do
        arb_parse_array_elements(p);
    while (arb_accept(p, ','));
    symbol->array_size = p->program->usage[ARB_PARAMETERS] - symbol->index;
    if (sized && size != symbol->array_size)
        arb_fail(p, "the array has size %u, but %u elements", size, symbol->array_size);
    arb_expect(p, '}');
}

static void parse_binding(struct parser *p, enum arb_file file, unsigned (*parse_index)(struct parser *p))
{
    struct arb_symbol symbol = parse_new_name(p, file);
    if (file == FILE_PARAMETER && arb_accept(p, '[')) {
        parse_array(p, &symbol);
    } else {
        arb_expect(p, '=');
        symbol.index = parse_index(p);
    }
    declare(p, symbol);
}

static void parse_alias(struct parser *p)
{
    struct arb_symbol name = parse_new_name(p, FILE_TEMPORARY);
    arb_expect(p, '=');
    struct arb_symbol alias = *arb_expect_symbol(p);
    arb_advance(p);
    alias.name = name.name;
    alias.length = name.length;
    declare(p, alias);
}

static void parse_statement(struct parser *p)
{
    if (arb_accept_word(p, "TEMP"))
        parse_registers(p, FILE_TEMPORARY, ARB_TEMPORARIES);
    else if (!parsing_fragments(p) && arb_accept_word(p, "ADDRESS"))
        parse_registers(p, FILE_ADDRESS, ARB_ADDRESS_REGISTERS);
    else if (arb_accept_word(p, "ATTRIB"))
        parse_binding(p, FILE_INPUT, arb_parse_input);
    else if (arb_accept_word(p, "OUTPUT"))
        parse_binding(p, FILE_OUTPUT, arb_parse_output);
    else if (arb_accept_word(p, "PARAM"))
        parse_binding(p, FILE_PARAMETER, arb_parse_parameter);
    else if (arb_accept_word(p, "ALIAS"))
        parse_alias(p);
    else
        arb_parse_instruction(p);
    arb_expect(p, ';');
}

static void parse_option(struct parser *p)
{
    static const struct {
        const char *name;
        uint8_t stage, option, fog;
    } options[] = {
        {"ARB_position_invariant", ARB_VERTEX, OPTION_POSITION_INVARIANT, FOG_OFF},
        {"ARB_draw_buffers", ARB_FRAGMENT, OPTION_DRAW_BUFFERS, FOG_OFF},
        {"ARB_fog_exp", ARB_FRAGMENT, 0, FOG_EXP},
        {"ARB_fog_exp2", ARB_FRAGMENT, 0, FOG_EXP2},
        {"ARB_fog_linear", ARB_FRAGMENT, 0, FOG_LINEAR},
        {"ARB_fragment_coord_origin_upper_left", ARB_FRAGMENT, OPTION_ORIGIN_UPPER_LEFT, FOG_OFF},
        {"ARB_fragment_coord_pixel_center_integer", ARB_FRAGMENT, OPTION_INTEGER_CENTERS, FOG_OFF},
        {"ARB_fragment_program_shadow", ARB_FRAGMENT, OPTION_SHADOW, FOG_OFF},
        {"ARB_precision_hint_fastest", ARB_FRAGMENT, OPTION_FASTEST, FOG_OFF},
        {"ARB_precision_hint_nicest", ARB_FRAGMENT, OPTION_NICEST, FOG_OFF},
    };
    struct arb_program *program = p->program;

    for (size_t i = 0; i < ARRAY_SIZE(options); i++) {
        if (options[i].stage != program->stage || !arb_token_is(&p->token, options[i].name))
            continue;
        program->options |= options[i].option;
        if (!program->shader.fog)
            program->shader.fog = options[i].fog;
        if ((options[i].fog && options[i].fog != program->shader.fog) ||
            (program->options & OPTION_FASTEST && program->options & OPTION_NICEST))
            arb_fail(p, "%s contradicts an earlier option", options[i].name);
        arb_advance(p);
        arb_expect(p, ';');
        return;
    }
    arb_fail_expecting(p, "a supported option");
}

/*
 * State may be bound only once in arrays with relative addressing (ARB_vertex_program, section 2.14.3.2). A
 * breach shows only at the end of the text, and is reported there.
 */
static void check_relative_arrays(struct parser *p)
{
    const struct arb_parameter *parameters = p->program->parameters;

    for (unsigned i = 0; i < p->program->usage[ARB_PARAMETERS] && !p->failed; i++) {
        if (!p->relative[i] || (parameters[i].kind == PARAMETER_WORDS && !parameters[i].uniforms))
            continue;
        for (unsigned j = 0; j < i; j++)
            if (p->relative[j] && memcmp(&parameters[i], &parameters[j], sizeof(*parameters)) == 0)
                arb_fail(p, "some state is bound twice in arrays with relative addressing");
    }
}

static void parse_program(struct parser *p)
{
    const char *header = parsing_fragments(p) ? "!!ARBfp1.0" : "!!ARBvp1.0";
    size_t length = strlen(header);

    if ((size_t)(p->end - p->text) < length || memcmp(p->text, header, length) != 0) {
        arb_fail(p, "the text must start with \"%s\"", header);
        return;
    }
    p->token.length = length;
    arb_advance(p);
    while (arb_accept_word(p, "OPTION"))
        parse_option(p);
    while (!p->failed && !arb_token_is(&p->token, "END"))
        parse_statement(p);

    p->token = (struct arb_token){.kind = TOKEN_END, .text = p->end};
    check_relative_arrays(p);
}

struct arb_program *arb_compile(enum arb_stage stage, const char *text, size_t length,
                                struct arb_error *error)
{
    struct arb_program *program = calloc(1, sizeof(*program));
    struct parser *p = calloc(1, sizeof(*p));

    *error = (struct arb_error){.out_of_memory = !program || !p};
    if (!program || !p) {
        free(program);
        free(p);
        return NULL;
    }
    program->stage = stage;
    program->usage[ARB_TEX_INDIRECTIONS] = stage == ARB_FRAGMENT;
    p->program = program;
    p->error = error;
    p->text = p->token.text = text;
    p->end = text + length;
    parse_program(p);

    program->shader.build = arb_lower;
    program->shader.id = shader_new_id();
    program->shader.writes_depth = program->outputs & BIT(OUTPUT_DEPTH);
    if (p->failed) {
        arb_program_destroy(program);
        program = NULL;
    }
    hash_free(&p->symbols);
    hash_free(&p->lone_parameters);
    arena_free(&p->arena);
    free(p);
    return program;
}

void arb_program_destroy(struct arb_program *program)
{
    free(program->instructions);
    free(program->parameters);
    free(program);
}

const struct shader *arb_program_shader(const struct arb_program *program)
{
    return &program->shader;
}

unsigned arb_program_usage(const struct arb_program *program, enum arb_resource resource)
{
    return program->usage[resource];
}
