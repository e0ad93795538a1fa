#include "api/state/debug.h"

#include <stdlib.h>

#include "api/state/context.h"
#include "base/log.h"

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

void debug_adopt_rules(struct debug_state *debug, size_t count)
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

struct debug_message debug_message_make(struct debug_header header, const char *text, size_t length)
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
        struct debug_message message = debug_message_make(header, text, length);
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
