#include "winsys/refusal.h"

#include <stdarg.h>
#include <stdio.h>

#include "base/hash.h"
#include "base/log.h"
#include "offer/override.h"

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

static void describe_versions(struct phrase *offered)
{
    unsigned desktop = override_highest_version(PROFILE_COMPATIBILITY),
             core = override_highest_version(PROFILE_CORE);
    unsigned es = override_highest_version(PROFILE_ES2);
    phrase_add(offered, "", "OpenGL %u.%u", desktop / 10, desktop % 10);
    if (core > desktop)
        phrase_add(offered, ", ", "OpenGL %u.%u (core profile)", core / 10, core % 10);
    phrase_add(offered, ", ", "OpenGL ES %u.%u and OpenGL ES 1.1", es / 10, es % 10);
}

void refusal_report_context(const char *call, const struct context_wish *wish)
{
    const bool has_core = override_highest_version(PROFILE_CORE) > 0;
    const struct {
        bool wanted, offered;
        const char *name;
    } features[] = {
        {wish->core_profile, has_core, "core profile"},
        {wish->forward_compatible, has_core && wish->major >= 3, "forward compatibility"},
        {wish_contradicts_itself(wish), false, "mix of no-error with debug or robust access"},
        {wish->indirect, false, "indirect rendering"},
        {wish->color_index, false, "colour index"},
    };
    struct phrase asked = {0}, details = {0}, missing = {0}, offered = {0};
    for (size_t i = 0; i < ARRAY_SIZE(features); i++) {
        if (features[i].wanted)
            phrase_add(&details, ", ", "%s", features[i].name);
        if (features[i].wanted && !features[i].offered)
            phrase_add(&missing, ", ", "%s", features[i].name);
    }
    if (wish->bad_attribute) {
        phrase_add(&details, ", ", "attribute 0x%04x", wish->bad_attribute);
        phrase_add(&missing, ", ", "attribute 0x%04x", wish->bad_attribute);
    }

    phrase_add(&asked, "", "OpenGL%s", wish->gles ? " ES" : "");
    /* A list is read no further than a bad attribute, so the version may be only the default. */
    if (!wish->bad_attribute || wish->major != 1)
        phrase_add(&asked, " ", "%d.%d", wish->major, wish->minor);
    if (*details.text)
        phrase_add(&asked, " ", "(%s)", details.text);
    describe_versions(&offered);
    if (*missing.text)
        phrase_add(&offered, ", ", "and no %s", missing.text);
    refusal_report(REFUSED_CONTEXT, call, asked.text, offered.text);
}
