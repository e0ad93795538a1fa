/* This file parses instructions and their operands. */
#include "arbprog/parser.h"
#include "base/array.h"

const struct opcode_info arb_opcodes[OPCODE_COUNT] = {
#define DESCRIBE(name, sources, traits) {#name, sources, traits},
    ARB_OPCODES(DESCRIBE)
#undef DESCRIBE
};

enum opcode arb_find_opcode(const struct parser *p, bool *saturates)
{
    const struct arb_token *token = &p->token;
    *saturates = parsing_fragments(p) && token->length == 7 && memcmp(token->text + 3, "_SAT", 4) == 0;
    if (token->kind != TOKEN_WORD || (token->length != 3 && !*saturates))
        return OPCODE_COUNT;

    for (enum opcode opcode = 0; opcode < OPCODE_COUNT; opcode++)
        if (arb_opcodes[opcode].traits & BIT(p->program->stage) &&
            memcmp(token->text, arb_opcodes[opcode].name, 3) == 0)
            return opcode == OPCODE_KIL && *saturates ? OPCODE_COUNT : opcode;
    return OPCODE_COUNT;
}

/* The letters of one swizzle or mask all come from the same set. `*letters` starts as NULL. */
static uint8_t component(struct parser *p, char letter, const char **letters)
{
    if (!*letters)
        *letters = parsing_fragments(p) && strchr("rgba", letter) ? "rgba" : "xyzw";
    const char *found = strchr(*letters, letter);
    if (found)
        return found - *letters;
    arb_fail(p, "expected a component from \"%s\", not \"%c\"", *letters, letter);
    return 0;
}

/* Returns how many components the next word names, without passing it. */
static unsigned peek_components(struct parser *p, uint8_t components[4])
{
    const struct arb_token token = p->token;
    const char *letters = NULL;

    if (token.kind != TOKEN_WORD || token.length > 4) {
        arb_fail_expecting(p, "up to four components");
        return 0;
    }
    for (size_t i = 0; i < token.length; i++)
        components[i] = component(p, token.text[i], &letters);
    return token.length;
}

static uint8_t parse_write_mask(struct parser *p)
{
    if (!arb_accept(p, '.'))
        return 0xf;

    uint8_t components[4] = {0}, mask = 0;
    unsigned count = peek_components(p, components);
    for (unsigned i = 0; i < count; i++) {
        if (BIT(components[i]) <= mask)
            arb_fail(p, "a write mask names components once each, and in order");
        mask |= BIT(components[i]);
    }
    arb_advance(p);
    return mask;
}

static unsigned parse_address_register(struct parser *p)
{
    const struct arb_symbol *symbol = arb_expect_symbol(p);
    if (symbol->file != FILE_ADDRESS)
        arb_fail_expecting(p, "an address register");
    arb_advance(p);
    if (!arb_accept_member(p, "x"))
        arb_fail_expecting(p, "\".x\"");
    return symbol->index;
}

static void parse_destination(struct parser *p, struct instruction *instruction)
{
    struct arb_program *program = p->program;

    if (instruction->opcode == OPCODE_ARL) {
        instruction->file = FILE_ADDRESS;
        instruction->index = parse_address_register(p);
        return;
    }
    if (arb_token_is(&p->token, "result")) {
        instruction->file = FILE_OUTPUT;
        instruction->index = arb_parse_output(p);
    } else {
        const struct arb_symbol *symbol = arb_expect_symbol(p);
        if (symbol->file != FILE_TEMPORARY && symbol->file != FILE_OUTPUT)
            arb_fail_expecting(p, "a temporary or a result");
        arb_advance(p);
        instruction->file = symbol->file;
        instruction->index = symbol->index;
    }
    if (instruction->file == FILE_OUTPUT) {
        if (instruction->index == OUTPUT_POSITION && program->options & OPTION_POSITION_INVARIANT)
            arb_fail(p, "a position-invariant program cannot write result.position");
        program->outputs |= BIT(instruction->index);
    }
    instruction->write_mask = parse_write_mask(p);
}

static void parse_array_element(struct parser *p, const struct arb_symbol *array, struct source *source)
{
    arb_expect(p, '[');
    if (p->token.kind != TOKEN_WORD) {
        source->index += arb_expect_integer(p, array->array_size, "index");
    } else {
        source->array_size = array->array_size;
        source->address = parse_address_register(p);
        /* The specification stops at -64 and 63, but programs count on drivers that go further. */
        if (p->token.kind == '+' || p->token.kind == '-') {
            bool negative = arb_accept_minus(p);
            int size = (int)arb_expect_integer(p, MAX_PARAMETERS + negative, "offset");
            source->offset = (int16_t)(negative ? -size : size);
        }
        memset(&p->relative[array->index], true, array->array_size);
    }
    arb_expect(p, ']');
}

static struct source parse_register(struct parser *p)
{
    if (arb_at_input(p))
        return (struct source){.file = FILE_INPUT, .index = arb_parse_input(p)};
    if (arb_at_parameter(p))
        return (struct source){.file = FILE_PARAMETER, .index = arb_parse_parameter(p)};

    const struct arb_symbol *symbol = arb_expect_symbol(p);
    struct source source = {.file = symbol->file, .index = symbol->index};
    if (symbol->file == FILE_OUTPUT || symbol->file == FILE_ADDRESS)
        arb_fail_expecting(p, "a temporary, an attribute or a parameter");
    arb_advance(p);
    if (symbol->array_size)
        parse_array_element(p, symbol, &source);
    return source;
}

