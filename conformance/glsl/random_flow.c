/* Random shaders full of control flow. Every pixel must be what a plain interpreter makes of the same tree.
 */
#include <stdio.h>
#include <stdlib.h>

#include "support.h"
#include "support/random.h"
#include "support/real_calls.h"

enum { SIZE = 16, FUNCTIONS = 3, GLOBALS = 2, VARIABLES = 5, MAX_NODES = 4096, MAX_DEPTH = 4 };
enum { UNIFORM_VALUE = 5, DISCARDED = 0x00000000 };

/* Globals, then the inout parameter, then locals. */
static const char *const variable_names[VARIABLES] = {"g", "h", "p", "a", "b"};

enum kind {
    /* Numbers. Only CALL and INCREMENT have side effects, and they stand only where the order is defined. */
    CONSTANT,
    UNIFORM,
    PIXEL,
    VARIABLE,
    MIX,
    CHOICE,
    CALL,
    INCREMENT,
    /* Conditions */
    BIT,
    AND,
    OR,
    /* Statements */
    ASSIGN,
    COSTLY, /* makes a region worth jumping over */
    IF,
    FOR,
    WHILE,
    DO,
    SWITCH,
    CASE, /* the default has the value -1 */
    BREAK,
    CONTINUE,
    RETURN,
    DISCARD,
};

struct node {
    enum kind kind;
    int value;
    struct node *part[3], *next;
};

struct shader {
    struct node nodes[MAX_NODES], *bodies[FUNCTIONS];
    int node_count;
    uint64_t seed;
};

struct place {
    int function, depth;
    bool in_loop, in_switch;
};

static struct node *add(struct shader *shader, enum kind kind, int value)
{
    assert_true(shader->node_count < MAX_NODES);
    struct node *node = &shader->nodes[shader->node_count++];
    *node = (struct node){.kind = kind, .value = value};
    return node;
}

static int below(struct shader *shader, int limit)
{
    return (int)random_below(&shader->seed, limit);
}

static struct node *make_pure(struct shader *shader, int depth)
{
    static const enum kind kinds[] = {CONSTANT, UNIFORM, PIXEL, PIXEL, VARIABLE, VARIABLE, MIX, MIX};
    struct node *node = add(shader, kinds[below(shader, COUNT(kinds) - (depth ? 0 : 2))], below(shader, 60));
    for (int i = 0; i < 2 && node->kind == MIX; i++)
        node->part[i] = make_pure(shader, depth - 1);
    return node;
}

static struct node *make_condition(struct shader *shader, struct place place, int depth);

static struct node *make_number(struct shader *shader, struct place place, int depth)
{
    int pick = below(shader, 10);
    if (pick == 0 && place.function > 0)
        return add(shader, CALL, below(shader, place.function));
    if (pick == 1)
        return add(shader, INCREMENT, below(shader, VARIABLES));
    if (pick > 2 || !depth)
        return make_pure(shader, 2);
    struct node *node = add(shader, CHOICE, 0);
    node->part[0] = make_condition(shader, place, depth - 1);
    node->part[1] = make_number(shader, place, depth - 1);
    node->part[2] = make_number(shader, place, depth - 1);
    return node;
}

static struct node *make_condition(struct shader *shader, struct place place, int depth)
{
    struct node *node =
        add(shader, depth && !below(shader, 4) ? AND + below(shader, 2) : BIT, below(shader, 4));
    if (node->kind == BIT)
        node->part[0] = make_number(shader, place, depth);
    for (int i = 0; i < 2 && node->kind != BIT; i++)
        node->part[i] = make_condition(shader, place, depth - 1);
    return node;
}

static struct node *make_block(struct shader *shader, struct place place);

static struct node *make_cases(struct shader *shader, struct place place)
{
    struct node *first = NULL, **link = &first;
    int count = 1 + below(shader, 3), offset = below(shader, 4), fallback = below(shader, 4);
    for (int i = 0; i < count; i++, link = &(*link)->next) {
        *link = add(shader, CASE, i == fallback ? -1 : (i + offset) % 4);
        (*link)->part[0] = make_block(shader, place);
    }
    return first;
}

