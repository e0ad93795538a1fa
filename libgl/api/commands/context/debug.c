/* The commands of debug output (KHR_debug and ARB_debug_output). */
#include <stdlib.h>

#include "api/state/context.h"
#include "base/array.h"

static bool is_source(GLenum source)
{
    return source >= GL_DEBUG_SOURCE_API && source <= GL_DEBUG_SOURCE_OTHER;
}

static bool is_application_source(GLenum source)
{
    return source == GL_DEBUG_SOURCE_APPLICATION || source == GL_DEBUG_SOURCE_THIRD_PARTY;
}

static bool is_type(GLenum type)
{
    return (type >= GL_DEBUG_TYPE_ERROR && type <= GL_DEBUG_TYPE_OTHER) ||
           (type >= GL_DEBUG_TYPE_MARKER && type <= GL_DEBUG_TYPE_POP_GROUP);
}

static bool is_severity(GLenum severity)
{
    return (severity >= GL_DEBUG_SEVERITY_HIGH && severity <= GL_DEBUG_SEVERITY_LOW) ||
           severity == GL_DEBUG_SEVERITY_NOTIFICATION;
}

bool debug_measure(struct context *ctx, const char *text, GLsizei *length, GLsizei limit)
{
    REQUIRE_OR(false, text, GL_INVALID_VALUE, "the text is NULL");
    if (*length < 0)
        *length = (GLsizei)strnlen(text, limit);
    REQUIRE_OR(false, *length < limit, GL_INVALID_VALUE, "the text must be shorter than %d characters",
               limit);
    return true;
}

void api_DebugMessageCallback(struct context *ctx, GLDEBUGPROC callback, const void *userParam)
{
    ctx->debug.callback = callback;
    ctx->debug.user_data = userParam;
}

void api_DebugMessageControl(struct context *ctx, GLenum source, GLenum type, GLenum severity, GLsizei count,
                             const GLuint *ids, GLboolean enabled)
{
    REQUIRE(count >= 0, GL_INVALID_VALUE, "count %d is negative", count);
    REQUIRE_ENUM(source == GL_DONT_CARE || is_source(source), source);
    REQUIRE_ENUM(type == GL_DONT_CARE || is_type(type), type);
    REQUIRE_ENUM(severity == GL_DONT_CARE || is_severity(severity), severity);
    REQUIRE(count == 0 || (source != GL_DONT_CARE && type != GL_DONT_CARE && severity == GL_DONT_CARE),
            GL_INVALID_OPERATION, "ids need a source and a type, and severity must be GL_DONT_CARE");
    if (count > 0 && !ids)
        return;
    struct debug_state *debug = &ctx->debug;
    size_t added = MAX(count, 1);
    REQUIRE_MEMORY(ARRAY_RESERVE(debug->rules, debug->rule_capacity, debug->rule_count + added));

    for (size_t i = 0; i < added; i++) {
        debug->rules[debug->rule_count + i] = (struct debug_rule){
            {source, type, severity, count ? ids[i] : 0}, .has_id = count > 0, .enabled = enabled};
    }
    debug_adopt_rules(debug, added);
}

void api_DebugMessageInsert(struct context *ctx, GLenum source, GLenum type, GLuint id, GLenum severity,
                            GLsizei length, const GLchar *buf)
{
    REQUIRE_ENUM(is_application_source(source), source);
    REQUIRE_ENUM(is_type(type), type);
    REQUIRE_ENUM(is_severity(severity), severity);
    if (debug_measure(ctx, buf, &length, MAX_DEBUG_MESSAGE_LENGTH))
        debug_send(ctx, (struct debug_header){source, type, severity, id}, buf, length);
}

GLuint api_GetDebugMessageLog(struct context *ctx, GLuint count, GLsizei bufSize, GLenum *sources,
                              GLenum *types, GLuint *ids, GLenum *severities, GLsizei *lengths,
                              GLchar *messageLog)
{
    REQUIRE_OR(0, bufSize >= 0 || !messageLog, GL_INVALID_VALUE, "bufSize %d is negative", bufSize);
    struct debug_state *debug = &ctx->debug;
    GLuint taken = 0;
    for (; taken < MIN(count, debug->logged); taken++) {
        const struct debug_message *message = &debug->log[taken];
        GLsizei size = message->length + 1;
        if (messageLog) {
            if (size > bufSize)
                break;
            memcpy(messageLog, message->text, size);
            messageLog += size;
            bufSize -= size;
        }
        if (sources)
            sources[taken] = message->header.source;
        if (types)
            types[taken] = message->header.type;
        if (ids)
            ids[taken] = message->header.id;
        if (severities)
            severities[taken] = message->header.severity;
        if (lengths)
            lengths[taken] = size;
        free(message->text);
    }
    debug->logged -= taken;
    memmove(debug->log, debug->log + taken, debug->logged * sizeof(debug->log[0]));
    return taken;
}

void api_PushDebugGroup(struct context *ctx, GLenum source, GLuint id, GLsizei length, const GLchar *message)
{
    struct debug_state *debug = &ctx->debug;
    REQUIRE_ENUM(is_application_source(source), source);
    if (!debug_measure(ctx, message, &length, MAX_DEBUG_MESSAGE_LENGTH))
        return;
    REQUIRE(debug->group_count < ARRAY_SIZE(debug->groups), GL_STACK_OVERFLOW, "the group stack is full");
    struct debug_header header = {source, GL_DEBUG_TYPE_PUSH_GROUP, GL_DEBUG_SEVERITY_NOTIFICATION, id};
    struct debug_group group = {debug_message_make(header, message, length), debug->rule_count};
    REQUIRE_MEMORY(group.message.text);

    debug->groups[debug->group_count++] = group;
    debug_send(ctx, header, message, length);
}

void api_PopDebugGroup(struct context *ctx)
{
    struct debug_state *debug = &ctx->debug;
    REQUIRE(debug->group_count > 0, GL_STACK_UNDERFLOW, "no group has been pushed");
    struct debug_group group = debug->groups[--debug->group_count];
    debug->rule_count = group.first_rule;
    group.message.header.type = GL_DEBUG_TYPE_POP_GROUP;
    debug_send(ctx, group.message.header, group.message.text, group.message.length);
    free(group.message.text);
}
