/* Telling a program's private GL library, such as Chromium's ANGLE, from one that Tessera stands in for. */
#pragma once

#include <link.h>
#include <stdbool.h>

/* Whether the file exists, and is a system's or an environment's GL library, or a copy of Tessera. */
bool is_standard_library(const char *path);

/*
 * If the loader would answer the `caller`'s request for this bare name with a private library, gives its
 * path, to be freed. Otherwise NULL. Only glibc has it.
 */
char *find_private_library(const char *name, struct link_map *caller);