static struct node *make_statement(struct shader *shader, struct place place)
{
    static const enum kind kinds[] = {ASSIGN, ASSIGN, ASSIGN, ASSIGN, COSTLY, BREAK, CONTINUE, RETURN,
                                      IF,     IF,     IF,     IF,     FOR,    WHILE, DO,       SWITCH};
    bool nests = place.depth < MAX_DEPTH && shader->node_count < 150 * (place.function + 1);
    enum kind kind = below(shader, 100) ? kinds[below(shader, COUNT(kinds) / (nests ? 1 : 2))] : DISCARD;
    if ((kind == BREAK && !place.in_loop && !place.in_switch) || (kind == CONTINUE && !place.in_loop) ||
        (kind >= RETURN && !place.depth))
        kind = ASSIGN;

    struct node *node = add(shader, kind, below(shader, VARIABLES));
    struct place inside = place;
    inside.depth++;
    inside.in_loop |= kind >= FOR && kind <= DO;
    inside.in_switch |= kind == SWITCH;
    if (kind == ASSIGN || kind == RETURN || kind == SWITCH)
        node->part[0] = make_number(shader, place, 2);
    if (kind == SWITCH)
        node->part[1] = make_cases(shader, inside);
    if (kind >= IF && kind <= DO) {
        node->part[0] = kind == IF || below(shader, 2) ? make_condition(shader, place, 2) : NULL;
        node->part[1] = make_block(shader, inside);
        node->part[2] = kind == IF && below(shader, 2) ? make_block(shader, inside) : NULL;
    }
    return node;
}

static struct node *make_block(struct shader *shader, struct place place)
{
    struct node *first = NULL, **link = &first;
    for (int count = 1 + below(shader, 3) + (place.depth ? 0 : 2); count--; link = &(*link)->next)
        *link = make_statement(shader, place);
    return first;
}

/* In these, a digit after $ is that part, $v the value, $n the variable that it names, $i a loop's counter,
 * and $& its further condition. */
static const char *const spellings[] = {
    [CONSTANT] = "$vu",
    [UNIFORM] = "u",
    [PIXEL] = "(pixel >> $vu % 8u)",
    [VARIABLE] = "$n",
    [MIX] = "($0 * 3u + $1)",
    [CHOICE] = "($0 ? $1 : $2)",
    [CALL] = "f$v(a)",
    [INCREMENT] = "$n++",
    [BIT] = "($0 >> $v & 1u) == 1u",
    [AND] = "($0 && $1)",
    [OR] = "($0 || $1)",
    [ASSIGN] = "{ uint t = $0; $n = $n * 5u + t; }\n",
    [COSTLY] = "work = sin(cos(sin(work)));\n",
    [IF] = "if ($0) {\n$1} else {\n$2}\n",
    [FOR] = "for (int $i = 0; $i < $v$&; $i++) {\n$1}\n",
    [WHILE] = "{ int $i = 0; while ($i++ < $v$&) {\n$1} }\n",
    [DO] = "{ int $i = 0; do {\n$1} while (++$i < $v$&); }\n",
    [SWITCH] = "switch (int($0 & 3u)) {\n$1}\n",
    [CASE] = "case $v:\n$0",
    [BREAK] = "break;\n",
    [CONTINUE] = "continue;\n",
    [RETURN] = "return $0;\n",
    [DISCARD] = "discard;\n",
};

static void print(struct text *text, const struct shader *shader, const struct node *node)
{
    for (; node; node = node->next) {
        const char *at = node->kind == CASE && node->value < 0 ? "default:\n$0" : spellings[node->kind];
        for (; *at; at++) {
            if (*at != '$')
                text_add(text, "%c", *at);
            else if (*++at == 'v')
                text_add(text, "%d", node->value);
            else if (*at == 'n')
                text_add(text, "%s", variable_names[node->value % VARIABLES]);
            else if (*at == 'i')
                text_add(text, "i%d", (int)(node - shader->nodes));
            else if (*at != '&')
                print(text, shader, node->part[*at - '0']);
            else if (node->part[0]) {
                text_add(text, " && ");
                print(text, shader, node->part[0]);
            }
        }
    }
}

