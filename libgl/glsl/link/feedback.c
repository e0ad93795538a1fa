/* The varyings that transform feedback captures (OpenGL ES 3.0, section 2.12.8). */
#include "glsl/link/link.h"

/* Follows the subscripts and members in `path` to the type at its end. NULL if there is no such part. */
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

/* Returns how many words it has. */
static uint32_t add_capture(struct linker *linker, const char *name)
{
    struct job *job = &linker->job;
    size_t stem = strcspn(name, ".[");
    struct global *global =
        link_find_global(linker, job_format(job, "%.*s", (int)MIN(stem, INT32_MAX), name), BIT(STAGE_VERTEX));
    LINK_CHECK(global && global->variable.storage == STORAGE_OUTPUT,
               "transform feedback varying `%s' is not an output of the vertex shader", name);
    struct capture capture = {global, 0, global->size};
    const struct glsl_type *type = follow(name + stem, &capture);
    LINK_CHECK(type, "transform feedback varying `%s' is no part of `%s'", name, global->variable.name);
    const struct glsl_type *element = type_without_array(type);
    LINK_CHECK(type_is_basic(element),
               "transform feedback varying `%s' has type %s, expected one of its parts", name, type->name);
    for (size_t i = 0; i < linker->captures.count; i++)
        LINK_CHECK(!overlap(&linker->captures.items[i], &capture),
                   "transform feedback varying `%s' is captured twice", name);

    global->captured = true;
    LIST_ADD(job, linker->captures, capture);
    LIST_ADD(job, linker->program->captures,
             (struct glsl_resource){.name = job_format(job, "%s", name),
                                    .type = element,
                                    .length = type_is_array(type) ? capture.size / element->size : 0,
                                    .location = -1});
    return capture.size;
}

void link_captures(struct linker *linker)
{
    const struct glsl_capture_list *wanted = &linker->request->captures;
    struct glsl_feedback *feedback = &linker->program->feedback;
    for (size_t i = 0; i < wanted->count; i++) {
        size_t buffer = wanted->separate ? i : 0;
        job_check_limit(&linker->job, buffer + 1, GLSL_MAX_FEEDBACK_BUFFERS, "transform feedback buffers");
        feedback->buffer_count = buffer + 1;
        feedback->words[buffer] += add_capture(linker, wanted->names[i]);
        job_check_limit(&linker->job, feedback->words[buffer],
                        wanted->separate ? GLSL_MAX_SEPARATE_COMPONENTS : GLSL_MAX_INTERLEAVED_COMPONENTS,
                        "components for one transform feedback buffer");
    }
}

void link_feedback_stage(struct linker *linker)
{
    if (!linker->captures.count)
        return;
    struct linked_stage *stage = JOB_NEW(&linker->job, struct linked_stage);
    *stage = *linker->stages[STAGE_VERTEX];
    stage->captures = linker->captures;
    stage->base.shader.id = shader_new_id();
    linker->program->feedback.shader = &stage->base.shader;
}
