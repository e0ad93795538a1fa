/* The two forms of a comparison's result. */
#pragma once

#include "difference.h"

struct report {
    const char *const *subject; /* the program and its arguments, or the trace; ends with NULL */
    const char *renderers[SIDE_COUNT];
    struct limits limits;
    struct frame_result *frames;
    size_t frame_count;
    bool passed;
};

void report_write_json(const struct report *report, const char *path);

/* Pictures are large, so a frame's section is written as it is measured, and joined to the summary later. */
void report_write_section(FILE *sections, const struct frame_result *result,
                          const struct snapshot snapshots[SIDE_COUNT],
                          const struct picture maps[PLANE_COUNT]);
void report_write_html(const struct report *report, const char *sections_path, const char *path);