/* `called` has a bit for each function that is not to be inlined. */
static char *source_of(const struct shader *shader, unsigned called)
{
    struct text text = {0};
    text_add(&text, ES3 REAL_CALL_MACROS "uniform uint u; out vec4 color; uint pixel, g, h; float work;\n");
    for (int i = 0; i < FUNCTIONS; i++) {
        text_add(&text, "uint f%d(inout uint p) {\nuint a = p + 1u, b = 2u; %s\n", i,
                 called >> i & 1 ? "LARGE" : "");
        print(&text, shader, shader->bodies[i]);
        text_add(&text, "return a + b;\n}\n");
    }
    text_add(&text, "void main() {\n");
    for (int i = 0; i < FUNCTIONS; i++)
        if (called >> i & 1)
            text_add(&text, "OFTEN(f%d(g))\n", i);
    text_add(&text,
             "pixel = uint(gl_FragCoord.x) + %du * uint(gl_FragCoord.y);\n"
             "g = 1u; h = pixel; work = gl_FragCoord.x;\nuint a = u, result = f%d(a);\n"
             "color = vec4(uvec4(result + a * 7u, g, h, work < 99.0 ? 255 : 0) & 255u) / 255.0;\n}\n",
             SIZE, FUNCTIONS - 1);
    return text.bytes;
}

struct machine {
    const struct shader *shader;
    uint32_t pixel, globals[GLOBALS];
    bool discarded;
};

struct frame {
    struct machine *machine;
    uint32_t locals[VARIABLES - GLOBALS], result;
};

static uint32_t *variable(struct frame *frame, int index)
{
    index %= VARIABLES;
    return index < GLOBALS ? &frame->machine->globals[index] : &frame->locals[index - GLOBALS];
}

static uint32_t call(struct machine *machine, int function, uint32_t *argument);

static uint32_t evaluate(struct frame *frame, const struct node *node)
{
    struct node *const *part = node->part;
    switch (node->kind) {
    case CONSTANT:
        return node->value;
    case UNIFORM:
        return UNIFORM_VALUE;
    case PIXEL:
        return frame->machine->pixel >> node->value % 8;
    case VARIABLE:
        return *variable(frame, node->value);
    case MIX:
        return evaluate(frame, part[0]) * 3 + evaluate(frame, part[1]);
    case CHOICE:
        return evaluate(frame, part[evaluate(frame, part[0]) ? 1 : 2]);
    case CALL:
        return call(frame->machine, node->value, &frame->locals[1]);
    case INCREMENT:
        return (*variable(frame, node->value))++;
    case BIT:
        return evaluate(frame, part[0]) >> node->value & 1;
    case AND:
        return evaluate(frame, part[0]) && evaluate(frame, part[1]);
    default:
        return evaluate(frame, part[0]) || evaluate(frame, part[1]);
    }
}

/* These give the jump that left the statement: BREAK, CONTINUE or RETURN, or else ASSIGN for none. */
static enum kind run_block(struct frame *frame, const struct node *node);

static enum kind run_loop(struct frame *frame, const struct node *loop)
{
    for (int i = 0;; i++) {
        bool tested = i > 0 || loop->kind != DO;
        if (tested && (i >= loop->value || (loop->part[0] && !evaluate(frame, loop->part[0]))))
            return ASSIGN;
        enum kind jump = run_block(frame, loop->part[1]);
        if (jump == BREAK || jump == RETURN)
            return jump == BREAK ? ASSIGN : jump;
    }
}

