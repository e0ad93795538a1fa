/* This file parses qualifiers. The checker knows which of them may stand where. */
#include "glsl/parse/parser.h"

/* Before GLSL 4.20 and GLSL ES 3.10, qualifiers come in this order. Layouts and memory qualifiers are free.
 */
enum rank {
    RANK_PRECISE,
    RANK_INVARIANT,
    RANK_INTERPOLATION,
    RANK_AUXILIARY,
    RANK_STORAGE,
    RANK_DIRECTION,
    RANK_PRECISION,
    RANK_MEMORY
};

static const struct qualifier_word {
    uint16_t token;
    uint8_t rank;   /* enum rank */
    uint16_t value; /* an enum qualifier, direction or precision, by the rank */
} words[] = {
    {TOKEN_IN, RANK_DIRECTION, DIRECTION_IN},
    {TOKEN_OUT, RANK_DIRECTION, DIRECTION_OUT},
    {TOKEN_INOUT, RANK_DIRECTION, DIRECTION_IN | DIRECTION_OUT},
    {TOKEN_CONST, RANK_STORAGE, 0},
    {TOKEN_UNIFORM, RANK_STORAGE, 0},
    {TOKEN_ATTRIBUTE, RANK_STORAGE, 0},
    {TOKEN_VARYING, RANK_STORAGE, 0},
    {TOKEN_BUFFER, RANK_STORAGE, 0},
    {TOKEN_SHARED, RANK_STORAGE, 0},
    {TOKEN_LOWP, RANK_PRECISION, PRECISION_LOW},
    {TOKEN_MEDIUMP, RANK_PRECISION, PRECISION_MEDIUM},
    {TOKEN_HIGHP, RANK_PRECISION, PRECISION_HIGH},
    {TOKEN_SMOOTH, RANK_INTERPOLATION, 0},
    {TOKEN_FLAT, RANK_INTERPOLATION, 0},
    {TOKEN_NOPERSPECTIVE, RANK_INTERPOLATION, 0},
    {TOKEN_INVARIANT, RANK_INVARIANT, QUALIFIER_INVARIANT},
    {TOKEN_PRECISE, RANK_PRECISE, QUALIFIER_PRECISE},
    {TOKEN_CENTROID, RANK_AUXILIARY, QUALIFIER_CENTROID},
    {TOKEN_SAMPLE, RANK_AUXILIARY, QUALIFIER_SAMPLE},
    {TOKEN_PATCH, RANK_AUXILIARY, QUALIFIER_PATCH},
    {TOKEN_COHERENT, RANK_MEMORY, QUALIFIER_COHERENT},
    {TOKEN_VOLATILE, RANK_MEMORY, QUALIFIER_VOLATILE},
    {TOKEN_RESTRICT, RANK_MEMORY, QUALIFIER_RESTRICT},
    {TOKEN_READONLY, RANK_MEMORY, QUALIFIER_READONLY},
    {TOKEN_WRITEONLY, RANK_MEMORY, QUALIFIER_WRITEONLY},
};

static const struct qualifier_word *word_at(const struct compiler *c)
{
    for (size_t i = 0; c->token.kind > TOKEN_TYPE && i < ARRAY_SIZE(words); i++)
        if (words[i].token == c->token.kind)
            return &words[i];
    return NULL;
}

enum precision parse_precision(struct compiler *c)
{
    const struct qualifier_word *word = word_at(c);
    if (!word || word->rank != RANK_PRECISION)
        return PRECISION_NONE;
    parser_advance(c);
    return word->value;
}

/* `seen` has a bit for each enum rank so far. */
static bool may_follow(const struct compiler *c, unsigned seen, enum rank rank)
{
    if (rank == RANK_MEMORY)
        return true;
    if (dialect_has_free_order(c->dialect))
        return !(seen & BIT(rank));
    /* EXT_gpu_shader4 takes `centroid' on either side of an interpolation. */
    if (rank == RANK_INTERPOLATION && dialect_has_shader4(c->dialect))
        seen &= ~BIT(RANK_AUXILIARY);
    return !((seen & ~BIT(RANK_MEMORY)) >> rank);
}

/* Mesa takes a layout after an interpolation, though the specifications put it first. */
static bool layout_may_follow(const struct compiler *c, unsigned seen, const struct qualifiers *q)
{
    unsigned before =
        BIT(RANK_MEMORY) | BIT(RANK_PRECISE) |
        (c->dialect->language & GLSL_FROM_130 ? BIT(RANK_INVARIANT) | BIT(RANK_INTERPOLATION) : 0);
    return dialect_has_free_order(c->dialect) || (!q->layout.given && !(seen & ~before));
}

const struct glsl_type *parse_subroutine_type(struct compiler *c)
{
    struct token token = parser_identifier(c, "a subroutine type");
    const struct symbol *symbol = token.name->symbol;
    if (!symbol || !symbol->type || symbol->type->base != GLSL_SUBROUTINE)
        check_undeclared(c, token.name, token.location, "a subroutine type");
    return symbol->type;
}

static void parse_subroutine(struct compiler *c, struct qualifiers *q)
{
    q->flags |= QUALIFIER_SUBROUTINE;
    if (!parser_accept(c, '('))
        return;
    do {
        LIST_ADD(&c->phase, q->subroutine_types, parse_subroutine_type(c));
        phase_check_limit(&c->phase, q->subroutine_types.count, GLSL_MAX_LIST_LENGTH,
                          "types of a subroutine");
    } while (parser_accept(c, ','));
    parser_expect(c, ')');
}

/* It stops at a qualifier that is repeated or out of order, which the caller then finds unexpected. */
void parse_qualifiers(struct compiler *c, struct qualifiers *q)
{
    for (unsigned seen = 0;;) {
        if (c->token.kind == TOKEN_LAYOUT && layout_may_follow(c, seen, q)) {
            parser_advance(c);
            parse_layout(c, q);
            continue;
        }
        if (!(q->flags & QUALIFIER_SUBROUTINE) && parser_accept(c, TOKEN_SUBROUTINE)) {
            parse_subroutine(c, q);
            continue;
        }
        const struct qualifier_word *word = word_at(c);
        if (!word || !may_follow(c, seen, word->rank))
            return;
        seen |= BIT(word->rank);
        parser_advance(c);
        if (word->rank == RANK_STORAGE)
            q->storage = word->token;
        else if (word->rank == RANK_INTERPOLATION)
            q->interpolation = word->token;
        else if (word->rank == RANK_DIRECTION)
            q->direction = word->value;
        else if (word->rank == RANK_PRECISION)
            q->precision = word->value;
        else
            q->flags |= word->value;
    }
}
