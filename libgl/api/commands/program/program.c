/* Program objects (OpenGL 2.1, section 2.15.2). */
#include <stdlib.h>

#include "api/commands/program/functions.h"
#include "api/commands/program/program.h"
#include "base/array.h"

static void free_bindings(struct glsl_binding_list *list)
{
    for (size_t i = 0; i < list->count; i++)
        free(list->items[i].name);
    free(list->items);
}

static void free_captures(struct glsl_capture_list *list)
{
    for (size_t i = 0; i < list->count; i++)
        free(list->names[i]);
    free(list->names);
}

static void destroy_program(struct object *object)
{
    struct program *program = (struct program *)object;
    for (size_t i = 0; i < program->shader_count; i++)
        object_release(&program->shaders[i]->base.object);
    glsl_program_release(program->link);
    glsl_program_release(program->executable);
    free(program->shaders);
    free_bindings(&program->attributes);
    free_bindings(&program->outputs);
    free_captures(&program->captures);
    free(program);
}

GLuint api_CreateProgram(struct context *ctx)
{
    struct program *program = calloc(1, sizeof(*program));
    REQUIRE_MEMORY_OR(0, program);
    return program_object_add(ctx, &program->base, GL_PROGRAM, destroy_program);
}

void api_AttachShader(struct context *ctx, GLuint program, GLuint shader)
{
    struct program *object = program_find(ctx, program);
    struct shader_object *added = object ? shader_object_find(ctx, shader) : NULL;
    if (!added)
        return;
    for (size_t i = 0; i < object->shader_count; i++) {
        REQUIRE(object->shaders[i] != added, GL_INVALID_OPERATION, "shader %u is already attached", shader);
        REQUIRE(ctx->offer.api == API_DESKTOP || object->shaders[i]->stage != added->stage,
                GL_INVALID_OPERATION, "a shader of the same type as %u is already attached", shader);
    }
    REQUIRE_MEMORY(ARRAY_RESERVE(object->shaders, object->shader_capacity, object->shader_count + 1));
    object->shaders[object->shader_count++] = added;
    program_object_use(&added->base);
}

void api_DetachShader(struct context *ctx, GLuint program, GLuint shader)
{
    struct program *object = program_find(ctx, program);
    struct shader_object *removed = object ? shader_object_find(ctx, shader) : NULL;
    if (!removed)
        return;
    size_t i = 0;
    while (i < object->shader_count && object->shaders[i] != removed)
        i++;
    REQUIRE(i < object->shader_count, GL_INVALID_OPERATION, "shader %u is not attached", shader);
    for (object->shader_count--; i < object->shader_count; i++)
        object->shaders[i] = object->shaders[i + 1];
    program_object_drop(&ctx->shared->programs, &removed->base);
}

void api_GetAttachedShaders(struct context *ctx, GLuint program, GLsizei maxCount, GLsizei *count,
                            GLuint *shaders)
{
    REQUIRE(maxCount >= 0, GL_INVALID_VALUE, "maxCount %d is negative", maxCount);
    const struct program *object = program_find(ctx, program);
    if (!object)
        return;
    size_t returned = MIN((size_t)maxCount, object->shader_count);
    for (size_t i = 0; shaders && i < returned; i++)
        shaders[i] = object->shaders[i]->base.object.name;
    if (count)
        *count = (GLsizei)returned;
}

static void bind_name(struct context *ctx, struct glsl_binding_list *list, const char *name, GLuint location,
                      GLuint limit, bool second_source)
{
    REQUIRE(strncmp(name, "gl_", 3) != 0, GL_INVALID_OPERATION, "name starts with gl_");
    REQUIRE(location < limit, GL_INVALID_VALUE, "location %u is not below %u", location, limit);
    for (size_t i = 0; i < list->count; i++) {
        if (strcmp(list->items[i].name, name) == 0) {
            list->items[i].location = location;
            list->items[i].second_source = second_source;
            return;
        }
    }
    REQUIRE_MEMORY(ARRAY_RESERVE(list->items, list->capacity, list->count + 1));
    char *copy = strdup(name);
    REQUIRE_MEMORY(copy);
    list->items[list->count++] = (struct glsl_binding){copy, location, second_source};
}

