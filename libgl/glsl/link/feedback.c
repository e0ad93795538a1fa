/*
 * This file finds the varyings that transform feedback captures, and their places in its buffers (OpenGL 4.6,
 * section 11.1.2.1). The last stage's layouts choose them if it has any, and else the application's names.
 */
#include <stdlib.h>

#include "glsl/link/link.h"

/* Follows the subscripts and members in `path`, and returns the type at its end, or NULL if there is none. */
static const struct glsl_type *follow(const struct glsl_type *type, const char *path, struct capture *capture)
{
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
    const struct glsl_type *block = variable_vertex_type(
        &link_find_stored(linker, phase_format(phase, "block %.*s", stem, name), stage, STORAGE_OUTPUT)
             ->variable,
        stage->stage);
    for (name += stem; type_is_array(block) && glsl_read_subscript(&name) != UINT32_MAX;)
        block = block->element;
    return block->block && *name == '.' ? global : NULL;
}

int glsl_capture_spacer(const char *name)
{
    static const char *const names[] = {"gl_NextBuffer", "gl_SkipComponents1", "gl_SkipComponents2",
                                        "gl_SkipComponents3", "gl_SkipComponents4"};
    for (size_t i = 0; i < ARRAY_SIZE(names); i++)
        if (strcmp(name, names[i]) == 0)
            return (int)i;
    return -1;
}

/* An entry is a capture as the application sees it. One without a global only takes room. */
struct capture_entry {
    struct capture capture;
    const char *name;
    const struct glsl_type *type;
};

struct capture_plan {
    struct linker *linker;
    struct linked_stage *stage;
    LIST(struct capture_entry) entries;
    uint32_t ends[GLSL_MAX_FEEDBACK_BUFFERS]; /* in words */
    unsigned limit;                           /* for each of those */
    unsigned wide_buffers;                    /* a bit for each that gets a 64-bit value */
};

/* An entry in error is left out, so the limit bounds the search for overlaps. */
static bool add_entry(struct capture_plan *plan, struct capture_entry entry)
{
    struct linker *linker = plan->linker;
    const struct capture *capture = &entry.capture;
    uint32_t end = capture->place + capture->size;
    LINK_REQUIRE_OR(false, end <= plan->limit,
                    "limit exceeded: more than %u components for transform feedback buffer %u", plan->limit,
                    capture->buffer);
    for (size_t i = 0; capture->global && i < plan->entries.count; i++) {
        const struct capture *other = &plan->entries.items[i].capture;
        if (!other->global)
            continue;
        LINK_REQUIRE_OR(false, !overlap(other, capture), "transform feedback varying `%s' is captured twice",
                        entry.name);
        if (other->buffer != capture->buffer)
            continue;
        LINK_REQUIRE_OR(false, other->place >= end || capture->place >= other->place + other->size,
                        "`%s' and `%s' overlap in transform feedback buffer %u", plan->entries.items[i].name,
                        entry.name, capture->buffer);
        LINK_REQUIRE_OR(false,
                        other->global->variable.layout.stream == capture->global->variable.layout.stream,
                        "`%s' and `%s' go to one transform feedback buffer from different streams",
                        plan->entries.items[i].name, entry.name);
    }
    plan->ends[capture->buffer] = MAX(plan->ends[capture->buffer], end);
    LIST_ADD(&linker->phase, plan->entries, entry);
    return true;
}

static bool add_named(struct capture_plan *plan, const char *name, unsigned buffer)
{
    struct linker *linker = plan->linker;
    const char *path;
    struct global *global = find_output(linker, plan->stage, name, &path);
    LINK_REQUIRE_OR(false, global, "transform feedback varying `%s' is not an output of the %s shader", name,
                    stage_name(plan->stage->stage));
    struct capture capture = {global, 0, input_size(global, plan->stage->stage), buffer, plan->ends[buffer]};
    const struct glsl_type *type =
        follow(variable_vertex_type(&global->variable, plan->stage->stage), path, &capture);
    LINK_REQUIRE_OR(false, type, "transform feedback varying `%s' is no part of `%s'", name,
                    global->variable.name);
    LINK_REQUIRE_OR(false, type_is_basic(type_without_array(type)),
                    "transform feedback varying `%s' has type %s, expected one of its parts", name,
                    type->name);
    global->captured = true;
    return add_entry(plan, (struct capture_entry){capture, name, type});
}