static struct source parse_source(struct parser *p, bool scalar)
{
    bool negated = arb_accept_minus(p);
    struct source source = parse_register(p);
    uint8_t components[4] = {0, 1, 2, 3};
    unsigned count = 4;

    if (scalar || p->token.kind == '.') {
        arb_expect(p, '.');
        count = peek_components(p, components);
        if (count != 1 && (scalar || count != 4))
            arb_fail_expecting(p, scalar ? "one component" : "one or four components");
        arb_advance(p);
    }
    for (unsigned i = 0; i < 4; i++)
        source.swizzle[i] = components[count == 1 ? 0 : i];
    source.negated = negated ? 0xf : 0;
    return source;
}

static struct source parse_extended_swizzle(struct parser *p)
{
    struct source source = parse_register(p);
    const char *letters = NULL;

    for (unsigned i = 0; i < 4; i++) {
        arb_expect(p, ',');
        source.negated |= arb_accept_minus(p) << i;
        if (p->token.kind == TOKEN_WORD && p->token.length == 1) {
            source.swizzle[i] = component(p, p->token.text[0], &letters);
            arb_advance(p);
        } else {
            source.swizzle[i] = SWIZZLE_ZERO + arb_expect_integer(p, 2, "constant of a swizzle");
        }
    }
    return source;
}

static unsigned parse_texture(struct parser *p)
{
    static const struct {
        const char *name;
        uint8_t target;
        bool shadow;
    } targets[] = {
        {"1D", SAMPLER_1D, false},          {"2D", SAMPLER_2D, false},
        {"3D", SAMPLER_3D, false},          {"CUBE", SAMPLER_CUBE, false},
        {"RECT", SAMPLER_RECTANGLE, false}, {"SHADOW1D", SAMPLER_1D, true},
        {"SHADOW2D", SAMPLER_2D, true},     {"SHADOWRECT", SAMPLER_RECTANGLE, true},
    };

    arb_expect(p, ',');
    if (!arb_accept_word(p, "texture"))
        arb_fail_expecting(p, "\"texture\"");
    unsigned unit = arb_parse_optional_index(p, MAX_TEXTURE_IMAGES, "texture unit");
    arb_expect(p, ',');

    struct shader_sampler *sampler = &p->program->shader.samplers[unit];
    for (size_t i = 0; i < ARRAY_SIZE(targets); i++) {
        if (!arb_token_is(&p->token, targets[i].name) ||
            (targets[i].shadow && !(p->program->options & OPTION_SHADOW)))
            continue;
        if (sampler->target && (sampler->target != targets[i].target || sampler->shadow != targets[i].shadow))
            arb_fail(p, "texture unit %u is used with two targets", unit);
        *sampler =
            (struct shader_sampler){.target = targets[i].target, .shadow = targets[i].shadow, .unit = unit};
        p->program->shader.used_samplers |= BIT(unit);
        arb_advance(p);
        return unit;
    }
    arb_fail_expecting(p, "a texture target");
    return unit;
}

/*
 * A lookup starts a new texture indirection if it reads or overwrites a temporary that the current one wrote.
 */
static void count_fragment_instruction(struct parser *p, const struct instruction *instruction)
{
    const struct source *source = &instruction->sources[0];
    const unsigned *indirection = &p->program->usage[ARB_TEX_INDIRECTIONS];
    bool looks_up = arb_opcodes[instruction->opcode].traits & SAMPLES || instruction->opcode == OPCODE_KIL;
    bool writes_temporary = instruction->write_mask && instruction->file == FILE_TEMPORARY;

    arb_take(p, looks_up ? ARB_TEX_INSTRUCTIONS : ARB_ALU_INSTRUCTIONS);
    if (looks_up && ((source->file == FILE_TEMPORARY && p->written_in[source->index] == *indirection) ||
                     (writes_temporary && p->written_in[instruction->index] == *indirection)))
        ++p->program->usage[ARB_TEX_INDIRECTIONS];
    if (writes_temporary)
        p->written_in[instruction->index] = *indirection;
}

void arb_parse_instruction(struct parser *p)
{
    struct instruction instruction = {0};
    instruction.opcode = arb_find_opcode(p, &instruction.saturates);
    if (instruction.opcode == OPCODE_COUNT) {
        arb_fail_expecting(p, "an instruction, a declaration or END");
        return;
    }
    const struct opcode_info *info = &arb_opcodes[instruction.opcode];
    unsigned index = arb_take(p, ARB_INSTRUCTIONS);
    arb_advance(p);

    if (instruction.opcode == OPCODE_KIL) {
        p->program->shader.discards = true;
        instruction.sources[0] = parse_source(p, false);
    } else {
        parse_destination(p, &instruction);
        for (unsigned i = 0; i < info->sources; i++) {
            arb_expect(p, ',');
            instruction.sources[i] = instruction.opcode == OPCODE_SWZ
                                         ? parse_extended_swizzle(p)
                                         : parse_source(p, info->traits & SCALAR_SOURCES);
        }
    }
    if (info->traits & SAMPLES)
        instruction.texture_unit = parse_texture(p);
    if (parsing_fragments(p))
        count_fragment_instruction(p, &instruction);

    if (ARRAY_RESERVE(p->program->instructions, p->instruction_capacity, index + 1))
        p->program->instructions[index] = instruction;
    else
        arb_fail_memory(p);
}