void api_BindAttribLocation(struct context *ctx, GLuint program, GLuint index, const GLchar *name)
{
    struct program *object = program_find(ctx, program);
    if (object && name)
        bind_name(ctx, &object->attributes, name, index, MAX_GENERIC_ATTRIBUTES, false);
}

void api_BindFragDataLocationIndexed(struct context *ctx, GLuint program, GLuint colorNumber, GLuint index,
                                     const GLchar *name)
{
    struct program *object = program_find(ctx, program);
    if (!object || !name)
        return;
    REQUIRE(index < 2, GL_INVALID_VALUE, "index %u is neither 0 nor 1", index);
    bind_name(ctx, &object->outputs, name, colorNumber, index ? MAX_DUAL_SOURCE_BUFFERS : MAX_COLOR_BUFFERS,
              index);
}

static bool check_capture_spacers(struct context *ctx, GLsizei count, const GLchar *const *varyings,
                                  bool separate)
{
    unsigned buffers = 1;
    for (GLsizei i = 0; i < count; i++) {
        int skipped = glsl_capture_spacer(varyings[i]);
        REQUIRE_OR(false, skipped < 0 || !separate, GL_INVALID_OPERATION, "%s needs GL_INTERLEAVED_ATTRIBS",
                   varyings[i]);
        buffers += skipped == 0;
    }
    REQUIRE_OR(false, buffers <= GLSL_MAX_FEEDBACK_BUFFERS, GL_INVALID_OPERATION,
               "the varyings go to %u buffers", buffers);
    return true;
}

void program_set_captures(struct context *ctx, struct program *program, const char *const *names,
                          size_t count, bool separate)
{
    struct glsl_capture_list list = {.names = calloc(count + 1, sizeof(char *)), .separate = separate};
    REQUIRE_MEMORY(list.names);
    for (; list.count < count; list.count++) {
        if (!(list.names[list.count] = strdup(names[list.count]))) {
            free_captures(&list);
            api_out_of_memory(ctx);
            return;
        }
    }
    free_captures(&program->captures);
    program->captures = list;
}

void api_TransformFeedbackVaryings(struct context *ctx, GLuint program, GLsizei count,
                                   const GLchar *const *varyings, GLenum bufferMode)
{
    bool separate = bufferMode == GL_SEPARATE_ATTRIBS;
    REQUIRE_ENUM(separate || bufferMode == GL_INTERLEAVED_ATTRIBS, bufferMode);
    REQUIRE(count >= 0 && (!separate || count <= GLSL_MAX_FEEDBACK_BUFFERS), GL_INVALID_VALUE,
            "count %d is negative, or above the number of buffers", count);
    struct program *object = program_find(ctx, program);
    if (!object)
        return;
    for (GLsizei i = 0; i < count; i++)
        REQUIRE(varyings && varyings[i], GL_INVALID_VALUE, "varyings[%d] is NULL", i);
    if (ctx->offer.has.ARB_transform_feedback3 && !check_capture_spacers(ctx, count, varyings, separate))
        return;
    program_set_captures(ctx, object, varyings, count, separate);
}

static struct glsl_program *link_shaders(const struct context *ctx, const struct program *program)
{
    struct glsl_unit **units = calloc(program->shader_count + 1, sizeof(struct glsl_unit *));
    if (!units)
        return NULL;
    for (size_t i = 0; i < program->shader_count; i++)
        units[i] = program->shaders[i]->unit;
    struct glsl_program *link = glsl_link(&(struct glsl_link_request){.units = units,
                                                                      .unit_count = program->shader_count,
                                                                      .attributes = program->attributes,
                                                                      .outputs = program->outputs,
                                                                      .captures = program->captures,
                                                                      .separable = program->separable,
                                                                      .offer = &ctx->offer});
    free(units);
    return link;
}

