/* The exported GL functions by name, for the GetProcAddress calls. */
#pragma once

/* NULL for a name that is not exported. */
void *entry_find_gl(const char *name);

/* What a function that is exported but not built does. `index` is its row in symbols.def. */
void *entry_unbuilt(unsigned index);
