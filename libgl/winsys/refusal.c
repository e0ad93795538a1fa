#include "winsys/refusal.h"

#include <stdarg.h>
#include <stdio.h>

#include "base/hash.h"
#include "base/log.h"
#include "winsys/client.h"

enum { MAX_LINES = 16 };

/* The hashes of the lines that have been printed. */
static struct {
    uint64_t hashes[MAX_LINES];
    unsigned count;
} printed[REFUSAL_KIND_COUNT];

void phrase_add(struct phrase *phrase, const char *separator, const char *format, ...)
{
    size_t length = strlen(phrase->text);
    snprintf(phrase->text + length, sizeof(phrase->text) - length, "%s", length ? separator : "");
    length = strlen(phrase->text);

    va_list arguments;
    va_start(arguments, format);
    vsnprintf(phrase->text + length, sizeof(phrase->text) - length, format, arguments);
    va_end(arguments);
}

void refusal_report(enum refusal_kind kind, const char *call, const char *asked, const char *offered)
{
    char line[3 * sizeof(struct phrase)];
    snprintf(line, sizeof(line), "%s was asked for %s; Tessera has %s", call, asked, offered);
    uint64_t hash = hash_bytes(line, strlen(line));

    unsigned *count = &printed[kind].count;
    for (unsigned i = 0; i < *count; i++) {
        if (printed[kind].hashes[i] == hash)
            return;
    }
    if (*count == MAX_LINES)
        return;
    printed[kind].hashes[(*count)++] = hash;
    log_line("%s%s", line, *count == MAX_LINES ? " (further refusals of this kind are not reported)" : "");
}

void refusal_report_context(const char *call, const struct context_wish *wish)
{
    const struct {
        bool wanted;
        const char *name;
    } features[] = {
        {wish->core_profile, "core profile"},   {wish->forward_compatible, "forward compatibility"},
        {wish->robust_access, "robust access"}, {wish->reset_notice, "reset notification"},
        {wish->indirect, "indirect rendering"}, {wish->color_index, "colour index"},
    };
    struct phrase asked = {0}, missing = {0}, offered = {0};
    for (size_t i = 0; i < ARRAY_SIZE(features); i++) {
        if (features[i].wanted)
            phrase_add(&missing, ", ", "%s", features[i].name);
    }
    if (wish->bad_attribute)
        phrase_add(&missing, ", ", "attribute 0x%04x", wish->bad_attribute);

    struct context_options es = {0};
    client_choose_api(&es, true, 2, 0);
    phrase_add(&asked, "", "OpenGL%s", wish->gles ? " ES" : "");
    /* A list is read no further than a bad attribute, so the version may be only the default. */
    if (!wish->bad_attribute || wish->major != 1)
        phrase_add(&asked, " ", "%d.%d", wish->major, wish->minor);
    unsigned desktop = offer_highest_version(PROFILE_COMPATIBILITY);
    phrase_add(&offered, "", "OpenGL %u.%u, OpenGL ES %u.%u and OpenGL ES 1.1", desktop / 10, desktop % 10,
               es.offer.version / 10, es.offer.version % 10);
    if (*missing.text) {
        phrase_add(&asked, " ", "(%s)", missing.text);
        phrase_add(&offered, ", ", "and no %s", missing.text);
    }
    refusal_report(REFUSED_CONTEXT, call, asked.text, offered.text);
}
