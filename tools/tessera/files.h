/* The output folder and the scratch folder. What goes wrong with them ends the program. */
#pragma once

#include "support.h"

/* Makes the folder and its parents, and makes sure that files can be written there. */
void make_output_folder(const char *path);
/* A path in a private folder that is removed at exit. */
const char *scratch_path(const char *name);
void remove_scratch(void);

FILE *create_file(const char *path);
void finish_file(FILE *file, const char *path);
/* Repeats the end of a log on stderr. */
void show_log(const char *path);
