#include "api/base/debug.h"

#include <stdlib.h>

#include "api/state/context.h"
#include "base/array.h"
#include "base/log.h"

/* GL_DONT_CARE in the pattern matches anything. */
struct debug_rule {
    struct debug_header pattern;
    bool has_id, enabled;
};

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

static bool field_matches(GLenum pattern, GLenum value)
{
    return pattern == GL_DONT_CARE || pattern == value;
}

static bool rule_matches(const struct debug_rule *rule, struct debug_header header)
{
    return field_matches(rule->pattern.source, header.source) &&
           field_matches(rule->pattern.type, header.type) &&
           field_matches(rule->pattern.severity, header.severity) &&
           (!rule->has_id || rule->pattern.id == header.id);
}

static bool passes_rules(const struct debug_state *debug, struct debug_header header)
{
    for (size_t i = debug->rule_count; i-- > 0;) {
        if (rule_matches(&debug->rules[i], header))
            return debug->rules[i].enabled;
    }
    return header.severity != GL_DEBUG_SEVERITY_LOW;
}

static int compare_ids(const void *left, const void *right)
{
    const struct debug_rule *a = left, *b = right;
    return (a->pattern.id > b->pattern.id) - (a->pattern.id < b->pattern.id);
}

static bool is_overridden(const struct debug_rule *old, const struct debug_rule *sorted, size_t count)
{
    if (!sorted->has_id)
        return rule_matches(sorted, old->pattern);
    const struct debug_rule *rule = bsearch(old, sorted, count, sizeof(*sorted), compare_ids);
    return old->has_id && rule && rule_matches(rule, old->pattern);
}

/*
 * Takes in `count` rules that lie behind the last and differ only in their ids. It drops the rules of the
 * current group that they override, so that repeated calls take no room.
 */
static void adopt_rules(struct debug_state *debug, size_t count)
{
    struct debug_rule *added = &debug->rules[debug->rule_count];
    qsort(added, count, sizeof(*added), compare_ids);
    size_t kept = debug->group_count ? debug->groups[debug->group_count - 1].first_rule : 0;
    for (size_t i = kept; i < debug->rule_count; i++) {
        if (!is_overridden(&debug->rules[i], added, count))
            debug->rules[kept++] = debug->rules[i];
    }
    for (size_t i = 0; i < count; i++) {
        if (i + 1 == count || compare_ids(&added[i], &added[i + 1]) != 0)
            debug->rules[kept++] = added[i];
    }
    debug->rule_count = kept;
}

/* Its text is NULL when memory runs out. */
static struct debug_message make_message(struct debug_header header, const char *text, size_t length)
{
    length = MIN(length, (size_t)MAX_DEBUG_MESSAGE_LENGTH - 1);
    char *copy = calloc(length + 1, 1);
    if (copy)
        memcpy(copy, text, length);
    return (struct debug_message){header, (GLsizei)length, copy};
}

bool debug_listening(const struct context *ctx)
{
    return ctx->debug.enabled || ctx->debug.printing;
}

void debug_send(struct context *ctx, struct debug_header header, const char *text, size_t length)
{
    struct debug_state *debug = &ctx->debug;
    length = MIN(length, (size_t)MAX_DEBUG_MESSAGE_LENGTH - 1);
    if (debug->printing && !(debug->enabled && debug->callback))
        log_line("%.*s", (int)length, text);
    if (!debug->enabled || !passes_rules(debug, header))
        return;

    if (debug->callback) {
        /* On the stack, so that a lack of memory can be reported. */
        char terminated[MAX_DEBUG_MESSAGE_LENGTH];
        memcpy(terminated, text, length);
        terminated[length] = '\0';
        debug->callback(header.source, header.type, header.id, header.severity, (GLsizei)length, terminated,
                        debug->user_data);
    } else if (debug->logged < MAX_DEBUG_LOGGED_MESSAGES) {
        struct debug_message message = make_message(header, text, length);
        if (message.text)
            debug->log[debug->logged++] = message;
    }
}

void debug_state_destroy(struct debug_state *debug)
{
    for (unsigned i = 0; i < debug->logged; i++)
        free(debug->log[i].text);
    for (unsigned i = 0; i < debug->group_count; i++)
        free(debug->groups[i].message.text);
    free(debug->rules);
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
    adopt_rules(debug, added);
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
    struct debug_group group = {make_message(header, message, length), debug->rule_count};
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
