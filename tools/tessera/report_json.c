#include <math.h>

#include "files.h"
#include "report.h"

static void write_string(FILE *file, const char *string)
{
    fputc('"', file);
    for (size_t length; *string; string += MAX(length, 1)) {
        length = utf8_length(string);
        if (length == 0)
            fputs("\\ufffd", file);
        else if (*string == '"' || *string == '\\')
            fprintf(file, "\\%c", *string);
        else if ((uint8_t)*string < ' ')
            fprintf(file, "\\u%04x", *string);
        else
            fwrite(string, 1, length, file);
    }
    fputc('"', file);
}

static const char *boolean(bool value)
{
    return value ? "true" : "false";
}

static void write_difference(FILE *file, const struct difference *difference)
{
    if (!difference->measured) {
        fputs("null", file);
        return;
    }
    fprintf(file,
            "{\"differing_pixels\": %zu, \"pixels_beyond_tolerance\": %zu, \"largest_difference\": %.9g, "
            "\"psnr\": %s, \"passed\": %s}",
            difference->differing, difference->beyond_tolerance, difference->largest,
            isinf(difference->psnr) ? "null" : text("%.2f", difference->psnr), boolean(difference->passed));
}

static void write_frame(FILE *file, const struct frame_result *result)
{
    fprintf(file,
            "    {\n      \"frame\": %u, \"call\": %lu, \"width\": %u, \"height\": %u, \"passed\": %s,\n",
            result->frame.number, result->frame.call, result->width, result->height,
            boolean(frame_passed(result)));
    fputs("      \"color\": ", file);
    write_difference(file, &result->planes[PLANE_COLOR]);
    fputs(",\n      \"depth\": ", file);
    write_difference(file, &result->planes[PLANE_DEPTH]);
    fputs("\n    }", file);
}

void report_write_json(const struct report *report, const char *path)
{
    FILE *file = create_file(path);
    fputs("{\n  \"subject\": [", file);
    for (size_t i = 0; report->subject[i]; i++) {
        fputs(i > 0 ? ", " : "", file);
        write_string(file, report->subject[i]);
    }
    fputs("],\n  \"tessera\": ", file);
    write_string(file, report->renderers[SIDE_TESSERA]);
    fputs(",\n  \"mesa\": ", file);
    write_string(file, report->renderers[SIDE_MESA]);
    fprintf(file,
            ",\n  \"threshold\": %g,\n  \"tolerance\": %g,\n  \"depth_tolerance\": %g,\n  \"passed\": %s,\n",
            report->limits.threshold, report->limits.tolerance[PLANE_COLOR],
            report->limits.tolerance[PLANE_DEPTH], boolean(report->passed));
    fputs("  \"frames\": [\n", file);
    for (size_t i = 0; i < report->frame_count; i++) {
        write_frame(file, &report->frames[i]);
        fputs(i + 1 < report->frame_count ? ",\n" : "\n", file);
    }
    fputs("  ]\n}\n", file);
    finish_file(file, path);
}