static bool plan_by_names(struct capture_plan *plan, const struct glsl_capture_list *wanted)
{
    struct linker *linker = plan->linker;
    bool has_spacers = linker->request->offer->has.ARB_transform_feedback3 && !wanted->separate;
    plan->limit = wanted->separate ? GLSL_MAX_SEPARATE_COMPONENTS : GLSL_MAX_INTERLEAVED_COMPONENTS;
    bool valid = true;
    for (size_t i = 0, buffer = 0; i < wanted->count; i++) {
        LINK_REQUIRE_OR(false, buffer < GLSL_MAX_FEEDBACK_BUFFERS,
                        "limit exceeded: more than %u transform feedback buffers", GLSL_MAX_FEEDBACK_BUFFERS);
        const char *name = phase_format(&linker->phase, "%s", wanted->names[i]);
        int skipped = has_spacers ? glsl_capture_spacer(name) : -1;
        const struct capture gap = {.size = skipped, .buffer = buffer, .place = plan->ends[buffer]};
        valid &= skipped < 0 ? add_named(plan, name, buffer)
                             : add_entry(plan, (struct capture_entry){gap, name, &type_void});
        buffer += wanted->separate || skipped == 0;
    }
    return valid;
}

/* Adds each array of a basic type, and each such value, that `entry` holds. */
static bool add_parts(struct capture_plan *plan, struct capture_entry entry)
{
    struct phase *phase = &plan->linker->phase;
    const struct glsl_type *type = entry.type;
    entry.capture.size = type->size;
    if (type_is_basic(type_without_array(type)))
        return add_entry(plan, entry);
    struct capture_entry part = entry;
    for (uint32_t i = 0; i < type->length; i++) {
        part.type = type->fields ? type->fields[i].type : type->element;
        part.name = type->fields ? phase_format(phase, "%s.%s", entry.name, type->fields[i].name)
                                 : phase_format(phase, "%s[%u]", entry.name, i);
        part.capture.place = align_up(part.capture.place, type_contains_64bit(part.type) ? 2 : 1);
        if (!add_parts(plan, part))
            return false;
        part.capture.offset += part.type->size;
        part.capture.place += type_captured_words(part.type);
    }
    return true;
}

/* `block` is the arrays of blocks that the member still lies in, and `entry` is named after those so far. */
static bool add_member(struct capture_plan *plan, struct capture_entry entry, const struct glsl_type *block,
                       unsigned *next_buffer)
{
    struct phase *phase = &plan->linker->phase;
    if (!type_is_array(block)) {
        entry.name =
            phase_format(phase, "%s%s", entry.name, strchr(entry.capture.global->variable.name, '.'));
        entry.capture.buffer = (*next_buffer)++;
        return add_parts(plan, entry);
    }
    for (uint32_t i = 0; i < block->length; i++) {
        struct capture_entry element = {entry.capture, phase_format(phase, "%s[%u]", entry.name, i),
                                        entry.type->element};
        element.capture.offset += i * element.type->size;
        if (!add_member(plan, element, block->element, next_buffer))
            return false;
    }
    return true;
}

static bool add_laid_out(struct capture_plan *plan, struct global *global)
{
    struct linker *linker = plan->linker;
    const struct variable *variable = &global->variable;
    unsigned buffer = variable->layout.xfb_buffer;
    struct capture_entry entry = {
        {global, 0, 0, buffer, variable->layout.xfb_offset / sizeof(float)}, variable->name, variable->type};
    global->captured = true;
    plan->wide_buffers |= type_contains_64bit(variable->type) << buffer;
    if (variable->block && !variable->anonymous) {
        const char *name = phase_format(&linker->phase, "block %s", variable->block->name);
        entry.name = variable->block->name;
        bool added = add_member(
            plan, entry, link_find_stored(linker, name, plan->stage, STORAGE_OUTPUT)->variable.type, &buffer);
        if (type_contains_64bit(variable->type))
            plan->wide_buffers |= BIT(buffer) - BIT(variable->layout.xfb_buffer);
        return added;
    }
    if (variable->block)
        entry.name = strchr(variable->name, '.') + 1;
    return add_parts(plan, entry);
}

static int compare_places(const void *left, const void *right)
{
    const struct capture *a = left, *b = right;
    return a->buffer != b->buffer ? (int)a->buffer - (int)b->buffer : (int)a->place - (int)b->place;
}

