/*
 * Telling the user why a program got no display, config or context, since toolkits say only that it failed.
 * Programs also probe, so no line comes twice, and there are only a few of each kind. All of this needs the
 * winsys lock.
 */
#pragma once

#include "winsys/wish.h"

enum refusal_kind { REFUSED_DISPLAY, REFUSED_CONFIG, REFUSED_CONTEXT, REFUSAL_KIND_COUNT };

/* Part of a line. A zeroed one is empty, and what does not fit is cut off. */
struct phrase {
    char text[400];
};

/* Puts `separator` before the new words, unless they are the first. */
void phrase_add(struct phrase *phrase, const char *separator, const char *format, ...) PRINTF_LIKE(3);

/* Says "`call` was asked for `asked`; Tessera has `offered`". */
void refusal_report(enum refusal_kind kind, const char *call, const char *asked, const char *offered);

void refusal_report_context(const char *call, const struct context_wish *wish);
