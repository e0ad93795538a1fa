/* This file finds the varyings that transform feedback captures (OpenGL ES 3.0, section 2.12.8). */
#include "glsl/link/link.h"

/* Follows the subscripts and members in `path`, and returns the type at its end, or NULL if there is none. */
static const struct glsl_type *follow(const char *path, struct capture *capture)
{
    const struct glsl_type *type = capture->global->variable.type;
    while (*path) {
        if (*path == '.') {
            size_t length = strcspn(++path, ".[");
            const struct glsl_field *field = type_find_field(type, path, length);
            if (!field)
                return NULL;
            path += length;
            type = field->type;
            capture->offset += field->offset;
            capture->size = type->size;
        } else {
            uint32_t index = glsl_read_subscript(&path);
            if (!type_is_array(type) || index >= capture->size / type->element->size)
                return NULL;
            type = type->element;
            capture->offset += index * type->size;
            capture->size = type->size;
        }
    }
    return type;
}

static bool overlap(const struct capture *a, const struct capture *b)
{
    return a->global == b->global && a->offset < b->offset + b->size && b->offset < a->offset + a->size;
}

/* A member of a block that has no instance name goes by its own name. */
static struct global *find_by_bare_name(struct linker *linker, const struct linked_stage *stage,
                                        const char *name)
{
    for (size_t i = 0; i < stage->globals.count; i++) {
        const struct variable *variable = &stage->globals.items[i]->variable;
        if (variable->block && variable->anonymous && variable->storage == STORAGE_OUTPUT &&
            strcmp(strchr(variable->name, '.') + 1, name) == 0)
            return stage->globals.items[i];
    }
    return link_find_stored(linker, name, stage, STORAGE_OUTPUT);
}

/* Returns the output that `name` starts with, or NULL, and the path within it. "B[1].x[2]" is "[1][2]" of
 * B.x. */
static struct global *find_output(struct linker *linker, const struct linked_stage *stage, const char *name,
                                  const char **path)
{
    struct phase *phase = &linker->phase;
    int stem = (int)MIN(strcspn(name, ".["), INT32_MAX), dot = (int)MIN(strcspn(name, "."), INT32_MAX);
    struct global *global = find_by_bare_name(linker, stage, phase_format(phase, "%.*s", stem, name));
    *path = name + stem;
    if (global || name[dot] != '.')
        return global && !variable_is_block(&global->variable) ? global : NULL;
    const char *member = name + dot + 1;
    int length = (int)MIN(strcspn(member, ".["), INT32_MAX);
    *path = phase_format(phase, "%.*s%s", dot - stem, name + stem, member + length);
    global = link_find_stored(linker, phase_format(phase, "%.*s.%.*s", stem, name, length, member), stage,
                              STORAGE_OUTPUT);
    if (!global || global->variable.anonymous)
        return NULL;
    /* The name must choose one block out of an array of them. */
    const struct glsl_type *block =
        link_find_stored(linker, phase_format(phase, "block %.*s", stem, name), stage, STORAGE_OUTPUT)
            ->variable.type;
    for (name += stem; type_is_array(block) && glsl_read_subscript(&name) != UINT32_MAX;)
        block = block->element;
    return block->block && *name == '.' ? global : NULL;
}

/* Returns how many words it has, or 0 after an error. */
static uint32_t add_capture(struct linker *linker, struct linked_stage *stage, const char *name)
{
    struct phase *phase = &linker->phase;
    const char *path;
    struct global *global = find_output(linker, stage, name, &path);
    LINK_REQUIRE_OR(0, global, "transform feedback varying `%s' is not an output of the %s shader", name,
                    stage_name(stage->stage));
    struct capture capture = {global, 0, global->size};
    const struct glsl_type *type = follow(path, &capture);
    LINK_REQUIRE_OR(0, type, "transform feedback varying `%s' is no part of `%s'", name,
                    global->variable.name);
    const struct glsl_type *element = type_without_array(type);
    LINK_REQUIRE_OR(0, type_is_basic(element),
                    "transform feedback varying `%s' has type %s, expected one of its parts", name,
                    type->name);
    for (size_t i = 0; i < stage->captures.count; i++)
        LINK_REQUIRE_OR(0, !overlap(&stage->captures.items[i], &capture),
                        "transform feedback varying `%s' is captured twice", name);

    global->captured = true;
    LIST_ADD(phase, stage->captures, capture);
    LIST_ADD(phase, linker->program->captures,
             (struct glsl_resource){.name = phase_format(phase, "%s", name),
                                    .type = element,
                                    .length = type_is_array(type) ? capture.size / element->size : 0,
                                    .location = -1});
    return capture.size;
}

void link_captures(struct linker *linker, struct linked_stage *stage)
{
    const struct glsl_capture_list *wanted = &linker->request->captures;
    struct glsl_feedback *feedback = &linker->program->feedback;
    if (!wanted->count)
        return;
    LINK_REQUIRE(stage, "transform feedback needs a vertex shader");
    ASSERT(!wanted->separate || wanted->count <= GLSL_MAX_FEEDBACK_BUFFERS);

    unsigned limit = wanted->separate ? GLSL_MAX_SEPARATE_COMPONENTS : GLSL_MAX_INTERLEAVED_COMPONENTS;
    feedback->buffer_count = wanted->separate ? wanted->count : 1;
    /* Stopping at the limit also bounds the search for overlaps. */
    for (size_t i = 0; i < wanted->count && (wanted->separate || feedback->words[0] <= limit); i++)
        feedback->words[wanted->separate ? i : 0] += add_capture(linker, stage, wanted->names[i]);
    for (unsigned i = 0; i < feedback->buffer_count; i++)
        LINK_LIMIT(feedback->words[i], limit, "components for transform feedback buffer %u", i);
}