static enum kind run_switch(struct frame *frame, const struct node *node)
{
    int selector = (int)(evaluate(frame, node->part[0]) & 3);
    const struct node *entry = NULL;
    for (const struct node *label = node->part[1]; label; label = label->next) {
        if (label->value == selector || (label->value < 0 && !entry))
            entry = label;
    }
    enum kind jump = run_block(frame, entry);
    return jump == BREAK ? ASSIGN : jump;
}

static enum kind run_statement(struct frame *frame, const struct node *node)
{
    switch (node->kind) {
    case ASSIGN: {
        uint32_t value = evaluate(frame, node->part[0]), *target = variable(frame, node->value);
        *target = *target * 5 + value;
        return ASSIGN;
    }
    case COSTLY:
        return ASSIGN;
    case IF:
        return run_block(frame, node->part[evaluate(frame, node->part[0]) ? 1 : 2]);
    case FOR ... DO:
        return run_loop(frame, node);
    case SWITCH:
        return run_switch(frame, node);
    case CASE:
        return run_block(frame, node->part[0]);
    case RETURN:
        frame->result = evaluate(frame, node->part[0]);
        return RETURN;
    case DISCARD:
        frame->machine->discarded = true;
        return RETURN;
    default:
        return node->kind;
    }
}

static enum kind run_block(struct frame *frame, const struct node *node)
{
    enum kind jump = ASSIGN;
    for (; node && jump == ASSIGN; node = node->next)
        jump = run_statement(frame, node);
    return jump;
}

static uint32_t call(struct machine *machine, int function, uint32_t *argument)
{
    struct frame frame = {machine, .locals = {*argument, *argument + 1, 2}};
    if (run_block(&frame, machine->shader->bodies[function]) != RETURN)
        frame.result = frame.locals[1] + frame.locals[2];
    *argument = frame.locals[0];
    return frame.result;
}

static uint32_t expected_color(const struct shader *shader, uint32_t pixel)
{
    struct machine machine = {shader, pixel, .globals = {1, pixel}};
    uint32_t a = UNIFORM_VALUE, result = call(&machine, FUNCTIONS - 1, &a);
    if (machine.discarded)
        return DISCARDED;
    return (result + a * 7) << 24 | (machine.globals[0] & 255) << 16 | (machine.globals[1] & 255) << 8 | 255;
}

static int shader_count = 500;

static void every_pixel_matches_the_interpreter(void **state)
{
    (void)state;
    static struct shader shader;
    int drawn = 0;
    glViewport(0, 0, SIZE, SIZE);
    for (int seed = 0; seed < shader_count; seed++) {
        shader.seed = seed;
        shader.node_count = 0;
        for (int i = 0; i < FUNCTIONS; i++)
            shader.bodies[i] = make_block(&shader, (struct place){.function = i});
        char *source = source_of(&shader, seed % 2 ? seed / 2 : 0);
        GLuint program =
            build_program(ES3 "in vec4 position; void main() { gl_Position = position; }", source);
        glUniform1ui(uniform_location("u"), UNIFORM_VALUE);
        glClear(GL_COLOR_BUFFER_BIT);
        draw_rect(-1, -1, 1, 1);

        uint32_t *pixels = read_pixels(0, 0, SIZE, SIZE);
        for (uint32_t i = 0; i < SIZE * SIZE; i++) {
            uint32_t expected = expected_color(&shader, i);
            drawn += expected != DISCARDED;
            if (pixels[i] != expected) {
                fputs(source, stderr);
                fail_msg("shader %d, pixel %u: %08x, not %08x", seed, i, pixels[i], expected);
            }
        }
        free(pixels);
        free(source);
        glDeleteProgram(program);
    }
    assert_true(drawn > shader_count * SIZE * SIZE / 2);
}

/* An argument is the number of shaders. */
int main(int argc, char **argv)
{
    if (argc > 1)
        shader_count = (int)strtol(argv[1], NULL, 10);
    const struct CMUnitTest tests[] = {GLES3_TEST(every_pixel_matches_the_interpreter)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