static bool plan_by_layouts(struct capture_plan *plan, const struct feedback_settings *settings)
{
    struct linker *linker = plan->linker;
    /* Where units disagree, a member's type and layout may not suit its block. */
    if (linker->phase.error_count)
        return false;
    plan->limit = GLSL_MAX_INTERLEAVED_COMPONENTS;
    for (size_t i = 0; i < plan->stage->globals.count; i++) {
        struct global *global = plan->stage->globals.items[i];
        if (global->variable.layout.given & LAYOUT_XFB_OFFSET && !variable_is_block(&global->variable) &&
            !add_laid_out(plan, global))
            return false;
    }
    for (unsigned i = 0; i < GLSL_MAX_FEEDBACK_BUFFERS; i++) {
        unsigned alignment = plan->wide_buffers & BIT(i) ? 2 : 1;
        uint32_t stride = settings->given & BIT(i) ? settings->strides[i] / sizeof(float)
                                                   : align_up(plan->ends[i], alignment);
        LINK_REQUIRE_OR(false, plan->ends[i] <= stride,
                        "the varyings of transform feedback buffer %u reach past its stride", i);
        LINK_REQUIRE_OR(
            false, stride % alignment == 0,
            "transform feedback buffer %u holds 64-bit values, and its stride is no multiple of 8", i);
        plan->ends[i] = stride;
    }
    if (plan->entries.count)
        qsort(plan->entries.items, plan->entries.count, sizeof(*plan->entries.items), compare_places);
    return true;
}

static struct feedback_settings merge_settings(struct linker *linker, const struct linked_stage *stage)
{
    struct feedback_settings merged = {0};
    for (size_t i = 0; i < stage->units.count; i++) {
        const struct feedback_settings *own = &stage->units.items[i].unit->feedback;
        merged.in_use |= own->in_use;
        FOR_EACH_BIT(buffer, own->given)
            LINK_CHECK(feedback_settings_give(&merged, buffer, own->strides[buffer]),
                       "%s shaders disagree on the stride of transform feedback buffer %u",
                       stage_name(stage->stage), (unsigned)buffer);
    }
    return merged;
}

/* Takes the captures in the order of their buffers and places. `streamed` counts the words of those before.
 */
static const struct glsl_member *place_capture(const struct capture_plan *plan, const struct capture *capture,
                                               uint32_t streamed)
{
    struct phase *phase = &plan->linker->phase;
    struct glsl_program *program = plan->linker->program;
    struct stream_layout *layout = &program->feedback.layouts[capture->buffer];
    if (!(program->feedback.buffers & BIT(capture->buffer))) {
        program->feedback.buffers |= BIT(capture->buffer);
        *layout = (struct stream_layout){.first_word = streamed,
                                         .stride = plan->ends[capture->buffer],
                                         .stream = capture->global->variable.layout.stream};
        LIST_ADD(phase, program->feedback_buffers,
                 (struct glsl_block){.size = layout->stride, .binding = capture->buffer});
    }
    for (uint32_t word = capture->place; word < capture->place + capture->size; word++)
        layout->written[word / 64] |= BIT64(word % 64);
    LIST_ADD(phase, plan->stage->captures, *capture);

    struct glsl_member *member = PHASE_NEW(phase, struct glsl_member);
    *member = (struct glsl_member){.block = program->feedback_buffers.count - 1, .offset = capture->place};
    return member;
}

static void carry_out(const struct capture_plan *plan)
{
    struct linker *linker = plan->linker;
    uint32_t streamed = 0;
    for (size_t i = 0; i < plan->entries.count; i++) {
        const struct capture_entry *entry = &plan->entries.items[i];
        const struct capture *capture = &entry->capture;
        struct glsl_resource resource = {.name = entry->name,
                                         .type = type_without_array(entry->type),
                                         .length = capture->size,
                                         .location = -1};
        if (capture->global) {
            resource.length = type_is_array(entry->type) ? capture->size / resource.type->size : 0;
            resource.member = place_capture(plan, capture, streamed);
            streamed += capture->size;
        }
        LIST_ADD(&linker->phase, linker->program->captures, resource);
    }
    LINK_LIMIT(streamed, MAX_STREAMED_WORDS, "components for transform feedback from the %s shader",
               stage_name(plan->stage->stage));
}

void link_captures(struct linker *linker, struct linked_stage *stage)
{
    const struct glsl_capture_list *wanted = &linker->request->captures;
    /* OpenGL lets a program capture from a control shader, though nothing can draw with that. */
    if (!stage || (stage->stage == STAGE_TESS_CONTROL && (linker->es_version || !wanted->count))) {
        LINK_CHECK(!wanted->count, "transform feedback needs a vertex, evaluation or geometry shader");
        return;
    }
    struct capture_plan plan = {.linker = linker, .stage = stage};
    const struct feedback_settings settings = merge_settings(linker, stage);
    bool by_layouts = settings.in_use && stage->stage != STAGE_TESS_CONTROL;
    if (by_layouts ? plan_by_layouts(&plan, &settings) : plan_by_names(&plan, wanted))
        carry_out(&plan);
}