struct program *program_find_relinkable(struct context *ctx, GLuint name)
{
    struct program *program = program_find(ctx, name);
    REQUIRE_OR(NULL, !program || !program->executable || !program->executable->active_feedbacks,
               GL_INVALID_OPERATION, "transform feedback is using program %u", name);
    return program;
}

void program_take_link(struct context *ctx, struct program *program, struct glsl_program *link)
{
    REQUIRE_MEMORY(link);
    glsl_program_release(program->link);
    program->link = link;
    program->linked_binary_hint = program->binary_hint;
    program->validated = false;
    program->validation_log = NULL;
    if (!link->linked)
        return;

    glsl_program_retain(link);
    glsl_program_release(program->executable);
    program->executable = link;
    ctx->dirty |= DIRTY_PROGRAM;
    share_group_touch(ctx);
}

void api_LinkProgram(struct context *ctx, GLuint program)
{
    struct program *object = program_find_relinkable(ctx, program);
    if (object)
        program_take_link(ctx, object, link_shaders(ctx, object));
}

/* Returns a separable program of that one unit, whose log follows the link's. NULL when memory runs out. */
static struct glsl_program *link_alone(const struct context *ctx, struct glsl_unit *unit)
{
    if (!glsl_unit_compiled(unit))
        return unit ? glsl_program_refuse(glsl_unit_log(unit)) : NULL;
    struct glsl_program *link = glsl_link(&(struct glsl_link_request){
        .units = &unit, .unit_count = 1, .separable = true, .offer = &ctx->offer});
    if (!link || glsl_program_add_log(link, glsl_unit_log(unit)))
        return link;
    glsl_program_release(link);
    return NULL;
}

GLuint api_CreateShaderProgramv(struct context *ctx, GLenum type, GLsizei count, const GLchar *const *strings)
{
    enum stage stage;
    REQUIRE_ENUM_OR(0, shader_type_stage(ctx, type, &stage), type);
    char *source = shader_join_strings(ctx, count, strings, NULL);
    GLuint name = source ? api_CreateProgram(ctx) : 0;
    struct program *program = name ? program_find(ctx, name) : NULL;
    if (program) {
        struct glsl_unit *unit = shader_compile(ctx, source, stage);
        program->separable = true;
        program_take_link(ctx, program, link_alone(ctx, unit));
        glsl_unit_release(unit);
    }
    free(source);
    return name;
}

const struct glsl_program *last_link(struct context *ctx, GLuint name)
{
    const struct program *program = program_find(ctx, name);
    return program ? program_last_link(program) : NULL;
}

const struct glsl_program *linked_program(struct context *ctx, GLuint name)
{
    const struct glsl_program *link = last_link(ctx, name);
    REQUIRE_OR(NULL, !link || link->linked, GL_INVALID_OPERATION, "program %u is not linked", name);
    return link;
}

void api_UseProgram(struct context *ctx, GLuint program)
{
    REQUIRE(!transform_feedback_records(ctx->vertex.transform_feedback), GL_INVALID_OPERATION,
            "transform feedback is active and not paused");
    struct program *object = program ? program_find(ctx, program) : NULL;
    if (program && !object)
        return;
    REQUIRE(!object || program_is_linked(object), GL_INVALID_OPERATION, "program %u is not linked", program);
    program_note_binding(ctx, ALL_STAGES);
    if (object != ctx->program.current)
        program_make_current(ctx, object);
}

void api_ValidateProgram(struct context *ctx, GLuint program)
{
    struct program *object = program_find(ctx, program);
    if (!object)
        return;
    object->validation_log =
        program_is_linked(object) ? program_sampler_conflict(object->link->stages, false) : NULL;
    object->validated = program_is_linked(object) && !object->validation_log;
}

const char *program_log(const struct program *program)
{
    if (program->validation_log)
        return program->validation_log;
    return program->link && program->link->log ? program->link->log : "";
}
